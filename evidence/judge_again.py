"""Judge the measurements of our large run by today's criteria, and write the package's ours.json.

    python evidence/judge_again.py

large-claims.json is the claims.json of `cmas reproduce --scale large`, as that run wrote it.
"""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cmas_baselines.scoring.statistics import margin
from cmas_baselines.study.claims import CLAIMS
from cmas_baselines.study.claims.claim import Claim
from cmas_baselines.study.data import Data
from cmas_baselines.study.evidence import Estimate
from cmas_baselines.study.ours import OUR_SCALE, write_our_claims
from cmas_baselines.study.plan import Plan, make_plan
from cmas_baselines.study.summary import Claims, label_of, tally

EVIDENCE = Path(__file__).with_name("large-claims.json")


class StoredData(Data):
    """Answers a criterion's questions from the quantities in one claim's stored entry."""

    def __init__(self, plan: Plan, entry: dict[str, Any]) -> None:
        super().__init__(plan, {}, {})
        outcome = entry["readings"][plan.reading.keyword] if plan.reading else entry
        self.quantities = {each["what"]: each for each in outcome["measured"]}
        self.readings = [
            StoredData(other, entry)
            for other in plan.readings()
            if other.reading and other.reading.keyword in entry["readings"]
        ]

    def lead(self, preset: str, environments: Sequence[str], role: str, rival: str) -> Estimate:
        return self._estimate(f"{preset}: {role} over {rival}, against {', '.join(environments)}")

    def evaluations(self, preset: str) -> dict[str, Estimate]:
        kinds = ("manual strategies", "specialists")
        return {kind: self._estimate(f"{preset}: {kind}") for kind in kinds}

    def _estimate(self, what: str) -> Estimate:
        stored = self.quantities[what]
        low, high = stored["interval"]
        sem = (high - low) / 2 / margin(1, stored["units"])
        return Estimate(stored["value"], sem, stored["units"], stored["unit"])


def judge_again(stored: Claims, plan: Plan) -> Claims:
    """The claims.json that the run of `plan` which wrote `stored` would write today."""
    entries = {each["id"]: each for each in stored}
    return [_entry_today(claim, entries[claim.id], plan) for claim in CLAIMS]


def _entry_today(claim: Claim, entry: dict[str, Any], plan: Plan) -> dict[str, Any]:
    if claim.version <= entry["criteria"]:
        if claim.criterion != entry["criterion"]:
            raise ValueError(f"the criterion of {claim.id} has changed, but its version has not")
        return entry | claim.heading()
    try:
        return claim.judge(StoredData(plan, entry))
    except KeyError as missing:
        raise ValueError(
            f"{claim.id} needs a measurement that is not stored, so it needs a new run"
        ) from missing


def our_run() -> Claims:
    return judge_again(
        json.loads(EVIDENCE.read_text("utf-8")), make_plan(OUR_SCALE, {}, None, 0, {})
    )


def main() -> None:
    claims = our_run()
    write_our_claims(claims)
    for claim in claims:
        print(f"{claim['id']}: {label_of(claim)}.", *claim["remarks"])
    print(f"Of the paper's {len(claims)} claims, {tally(claims)}.")


if __name__ == "__main__":
    main()
