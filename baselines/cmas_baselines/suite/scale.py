"""What the fixed tests share: a scale from `random` at 0 to a reference player at 1."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..scoring.statistics import margin, paired_ratio

MOST_EPISODES = 1_000_000


@dataclass(frozen=True)
class Normalised:
    value: float
    sem: float
    episodes: int  # of a row

    @classmethod
    def between(cls, own: ArrayLike, zero: ArrayLike, one: ArrayLike) -> "Normalised":
        return cls(*paired_ratio(own, zero, one), np.size(own))

    @classmethod
    def mean_of(cls, parts: Sequence["Normalised"]) -> "Normalised":
        """Of rows that share no episodes."""
        mean = statistics.fmean(part.value for part in parts)
        return cls(mean, math.hypot(*(part.sem for part in parts)) / len(parts), parts[0].episodes)

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% confidence interval."""
        reach = margin(self.sem, self.episodes)
        return self.value - reach, self.value + reach
