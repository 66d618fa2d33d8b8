"""The standard test: fixed episodes against every opponent set of a preset."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from cmas_env.aliases import Progress
from cmas_env.errors import InputError, one_of, shown, whole_number
from cmas_env.kit.seeds import episode_seeds
from cmas_env.play.scoring import score_players
from cmas_env.players.kinds import Player, Resolved
from cmas_env.players.lookup import resolve
from cmas_env.players.results import is_comparable
from cmas_env.rules import make_rules
from cmas_env.threads import thread_count

from ..scoring.statistics import Interquartile, interquartile_mean, mean_of
from ..tasks import PAPER_PRESETS, TASKS
from .scale import MOST_EPISODES, Normalised
from .seeds import doubt_about_seeds, warn_of_doubt

VERSION = 1  # rises with any change to the episodes or the scale
EPISODES = 1000
_FEWEST_EPISODES = 7  # `each` takes seven to meet every kind

# By task and opponent set: the top of the scale.
BEST_MANUAL = {
    name: dict.fromkeys(make_rules(name, {}).game.opponent_sets, task.best_rule)
    | dict(task.best_rule_against)
    for name, task in TASKS.items()
    if task.best_rule
}


@dataclass(frozen=True, eq=False)
class SuiteRow:
    """A player's result against one opponent set of the standard suite.

    Attributes:
        preset: The task.
        opponents: The name of the opponent set.
        mean: The player's mean score.
        sem: Its standard error.
        normalised: That score on the scale whose top is `best_manual`.
        random_mean: The mean score of "random" on the same episodes.
        best_manual: The name of the best hand rule against these opponents.
        best_manual_mean: That hand rule's mean score on the same episodes.
        scores: The player's score in each episode, to compare with another player's one by one.
        comparable: False if the score may not be ranked with those of the task's other players.
    """

    preset: str
    opponents: str
    mean: float
    sem: float
    normalised: Normalised
    random_mean: float
    best_manual: str
    best_manual_mean: float
    scores: NDArray[np.float64] = field(repr=False)
    comparable: bool = True


@dataclass(frozen=True, eq=False)
class SuiteResult:
    """What `evaluate_suite` returns for one player.

    Attributes:
        rows: A `SuiteRow` for each preset and opponent set.
    """

    rows: tuple[SuiteRow, ...]

    @property
    def comparable(self) -> bool:
        """False if the result may not be ranked with those of the tasks' other players."""
        return all(row.comparable for row in self.rows)

    def overall(self, preset: str | None = None) -> Normalised:
        """Return the mean normalised score over the rows of `preset`, or by default all rows."""
        return Normalised.mean_of([row.normalised for row in self._rows_of(preset)])

    def lowest(self, preset: str | None = None) -> SuiteRow:
        """Return the row with the lowest normalised score, of those of `preset` or of all."""
        return min(self._rows_of(preset), key=lambda row: row.normalised.value)

    def _rows_of(self, preset: str | None) -> list[SuiteRow]:
        if preset is not None:
            one_of("preset of this result", preset, dict.fromkeys(row.preset for row in self.rows))
        return [row for row in self.rows if preset in (None, row.preset)]


@dataclass(frozen=True, eq=False)
class SeedsResult:
    """What `evaluate_suite` returns for several players that were trained with different seeds.

    Attributes:
        runs: A `SuiteResult` for each of the players.
        doubt: Why the players cannot be the training seeds of one method, or None if they can.
    """

    runs: tuple[SuiteResult, ...]
    doubt: str | None = None

    @property
    def comparable(self) -> bool:
        """False if the result may not be ranked with those of the tasks' other players."""
        return all(run.comparable for run in self.runs)

    def overall(self, preset: str | None = None) -> Interquartile:
        """Return the interquartile mean over all runs, on the rows of `preset` or on all rows."""
        return interquartile_mean(self.score_matrix(preset))

    def score_matrix(self, preset: str | None = None) -> NDArray[np.float64]:
        """Return the normalised scores in an array of shape (seeds, rows), as rliable takes it.

        Its columns are the rows of `preset`, or by default all rows.
        """
        rows = (run._rows_of(preset) for run in self.runs)
        return np.array([[row.normalised.value for row in each] for each in rows])


Seeds = list[Any] | tuple[Player, ...]  # several players that were trained alike


@overload
def evaluate_suite(
    player: Player | Mapping[str, Player],
    *,
    episodes: int = ...,
    threads: int | None = ...,
    progress: Progress | None = ...,
) -> SuiteResult: ...
@overload
def evaluate_suite(
    player: Seeds | Mapping[str, Seeds],
    *,
    episodes: int = ...,
    threads: int | None = ...,
    progress: Progress | None = ...,
) -> SeedsResult: ...
def evaluate_suite(
    player: Player | Seeds | Mapping[str, Player | Seeds],
    *,
    episodes: int = EPISODES,
    threads: int | None = None,
    progress: Progress | None = None,
) -> SuiteResult | SeedsResult:
    """Run the standard benchmark, in which a player meets every opponent set on fixed episodes.

    Args:
        player: Any player, which then plays sparse and dense. To choose the tasks, give a dict from
            preset to player. To combine the training seeds of one method, give a list of players in
            place of a player.
        episodes: The number of episodes against each opponent set, at least 7. Keep the default for
            a reported result.
        threads: The number of threads, which changes no result. The default is one for each core.
        progress: A function that is told how many more episodes are done.

    Returns:
        A `SuiteResult`, or for lists of players a `SeedsResult`.

    Example:
        >>> result = cmas_baselines.evaluate_suite({"open": "flip-best"}, episodes=7)
        >>> low, high = result.overall().interval
    """
    by_preset = player if isinstance(player, Mapping) else dict.fromkeys(PAPER_PRESETS, player)
    if not by_preset:
        raise InputError(f"expected a player for at least one preset, not {shown(player)}")
    has_seeds = any(isinstance(each, list | tuple) for each in by_preset.values())
    seated = {
        preset: [
            resolve(run, make_rules(preset, {}))
            for run in (each if isinstance(each, list | tuple) else [each])
        ]
        for preset, each in by_preset.items()
    }
    if unranked := sorted(seated.keys() - BEST_MANUAL.keys()):
        raise InputError(f"{unranked[0]} has no suite; score the player with evaluate")
    counts = set(map(len, seated.values()))
    if has_seeds and (len(counts) > 1 or min(counts) < 2):
        raise InputError("each preset needs the same number of trained seeds, and at least two")
    whole_number("episodes", episodes, _FEWEST_EPISODES, MOST_EPISODES)
    threads = thread_count(threads)
    doubts = (doubt_about_seeds(each, make_rules(preset, {})) for preset, each in seated.items())
    if doubt := next(filter(None, doubts), None):
        warn_of_doubt(doubt)
    rows = [
        _play_row(players, preset, opponents, episodes, threads, progress)
        for preset, players in seated.items()
        for opponents in BEST_MANUAL[preset]
    ]
    runs = tuple(map(SuiteResult, zip(*rows, strict=True)))
    return SeedsResult(runs, doubt) if has_seeds else runs[0]


def episodes_in_all(presets: Sequence[str], episodes: int, runs: int = 1) -> int:
    """The episodes of the players and of both ends of the scale."""
    return (runs + 2) * sum(len(BEST_MANUAL.get(preset, ())) for preset in presets) * episodes


def _play_row(
    players: Sequence[Resolved],
    preset: str,
    opponents: str,
    episodes: int,
    threads: int,
    progress: Progress | None,
) -> list[SuiteRow]:
    seeds = episode_seeds(VERSION, f"suite/{preset}/{opponents}", episodes)
    manual = BEST_MANUAL[preset][opponents]
    rules, seated = make_rules(preset, {}), [*players, "random", manual]
    *runs, zero, one = score_players(rules, seated, opponents, seeds, threads, progress)
    return [
        SuiteRow(
            preset=preset,
            opponents=opponents,
            **mean_of(own)._asdict(),
            normalised=Normalised.on_scale(preset, own, zero, one),
            random_mean=float(zero.mean()),
            best_manual=manual,
            best_manual_mean=float(one.mean()),
            scores=own,
            comparable=is_comparable(player, rules),
        )
        for player, own in zip(players, runs, strict=True)
    ]
