"""A claim of the paper, with the criterion that decides it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from cmas_env.rules import PRESETS

from ..data import Data
from ..evidence import DIFFERS, UNDECIDED, Check, overall_verdict
from ..plan import SCALES

FORMAT = 1
TIE = 0.5  # percent of a score, within which two players are level
GAIN = 0.1  # percent of a score, by which a player must lead to be better
LEAST_BUDGET = 50_000  # episodes of an evolution, below which its champion says little
PAPER_GENERATIONS = SCALES["paper"].generations

Measure = Callable[[Data, str], Iterable[Check]]


@dataclass(frozen=True)
class Claim:
    id: str
    says: str
    criterion: str
    measure: Measure  # is called for each preset
    presets: tuple[str, ...] = tuple(PRESETS)
    is_fitted: bool = False
    share_needed: float = 1
    needs_all_generations: tuple[str, ...] = ()  # the verdicts that a shorter run cannot give

    def judge(self, data: Data) -> dict[str, Any]:
        ran = [preset for preset in self.presets if preset in data.plan.games]
        checks = [check for preset in ran for check in self.measure(data, preset)]
        verdict, note = overall_verdict(checks, self.share_needed), None
        if len(ran) < len(self.presets) and verdict != DIFFERS:
            verdict, note = UNDECIDED, "It needs a preset that this study did not run."
        scale = data.plan.scale
        generations = scale.generations
        is_starved = scale.population * generations * scale.episodes < LEAST_BUDGET
        if is_starved and all(check.estimate.unit == "repeats" for check in checks):
            verdict = UNDECIDED
            note = f"It needs evolutions of at least {LEAST_BUDGET:,} episodes."
        if verdict in self.needs_all_generations and generations < PAPER_GENERATIONS:
            verdict = UNDECIDED
            note = f"It needs {PAPER_GENERATIONS} generations, and this study ran {generations}."
        counted = max(1, sum(check.counts for check in checks))
        return {
            "format": FORMAT,
            "id": self.id,
            "verdict": verdict,
            "claim": self.says,
            "criterion": self.criterion,
            "fitted": self.is_fitted,
            "note": note,
            "measured": [check.to_json(counted) for check in checks],
        }


def claim(id: str, says: str, criterion: str, **more: Any) -> Callable[[Measure], Claim]:
    return lambda measure: Claim(id, says, criterion, measure, **more)
