"""A claim of the paper, with the criterion that decides it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from cmas_env.game.rules import PRESETS

from ..data import Data
from ..evidence import DIFFERS, FEWEST, UNDECIDED, Check, overall_verdict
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
        scale = data.plan.scale
        is_evolved = any(check.estimate.unit != "episodes" for check in checks)
        if len(ran) < len(self.presets) and (verdict != DIFFERS or self.share_needed < 1):
            note = "It needs a preset that this study did not run."
        elif is_evolved and scale.repeats < FEWEST["repeats"]:
            note = f"It needs at least {FEWEST['repeats']} repeats."
        elif is_evolved and scale.population * scale.generations * scale.episodes < LEAST_BUDGET:
            note = f"It needs evolutions of at least {LEAST_BUDGET:,} episodes."
        elif verdict in self.needs_all_generations and scale.generations < PAPER_GENERATIONS:
            note = f"It needs {PAPER_GENERATIONS} generations, not {scale.generations}."
        counted = max(1, sum(check.counts for check in checks))
        return {
            "format": FORMAT,
            "id": self.id,
            "verdict": UNDECIDED if note else verdict,
            "claim": self.says,
            "criterion": self.criterion,
            "fitted": self.is_fitted,
            "note": note,
            "measured": [check.to_json(counted) for check in checks],
        }


def claim(id: str, says: str, criterion: str, **more: Any) -> Callable[[Measure], Claim]:
    return lambda measure: Claim(id, says, criterion, measure, **more)
