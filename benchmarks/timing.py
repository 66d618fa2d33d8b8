"""Timing in interleaved rounds, so that a busy or throttled machine slows both sides alike."""

import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

# Does a batch of work, and returns its units a second.
Rate = Callable[[], float]

# The best manual strategy of each preset.
PLAYERS = {"sparse": "exploit-private", "dense": "explore-private"}


@dataclass(frozen=True)
class Settings:
    rounds: int
    scale: float  # of the work in a round
    baselines: dict[str, Path]  # by preset: an outside program to measure beside

    def sized(self, amount: int) -> int:
        return max(1, round(amount * self.scale))


@dataclass(frozen=True)
class Figure:
    name: str
    values: Sequence[float]  # by round
    detail: str = ""
    at_least: float | None = None
    at_most: float | None = None

    @property
    def value(self) -> float:
        return statistics.median(self.values)

    @property
    def target(self) -> str:
        if self.at_least is not None:
            return f"≥ {self.at_least:g}: {'met' if self.value >= self.at_least else 'MISSED'}"
        if self.at_most is not None:
            return f"≤ {self.at_most:g}: {'met' if self.value <= self.at_most else 'MISSED'}"
        return ""


def cpu_rate(work: Callable[[], object], units: int) -> Rate:
    """Units a second of this thread's processor time."""

    def rate() -> float:
        start = time.thread_time()
        work()
        return units / (time.thread_time() - start)

    return rate


def interleave(rates: Sequence[Rate], settings: Settings) -> list[list[float]]:
    """By rate and round. A first round, which compiles and warms up, is thrown away."""
    rounds = [[rate() for rate in rates] for _ in range(settings.rounds + 1)][1:]
    return [list(column) for column in zip(*rounds, strict=True)]


def ratios(ours: Sequence[float], theirs: Sequence[float]) -> list[float]:
    return [one / other for one, other in zip(ours, theirs, strict=True)]


def against(ours: Sequence[float], theirs: Sequence[float], units: str) -> str:
    return f"{statistics.median(ours):,.0f} against {statistics.median(theirs):,.0f} {units}/s"
