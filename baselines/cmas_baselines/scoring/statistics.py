"""Means, paired gaps and ratios, with their standard errors and intervals."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cmas_env.evaluation import standard_error

RISK = 0.05
_RESAMPLES = 2000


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


class Interquartile(NamedTuple):
    value: float
    interval: tuple[float, float]  # 95%


def interquartile_mean(scores: ArrayLike) -> Interquartile:
    """The mean of the middle half of (runs, tasks), with a percentile bootstrap interval.

    One trained player meets every task, so whole runs are drawn again, not a task at a time.
    """
    from scipy.stats import trim_mean  # too slow to load with the package

    table = np.asarray(scores, float)
    drawn = np.random.default_rng(0).integers(len(table), size=(_RESAMPLES, len(table)))
    resampled = trim_mean(table[drawn].reshape(_RESAMPLES, -1), 0.25, axis=1)
    low, high = np.quantile(resampled, [RISK / 2, 1 - RISK / 2]).tolist()
    return Interquartile(float(trim_mean(table.ravel(), 0.25)), (low, high))


def margin(sem: float, count: int, risk: float = RISK) -> float:
    """Half of Student's confidence interval, for a mean of `count` values."""
    from scipy.special import stdtrit  # too slow to load with the package

    return -float(stdtrit(count - 1, risk / 2)) * sem
