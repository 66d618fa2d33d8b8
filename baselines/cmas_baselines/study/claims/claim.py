"""A claim of the paper, with the criterion that decides it."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ...tasks import PAPER_PRESETS
from ..data import Data
from ..evidence import DIFFERS, HOLDS, UNDECIDED, Check, overall_verdict
from ..plan import Plan
from ..readings import READINGS
from ..scales import FEWEST_REPEATS, LEAST_BUDGET, SCALES

FORMAT = 1
CRITERIA = 3  # their version; any change to a criterion raises it
PAPER_GENERATIONS = SCALES["paper"].generations
PAPER_BUDGET = SCALES["paper"].budget
# Why a claim is undecided.
TOO_SMALL, TOO_CLOSE = "needs a larger scale", "too close to call"
LACKS_RUNS, LACKS_PRESET = "needs runs that this folder lacks", "needs another preset"
UNMEASURED = "cannot be measured here"
# What we knew when we wrote each version of the criteria.
_HINDSIGHT = {
    1: None,
    2: "This criterion was rewritten after we had seen the results of our laptop run.",
    3: "This criterion was rewritten after we had seen the results of our laptop and large runs.",
}

Measure = Callable[[Data, str], Iterable[Check | str]]  # text is a remark


@dataclass(frozen=True)
class Claim:
    id: str
    says: str
    criterion: str
    measure: Measure  # is called for each preset
    presets: tuple[str, ...] = PAPER_PRESETS
    is_fitted: bool = False
    version: int = 1  # of the criteria, in which this one last changed
    history: str = ""  # what an earlier criterion asked, where the change turned our verdict
    share_needed: float = 1
    needs_evolution: bool = True
    needs_complete_plan: bool = False
    fewest_repeats: int = FEWEST_REPEATS
    needs_all_generations: tuple[str, ...] = ()  # the verdicts that a shorter run cannot give
    needs_whole_budget: tuple[str, ...] = ()  # those that smaller evolutions cannot give
    needs_champions: tuple[str, ...] = ()  # those that the manual strategies alone cannot give

    def judge(self, data: Data) -> dict[str, Any]:
        """Its entry in claims.json."""
        own, others = self._outcome(data), {}
        ran = {each.plan.reading: each for each in data.readings}
        rules = next(iter(data.plan.games.values()))
        for reading in READINGS:
            if reading.only_claim in (None, self.id):
                outcome = self._outcome(ran[reading]) if reading in ran else _not_run(data.plan)
                others[reading.keyword] = {"value": reading.value_for(rules), **outcome}
        robust = _is_robust([each["verdict"] for each in (own, *others.values())])
        return {**self.heading(), **own, "readings": others, "robust": robust}

    def heading(self) -> dict[str, Any]:
        """The part of its entry that no measurement changes."""
        hindsight = _HINDSIGHT[self.version]
        return {
            "format": FORMAT,
            "criteria": CRITERIA,
            "id": self.id,
            "claim": self.says,
            "criterion": self.criterion,
            "fitted": self.is_fitted,
            "hindsight": hindsight and f"{hindsight} {self.history}".strip(),
        }

    def _outcome(self, data: Data) -> dict[str, Any]:
        plan, found = data.plan, []
        if (plan.evolves or not self.needs_evolution) and (
            plan.is_complete or not self.needs_complete_plan
        ):
            ran = (preset for preset in self.presets if preset in plan.games)
            found = [each for preset in ran for each in self.measure(data, preset)]
        checks = [each for each in found if isinstance(each, Check)]
        counted = [check for check in checks if check.counts]
        verdict = overall_verdict(checks, self.share_needed)
        reason, note = self._obstacle(plan, verdict) or _doubt(verdict, counted)
        return {
            "verdict": UNDECIDED if reason else verdict,
            "reason": reason,
            "note": note,
            "remarks": list(dict.fromkeys(each for each in found if isinstance(each, str))),
            "measured": [check.to_json(max(1, len(counted))) for check in checks],
        }

    def _obstacle(self, plan: Plan, verdict: str) -> tuple[str, str] | None:
        scale, stands_alone = plan.scale, self.share_needed == 1
        if set(self.presets) - set(plan.games) and not (verdict == DIFFERS and stands_alone):
            return LACKS_PRESET, "It needs a preset that this study did not run."
        needs_evolution = self.needs_evolution or verdict in self.needs_champions
        if needs_evolution and scale.repeats < self.fewest_repeats:
            return TOO_SMALL, f"It needs at least {self.fewest_repeats} repeats."
        if needs_evolution and not scale.judges_evolution:
            return TOO_SMALL, f"It needs evolutions of at least {LEAST_BUDGET:,} episodes."
        if self.needs_complete_plan and not plan.is_complete:
            return LACKS_RUNS, _not_run(plan)["note"]
        if verdict in self.needs_all_generations and scale.generations < PAPER_GENERATIONS:
            return TOO_SMALL, f"It needs {PAPER_GENERATIONS} generations, not {scale.generations}."
        if verdict in self.needs_whole_budget and scale.budget < PAPER_BUDGET:
            return TOO_SMALL, (
                f"It would be judged “{verdict}”, but that needs evolutions of the paper's "
                f"{PAPER_BUDGET:,} episodes, not {scale.budget:,}."
            )
        return None


def claim(id: str, says: str, criterion: str, **more: Any) -> Callable[[Measure], Claim]:
    return lambda measure: Claim(id, says, criterion, measure, **more)


def _doubt(verdict: str, counted: Sequence[Check]) -> tuple[str | None, str | None]:
    if verdict != UNDECIDED:
        return None, None
    if not counted or not all(check.has_enough_units for check in counted):
        return TOO_SMALL, "It needs more episodes or repeats."
    if any(math.isnan(check.estimate.value) for check in counted):
        return UNMEASURED, "Under these rules, one of its quantities has no value."
    return TOO_CLOSE, None


def _not_run(plan: Plan) -> dict[str, Any]:
    note = (
        "It was left out by --no-readings."
        if plan.is_complete
        else "An earlier release began this folder, without the runs for it. --complete adds them."
    )
    return {"verdict": UNDECIDED, "reason": LACKS_RUNS, "note": note, "remarks": [], "measured": []}


def _is_robust(verdicts: list[str]) -> bool | None:
    """None if a reading leaves it undecided, and no two contradict each other."""
    if {HOLDS, DIFFERS} <= set(verdicts):
        return False
    return None if UNDECIDED in verdicts else True
