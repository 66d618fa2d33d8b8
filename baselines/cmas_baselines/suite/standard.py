"""The standard test: fixed episodes against all eight opponent sets, on both presets."""

import math
import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from cmas_env.errors import InputError, one_of, shown, whole_number
from cmas_env.game.players import Player, resolve
from cmas_env.game.roster import OPPONENT_SETS
from cmas_env.game.rules import PRESETS, make_rules
from cmas_env.game.seeds import episode_seeds
from cmas_env.scoring import score_players
from cmas_env.threads import thread_count

from ..players.lookup import find_player
from ..scoring.statistics import margin, mean_of, paired_ratio

VERSION = 1  # rises with any change to the episodes or the scale
EPISODES = 1000
_FEWEST_EPISODES, _MOST_EPISODES = 7, 1_000_000  # `each` takes seven to meet every kind

# The top of the scale. It was chosen on other episodes than the suite's, so luck does not raise it.
BEST_MANUAL = {
    "sparse": dict.fromkeys(OPPONENT_SETS, "exploit-private")
    | dict.fromkeys(("exploit-private", "explore-private"), "exploit-public"),
    "dense": dict.fromkeys(OPPONENT_SETS, "explore-private") | {"explore-public": "explore-public"},
}


@dataclass(frozen=True)
class Normalised:
    """A score on the scale from `random` at 0 to the best manual strategy at 1."""

    value: float
    sem: float
    episodes: int  # of a row

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% confidence interval."""
        reach = margin(self.sem, self.episodes)
        return self.value - reach, self.value + reach


@dataclass(frozen=True, eq=False)
class SuiteRow:
    preset: str
    opponents: str
    mean: float
    sem: float
    normalised: Normalised
    random_mean: float
    best_manual: str
    best_manual_mean: float
    scores: NDArray[np.float64] = field(repr=False)  # by episode, to pair with another player's


@dataclass(frozen=True, eq=False)
class SuiteResult:
    rows: tuple[SuiteRow, ...]

    def overall(self, preset: str | None = None) -> Normalised:
        """The mean normalised score of one preset's rows, or of all. Rows share no episodes."""
        if preset is not None:
            one_of("preset of this result", preset, dict.fromkeys(row.preset for row in self.rows))
        parts = [row.normalised for row in self.rows if preset in (None, row.preset)]
        mean = statistics.fmean(part.value for part in parts)
        sem = math.hypot(*(part.sem for part in parts)) / len(parts)
        return Normalised(mean, sem, parts[0].episodes)


def evaluate_suite(
    player: Player | Mapping[str, Player],
    *,
    episodes: int = EPISODES,
    threads: int | None = None,
    progress: Callable[[int], None] | None = None,
) -> SuiteResult:
    """Play the standard test.

    `player` is any player, a word that `cmas evaluate` takes, or a dict from the presets to play
    to their players. Another number of `episodes` shortens or extends each row's fixed list.
    `progress` is called with the number of further episodes that are done.
    """
    by_preset = player if isinstance(player, Mapping) else dict.fromkeys(PRESETS, player)
    if not by_preset:
        raise InputError(f"expected a player for at least one preset, not {shown(player)}")
    seated = {
        one_of("preset", preset, PRESETS): (
            find_player(each, preset) if isinstance(each, str) else resolve(each)
        )
        for preset, each in by_preset.items()
    }
    whole_number("episodes", episodes, _FEWEST_EPISODES, _MOST_EPISODES)
    threads = thread_count(threads)
    return SuiteResult(
        tuple(
            _play_row(each, preset, opponents, episodes, threads, progress)
            for preset, each in seated.items()
            for opponents in OPPONENT_SETS
        )
    )


def episodes_in_all(presets: Sequence[str], episodes: int) -> int:
    """Those of the player and of both ends of the scale."""
    return 3 * len(presets) * len(OPPONENT_SETS) * episodes


def _play_row(
    player: Player,
    preset: str,
    opponents: str,
    episodes: int,
    threads: int,
    progress: Callable[[int], None] | None,
) -> SuiteRow:
    seeds = episode_seeds(VERSION, f"suite/{preset}/{opponents}", episodes)
    manual = BEST_MANUAL[preset][opponents]
    own, zero, one = score_players(
        make_rules(preset, {}), [player, "random", manual], opponents, seeds, threads, progress
    )
    return SuiteRow(
        preset=preset,
        opponents=opponents,
        **mean_of(own)._asdict(),
        normalised=Normalised(*paired_ratio(own, zero, one), episodes),
        random_mean=float(zero.mean()),
        best_manual=manual,
        best_manual_mean=float(one.mean()),
        scores=own,
    )
