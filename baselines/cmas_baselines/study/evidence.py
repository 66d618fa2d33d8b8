"""From measurements to a verdict."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.stats
from numpy.typing import ArrayLike

from ..scoring.statistics import RISK, jackknife_error, margin, mean_of
from .scales import FEWEST_REPEATS

HOLDS, DIFFERS, UNDECIDED = "holds", "differs", "undecided"
FEWEST = {"episodes": 100, "repeats": FEWEST_REPEATS, "champions": 10}


@dataclass(frozen=True)
class Estimate:
    value: float
    sem: float
    units: int
    unit: str = "repeats"
    is_count: bool = False  # the value is the percentage of the units that have some trait

    @classmethod
    def of(cls, by_repeat: ArrayLike) -> "Estimate":
        values = np.asarray(by_repeat, float)
        return cls(*mean_of(values), len(values))

    @classmethod
    def of_difference(cls, one: ArrayLike, other: ArrayLike) -> "Estimate":
        """Between groups that are not paired; the smaller one gives the degrees of freedom."""
        first, second = cls.of(one), cls.of(other)
        sem = math.hypot(first.sem, second.sem)
        return cls(first.value - second.value, sem, min(first.units, second.units))

    @classmethod
    def of_mean(cls, parts: Sequence["Estimate"]) -> "Estimate":
        """Of estimates from separate episodes."""
        sem = math.hypot(*(part.sem for part in parts)) / len(parts)
        value = math.fsum(part.value for part in parts) / len(parts)
        return cls(value, sem, sum(part.units for part in parts), parts[0].unit)

    def times(self, factor: float) -> "Estimate":
        return replace(self, value=factor * self.value, sem=factor * self.sem)

    def in_percent_of(self, whole: float) -> "Estimate":
        return self.times(100 / whole if whole else math.nan)

    @classmethod
    def of_count(cls, has_trait: ArrayLike) -> "Estimate":
        share = cls.of(100 * np.asarray(has_trait))
        return cls(share.value, share.sem, share.units, "champions", is_count=True)

    @classmethod
    def by_jackknife(cls, value: float, leaving_one_out: Sequence[float]) -> "Estimate":
        return cls(value, jackknife_error(leaving_one_out), len(leaving_one_out))

    def interval(self, risk: float = RISK) -> tuple[float, float]:
        """Student's, or Wilson's for a count."""
        if self.is_count:
            test = scipy.stats.binomtest(round(self.value * self.units / 100), self.units)
            low, high = test.proportion_ci(1 - risk, "wilson")
            return 100 * float(low), 100 * float(high)
        reach = margin(self.sem, self.units, risk)
        return self.value - reach, self.value + reach

    @property
    def stars(self) -> str:
        """One, two or three, for a difference from 0 at the 5%, 1% and 0.1% levels."""
        intervals = map(self.interval, (0.05, 0.01, 0.001))
        return "*" * sum(low > 0 or high < 0 for low, high in intervals)


@dataclass(frozen=True)
class Check:
    """Part of a claim: a quantity lies between `low` and `high`. With neither, it is only shown.

    Where the two are equal, it is to agree with that figure: its interval must cover it.
    """

    what: str
    estimate: Estimate
    low: float = -math.inf
    high: float = math.inf
    suffix: str = "%"
    refuted_below: float = -math.inf  # for a `low` that no number of repeats could get under

    @property
    def counts(self) -> bool:
        return math.isfinite(self.low) or math.isfinite(self.high)

    @property
    def has_enough_units(self) -> bool:
        return self.estimate.units >= FEWEST[self.estimate.unit]

    def verdict(self, checks: int = 1) -> str:
        """Among many checks one fails by chance, so failing takes a wider interval (Bonferroni)."""
        if not self.has_enough_units:
            return UNDECIDED
        low, high = self.estimate.interval()
        if (self.low < low and high < self.high) or low <= self.low == self.high <= high:
            return HOLDS
        low, high = self.estimate.interval(RISK / checks)
        return (
            DIFFERS if high <= max(self.low, self.refuted_below) or low >= self.high else UNDECIDED
        )

    def to_json(self, checks: int) -> dict[str, Any]:
        estimate = self.estimate
        return {
            "what": self.what,
            "value": _number(estimate.value),
            "interval": [_number(end) for end in estimate.interval()],
            "wide_interval": [_number(end) for end in estimate.interval(RISK / checks)],
            "required": [_number(self.low), _number(self.high)],
            "suffix": self.suffix,
            "unit": estimate.unit,
            "units": estimate.units,
            "verdict": self.verdict(checks) if self.counts else None,
        }


def overall_verdict(checks: Sequence[Check], share_needed: float = 1) -> str:
    counted = [check for check in checks if check.counts]
    verdicts = [check.verdict(len(counted)) for check in counted]
    needed = math.ceil(share_needed * len(counted))
    if counted and verdicts.count(HOLDS) >= needed:
        return HOLDS
    return DIFFERS if len(counted) - verdicts.count(DIFFERS) < needed else UNDECIDED


def _number(value: float) -> float | None:
    return float(f"{value:.6g}") if math.isfinite(value) else None
