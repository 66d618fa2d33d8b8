"""The figures of a landscape's file."""

import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np

from cmas_env.errors import InputError
from cmas_env.readers.landscapes.reading import Reading


@dataclass(frozen=True)
class LandscapeSummary:
    """Values are the file's own."""

    reading: str
    n: int
    missing: int
    lowest: float
    highest: float
    best_point: str
    best_number: int
    best_value: float
    local_peaks: int  # known points that are better than all their known neighbours

    @classmethod
    def of(cls, reading: Reading, minimise: bool) -> "LandscapeSummary":
        values, n = reading.values, reading.spelling.n
        is_known = np.isfinite(values)
        if not is_known.any():
            raise InputError("the landscape has no values")
        merit = np.where(is_known, -values if minimise else values, -np.inf)
        is_peak, best = is_known.copy(), int(merit.argmax())
        for bit in range(n):
            pairs = merit.reshape(-1, 2, 1 << bit)
            is_peak &= (pairs > pairs[:, ::-1]).ravel()
        return cls(
            reading=reading.described(minimise),
            n=n,
            missing=int(np.isnan(values).sum()),
            lowest=float(values[is_known].min()),
            highest=float(values[is_known].max()),
            best_point=reading.spelling.spell(best),
            best_number=best,
            best_value=float(values[best]),
            local_peaks=int(is_peak.sum()),
        )

    def to_json(self) -> dict[str, Any]:
        return dataclasses.asdict(self)

    def rows(self) -> list[tuple[str, str]]:
        return [
            ("n", str(self.n)),
            ("missing points", f"{self.missing:,} of {1 << self.n:,}"),
            ("range", f"{self.lowest:g} to {self.highest:g}"),
            ("best point", f"{self.best_point}, with {self.best_value:g}"),
            ("local peaks", f"{self.local_peaks:,}"),
        ]
