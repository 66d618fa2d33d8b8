"""What the fixed tests share: a scale from `random` at 0 to a reference player at 1."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cmas_env.aliases import ArrayLike

from ..scoring.statistics import margin, paired_ratio
from ..tasks import TASKS

MOST_EPISODES = 1_000_000
_FIXED_UNITS = {name: task.fixed_unit for name, task in TASKS.items()}


@dataclass(frozen=True)
class Normalised:
    """A score on a scale where the player "random" has 0 and a reference player has 1.

    On alliance "random" often ties with the reference player, so there 0 stands for a score that is
    0.08 below the reference player's.

    Attributes:
        value: The normalised score.
        sem: Its standard error.
        episodes: The number of episodes behind each row of the test.
    """

    value: float
    sem: float
    episodes: int

    @classmethod
    def between(cls, own: ArrayLike, zero: ArrayLike, one: ArrayLike) -> "Normalised":
        """Place the scores `own` between the scores `zero` and `one` of the same episodes."""
        return cls(*paired_ratio(own, zero, one), np.size(own))

    @classmethod
    def on_scale(
        cls, preset: str, own: ArrayLike, random: ArrayLike, top: ArrayLike
    ) -> "Normalised":
        """Place the scores `own` on the scale of `preset`.

        `random` and `top` are the scores of "random" and the reference player on the same episodes.
        """
        unit = _FIXED_UNITS.get(preset)
        return cls.between(own, random if unit is None else np.subtract(top, unit), top)

    @classmethod
    def mean_of(cls, parts: Sequence["Normalised"]) -> "Normalised":
        """Return the mean of `parts`, which must share no episodes."""
        mean = statistics.fmean(part.value for part in parts)
        return cls(mean, math.hypot(*(part.sem for part in parts)) / len(parts), parts[0].episodes)

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% confidence interval, as (low, high)."""
        reach = margin(self.sem, self.episodes)
        return self.value - reach, self.value + reach


def scale_in_words(preset: str, top: str) -> str:
    if unit := _FIXED_UNITS.get(preset):
        return f"Normalised, the best {top} scores 1, and a score {unit} below it 0."
    return f"Normalised, random scores 0 and the best {top} 1."
