"""Which of two methods is better, from several training seeds of each."""

import statistics
from dataclasses import dataclass

from cmas_env.errors import InputError, shown
from cmas_env.players.results import NOT_COMPARABLE

from ..scoring.statistics import OverRuns, margin_over_runs, pooled_interquartile
from .standard import SeedsResult
from .worst_case import WorstCaseSeeds, pooled_worst

MethodResult = SeedsResult | WorstCaseSeeds
_ENOUGH_SEEDS = 3


@dataclass(frozen=True)
class Comparison:
    """What `compare_methods` returns.

    Attributes:
        measure: What was compared, and on which task, in words.
        first: The first method's score.
        second: The second method's score.
        difference: The first score less the second.
        interval: The difference's 95% confidence interval, as (low, high).
        better: "first" or "second", or None if the results do not show which method is better.
        verdict: What follows, in a sentence or two.
        comparable: False if either score may not be ranked with those of the task's other players.
        doubt: Why either result cannot be of one method's training seeds, or None if both can.
    """

    measure: str
    first: float
    second: float
    difference: float
    interval: tuple[float, float]
    better: str | None
    verdict: str
    comparable: bool
    doubt: str | None


def compare_methods(first: MethodResult, second: MethodResult) -> Comparison:
    """Say whether one training method is better than another, as `cmas compare` does.

    On the suite, a method's score is its interquartile mean. On the worst-case test, it is the mean
    of its seeds' worst-case scores. The interval covers the luck of training and of the episodes.

    Args:
        first: What `evaluate_suite` or `evaluate_worst_case` returned for a list of one method's
            trained seeds. Give three seeds or more.
        second: The result of the same test for the other method, with any number of seeds.

    Example:
        >>> first = cmas_baselines.evaluate_worst_case(["forgiver", "tit-for-tat"], episodes=7)
        >>> second = cmas_baselines.evaluate_worst_case(["hider", "ppo"], episodes=7)
        >>> low, high = cmas_baselines.compare_methods(first, second).interval
    """
    (measure, episodes, one), (other_measure, other_episodes, other) = map(_pooled, (first, second))
    if (measure, episodes) != (other_measure, other_episodes):
        raise InputError(
            f"the results are of different tests: the {measure} with {episodes:,} episodes a row, "
            f"and the {other_measure} with {other_episodes:,}"
        )
    difference, reach = one.value - other.value, margin_over_runs(one, other)
    low, high = difference - reach, difference + reach
    comparable, doubt = first.comparable and second.comparable, first.doubt or second.doubt
    better = None
    if not comparable:
        verdict = f"Nothing follows, since a player's score is {NOT_COMPARABLE} on this task."
    elif doubt:
        verdict = f"Nothing follows about methods: among one method's supposed seeds, {doubt}."
    elif abs(difference) > reach:
        better, least = "first" if difference > 0 else "second", abs(difference) - reach
        verdict = f"The {better} method is better, by {least:.3f} to {least + 2 * reach:.3f}."
    else:
        verdict = (
            f"These seeds do not show which method is better: the first may lead by {high:.3f}, "
            f"or the second by {abs(low):.3f}."
        )
    if comparable and not doubt and min(one.runs, other.runs) < _ENOUGH_SEEDS:
        verdict += " Two seeds say little, so train at least three of each method."
    scores = one.value, other.value, difference
    return Comparison(measure, *scores, (low, high), better, verdict, comparable, doubt)


def _pooled(result: MethodResult) -> tuple[str, int, OverRuns]:
    """The measure's name, the episodes of a row, and the method's score."""
    if not isinstance(result, MethodResult):
        raise InputError(
            "expected what evaluate_suite or evaluate_worst_case returns for a list of trained "
            f"seeds, not {shown(result)}"
        )
    episodes = result.runs[0].rows[0].normalised.episodes
    if isinstance(result, WorstCaseSeeds):
        measure = f"mean worst-case score on {result.runs[0].preset}"
        return measure, episodes, pooled_worst(result.runs)
    presets = " and ".join(sorted({row.preset for row in result.runs[0].rows}, reverse=True))
    episode_sem = statistics.fmean(run.overall().sem for run in result.runs)
    pooled = pooled_interquartile(result.score_matrix())._replace(episode_sem=episode_sem)
    return f"interquartile mean on the suite of {presets}", episodes, pooled
