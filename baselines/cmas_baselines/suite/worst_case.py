"""The alliance task's headline score: a player's lowest result in fourteen kinds of company."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from cmas_env.aliases import FloatArray, Progress
from cmas_env.errors import InputError, shown, whole_number
from cmas_env.kit.seeds import episode_seeds
from cmas_env.play.scoring import score_groups, score_players
from cmas_env.players.kinds import Player
from cmas_env.players.results import is_comparable
from cmas_env.players.roster import resolve_all
from cmas_env.rules import Rules, make_rules
from cmas_env.threads import thread_count

from ..scoring.offers import OfferChances, offer_chances
from ..scoring.statistics import OverRuns, interval_of_lowest, margin_over_runs, mean_of
from .scale import MOST_EPISODES, Normalised
from .seeds import doubt_about_seeds, warn_of_doubt
from .standard import Seeds

VERSION = 1  # rises with any change to the companies, their episodes or the scale
EPISODES = 500
PRESET = "alliance"
COPIES, OTHER_SEEDS = "copies", "other seeds"
# By company: the best of sharer, hider, tit-for-tat, grudger and coin, chosen on other episodes.
# Where several play alike, it is tit-for-tat.
REFERENCES = {
    "sharer": "hider",
    "hider": "hider",
    "tit-for-tat": "tit-for-tat",
    "grudger": "tit-for-tat",
    "coin": "hider",
    "follower": "tit-for-tat",
    "poacher": "tit-for-tat",
    "mixed": "tit-for-tat",
    "forgiver": "tit-for-tat",
    "turncoat": "hider",
    "bluffer": "hider",
    "sceptic": "sharer",
    "teaser": "hider",
    COPIES: "tit-for-tat",
}


@dataclass(frozen=True, eq=False)
class WorstCaseRow:
    """A player's result in one company.

    Attributes:
        company: Who took the other seven seats: a built-in player, "mixed", or "copies" of the
            player. Among copies, a score is the mean over all eight seats.
        mean: The player's mean score.
        sem: Its standard error.
        normalised: That score on the scale where `reference` has 1, and 0.08 less is 0.
        reference: The name of the best hand rule in this company.
        reference_mean: That hand rule's mean score on the same episodes.
        scores: The player's score in each episode, to compare with another player's one by one.
    """

    company: str
    mean: float
    sem: float
    normalised: Normalised
    reference: str
    reference_mean: float
    scores: FloatArray = field(repr=False)


@dataclass(frozen=True, eq=False)
class WorstCaseResult:
    """What `evaluate_worst_case` returns for one player.

    Attributes:
        worst: The worst-case score, which is the lowest of the rows' normalised scores.
        company: The company in which the player got it.
        interval: Its 95% confidence interval over the episodes, as (low, high). It allows for
            taking the lowest of several noisy rows.
        rows: A `WorstCaseRow` for each company.
        offers: The player's `OfferChances`, which show what it does.
        preset: The task, which is "alliance".
        comparable: False if the score may not be ranked with those of the task's other players.
    """

    worst: float
    company: str
    interval: tuple[float, float]
    rows: tuple[WorstCaseRow, ...] = field(repr=False)
    offers: OfferChances = field(repr=False)
    preset: str = PRESET
    comparable: bool = True


@dataclass(frozen=True, eq=False)
class WorstCaseSeeds:
    """What `evaluate_worst_case` returns for the training seeds of one method.

    Attributes:
        mean: The mean of their worst-case scores.
        interval: Its 95% confidence interval over seeds and episodes, as (low, high).
        runs: A `WorstCaseResult` for each of the players.
        together: A `WorstCaseRow` for games in which the different players share the eight seats,
            on the episodes of the row "copies". It is no part of any worst-case score.
        doubt: Why the players cannot be the training seeds of one method, or None if they can.
    """

    mean: float
    interval: tuple[float, float]
    runs: tuple[WorstCaseResult, ...]
    together: WorstCaseRow
    doubt: str | None = None

    @property
    def comparable(self) -> bool:
        """False if the result may not be ranked with those of the task's other players."""
        return all(run.comparable for run in self.runs)

    def score_matrix(self) -> FloatArray:
        """Return the normalised scores in an array of shape (seeds, rows), as rliable takes it."""
        return np.array([[row.normalised.value for row in run.rows] for run in self.runs])


@overload
def evaluate_worst_case(
    player: Player,
    *,
    episodes: int = ...,
    threads: int | None = ...,
    progress: Progress | None = ...,
) -> WorstCaseResult: ...
@overload
def evaluate_worst_case(
    player: Seeds,
    *,
    episodes: int = ...,
    threads: int | None = ...,
    progress: Progress | None = ...,
) -> WorstCaseSeeds: ...
def evaluate_worst_case(
    player: Player | Seeds,
    *,
    episodes: int = EPISODES,
    threads: int | None = None,
    progress: Progress | None = None,
) -> WorstCaseResult | WorstCaseSeeds:
    """Find a player's lowest score on alliance, as `cmas evaluate --worst-case` does.

    The player sits among seven of one kind, for each of fourteen companies. Each result is put on a
    scale where the best hand rule in that company scores 1, and the lowest one counts.

    Args:
        player: Any player of the alliance task, or a list of one method's trained seeds.
        episodes: The number of episodes in each company, at least 2. Keep the default for a
            reported result.
        threads: The number of threads, which changes no result. The default is one for each core.
        progress: A function that is told how many more episodes are done.

    Returns:
        A `WorstCaseResult`, or for a list of players a `WorstCaseSeeds`.

    Example:
        >>> result = cmas_baselines.evaluate_worst_case("sharer", episodes=7)
        >>> result.worst < 0.5
        True
    """
    rules = rules_of(PRESET)
    given = player if isinstance(player, list | tuple) else [player]
    if given is player and len(given) < 2:
        raise InputError(f"a list needs at least two trained seeds, not {len(given)}")
    players = resolve_all(given, rules)
    episodes, threads = checked_episodes(episodes), thread_count(threads)
    if doubt := doubt_about_seeds(players, rules):
        warn_of_doubt(doubt)

    by_company = []
    for company, reference in REFERENCES.items():
        seeds = episode_seeds(VERSION, f"worst case/{company}", episodes)
        seated = [*players, reference]
        if company == COPIES:
            alike = [[[index] * rules.agents] for index in range(len(seated))]
            scores = score_groups(rules, seated, alike, [], seeds, threads, progress).mean(axis=2)
            copies_seeds, copies_top = seeds, scores[-1]
        else:
            scores = score_players(rules, seated, company, seeds, threads, progress)
        by_company.append([_row(company, reference, own, scores[-1]) for own in scores[:-1]])
    runs = tuple(
        _result(rows, offer_chances(each, rules, threads), is_comparable(each, rules))
        for each, rows in zip(players, zip(*by_company, strict=True), strict=True)
    )
    if given is not player:
        return runs[0]

    # The players are dealt round the seats, starting from the next player in each episode.
    dealt = np.add.outer(np.arange(episodes), np.arange(rules.agents)) % len(players)
    (mixed,) = score_groups(rules, players, [dealt], [], copies_seeds, threads, progress)
    together = _row(OTHER_SEEDS, REFERENCES[COPIES], mixed.mean(axis=1), copies_top)
    pooled = pooled_worst(runs)
    reach = margin_over_runs(pooled)
    interval = pooled.value - reach, pooled.value + reach
    return WorstCaseSeeds(pooled.value, interval, runs, together, doubt)


def rules_of(preset: str | None) -> Rules:
    if preset not in (None, PRESET):
        raise InputError(f"the worst-case score is for {PRESET} only, not for {shown(preset)}")
    return make_rules(PRESET, {})


def checked_episodes(episodes: int) -> int:
    return whole_number("episodes", episodes, 2, MOST_EPISODES)


def pooled_worst(runs: Sequence[WorstCaseResult]) -> OverRuns:
    """The runs' mean. Seeds that learn the same rule score alike, so the episodes' luck counts."""
    mean, sem = mean_of([run.worst for run in runs])
    lowest = (row for run in runs for row in run.rows if row.company == run.company)
    return OverRuns(mean, len(runs), sem, statistics.fmean(row.normalised.sem for row in lowest))


def episodes_in_all(episodes: int, runs: int) -> int:
    """The episodes of the players, of the references, and of the players together."""
    return ((runs + 1) * len(REFERENCES) + (runs > 1)) * episodes


def _row(company: str, reference: str, own: NDArray[Any], top: NDArray[Any]) -> WorstCaseRow:
    normalised = Normalised.on_scale(PRESET, own, (), top)  # this scale needs no scores of "random"
    return WorstCaseRow(company, *mean_of(own), normalised, reference, float(top.mean()), own)


def _result(
    rows: tuple[WorstCaseRow, ...], offers: OfferChances, comparable: bool
) -> WorstCaseResult:
    values, sems = np.transpose([(row.normalised.value, row.normalised.sem) for row in rows])
    lowest = rows[values.argmin()]
    interval = interval_of_lowest(values, sems, lowest.normalised.episodes)
    return WorstCaseResult(
        lowest.normalised.value, lowest.company, interval, rows, offers, PRESET, comparable
    )
