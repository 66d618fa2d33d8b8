"""Means, paired gaps and ratios, with their standard errors and intervals."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cmas_env.play.evaluation import standard_error

RISK = 0.05
# Student's 95% interval covers as little as 85% when a few runs have a long tail of poor scores.
_RISK_OVER_RUNS = 0.02


class Mean(NamedTuple):
    mean: float
    sem: float


def mean_of(values: ArrayLike) -> Mean:
    array = np.asarray(values, float)
    return Mean(float(array.mean()), standard_error(array))


def paired_gap(one: ArrayLike, other: ArrayLike) -> Mean:
    """By how much `one` leads, where both met the same episodes."""
    return mean_of(np.subtract(one, other))


def paired_ratio(own: ArrayLike, zero: ArrayLike, one: ArrayLike) -> Mean:
    """(own − zero) / (one − zero) of the means, with its standard error by the delta method."""
    gap, unit = np.subtract(own, zero), np.subtract(one, zero)
    ratio = float(gap.mean()) / float(unit.mean())
    return Mean(ratio, standard_error(gap - ratio * unit) / abs(float(unit.mean())))


def jackknife_error(leaving_one_out: ArrayLike) -> float:
    """A figure's standard error, from its values with each unit left out in turn."""
    values = np.asarray(leaving_one_out, float)
    return float(values.std()) * math.sqrt(len(values) - 1) if len(values) > 1 else math.nan


class Interquartile(NamedTuple):
    """The interquartile mean of several training runs, which `SeedsResult.overall` returns.

    Attributes:
        value: The mean of the middle half of all their normalised scores.
        interval: Its 95% confidence interval over the runs, as (low, high).
    """

    value: float
    interval: tuple[float, float]


class OverRuns(NamedTuple):
    """A method's score from several training runs, with its two standard errors."""

    value: float
    runs: int
    sem: float  # from the luck of training
    episode_sem: float = 0.0  # from the luck of the episodes, which all runs share


def pooled_interquartile(scores: ArrayLike) -> OverRuns:
    """The mean of the middle half of (runs, tasks).

    One trained player meets every task, so the unit is the run. One run has no standard error.
    """
    from scipy.stats import trim_mean  # too slow to load with the package

    table = np.asarray(scores, float)
    value, runs = float(trim_mean(table.ravel(), 0.25)), len(table)
    if runs < 2:
        return OverRuns(value, runs, math.nan)
    others = np.array([np.delete(table, run, axis=0).ravel() for run in range(runs)])
    partial = trim_mean(others, 0.25, axis=1)
    # The jackknife hardly sees the runs that are trimmed away, so the plain mean sets a floor.
    return OverRuns(value, runs, max(jackknife_error(partial), standard_error(table.mean(axis=1))))


def interquartile_mean(scores: ArrayLike) -> Interquartile:
    """That of (runs, tasks), with Student's interval over the runs. One run gives (nan, nan)."""
    value, runs, sem, _ = pooled_interquartile(scores)
    reach = margin(sem, runs, _RISK_OVER_RUNS)
    return Interquartile(value, (value - reach, value + reach))


def margin_over_runs(*methods: OverRuns) -> float:
    """Half of the interval for one method's score, or for the difference of two methods' scores.

    Each method keeps Student's factor for its own number of runs, as in Banerjee's interval.
    Welch's degrees of freedom cover too seldom when a few skewed runs happen to lie close together.
    """
    return math.hypot(
        *(margin(each.sem, each.runs, _RISK_OVER_RUNS) for each in methods),
        *(margin(each.episode_sem, math.inf) for each in methods),
    )


def interval_of_lowest(means: ArrayLike, sems: ArrayLike, count: int) -> tuple[float, float]:
    """The 95% interval for the lowest of several true means, each estimated from `count` values.

    The low end errs only if the truly lowest mean was lucky. The high end errs if any of the means
    was unlucky, so it shares its risk among them all, by Bonferroni's rule.
    """
    values, errors = np.asarray(means, float), np.asarray(sems, float)
    below, above = (margin(1, count, risk) for risk in (RISK, RISK / len(values)))
    return float((values - below * errors).min()), float((values + above * errors).min())


def margin(sem: float, count: float, risk: float = RISK) -> float:
    """Half of Student's confidence interval, for a mean of `count` values."""
    from scipy.special import stdtrit  # too slow to load with the package

    return -float(stdtrit(count - 1, risk / 2)) * sem
