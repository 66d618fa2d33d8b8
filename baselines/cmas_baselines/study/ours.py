"""The verdicts of the project's own run, which every report shows beside its own."""

import json
from pathlib import Path
from typing import Any

from cmas_env.files import write_json_by_rows

from .claims.claim import CRITERIA
from .summary import Claims

OUR_SCALE = "large"
_FILE = Path(__file__).with_name("ours.json")
_SHOWN = ("id", "verdict", "reason", "robust")


def our_claims() -> dict[str, dict[str, Any]]:
    """By id, under the default rules. Verdicts by other criteria than today's are left out."""
    stored = json.loads(_FILE.read_text("utf-8"))
    return {each["id"]: each for each in stored["claims"] if stored["criteria"] == CRITERIA}


def write_our_claims(claims: Claims, path: Path = _FILE) -> None:
    shown = [{key: each[key] for key in _SHOWN} for each in claims]
    write_json_by_rows(path, {"criteria": CRITERIA, "claims": shown})
