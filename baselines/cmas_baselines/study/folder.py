"""Telling a study's folder from those of earlier releases, which planned fewer runs."""

import dataclasses
import json
from operator import itemgetter
from pathlib import Path

from cmas_env.errors import InputError
from cmas_env.files import JsonKind, read_bytes, read_json, write_atomically, write_json

from .plan import Plan

FORMAT = 2  # of the mark. Format 1 planned no census, and the first criteria left no mark.
OUTPUTS = ("report.html", "claims.json", "data", "figures")
_MARK = "plan.json"
_MARK_FILE = JsonKind[int]("a study's plan", "complete", FORMAT, 1 << 20, itemgetter("format"))
_LARGEST_FILE = 1 << 30


def plan_for(path: Path, plan: Plan, completes: bool) -> Plan:
    """An older folder gets no new runs unasked, since they could take days."""
    folder = path.expanduser()
    begun_as = _format_of(folder)
    if completes or not any(folder.glob("checkpoints/*.json")):
        return plan
    return dataclasses.replace(plan, is_complete=begun_as >= 1, predates_census=begun_as < 2)


def mark_folder(folder: Path, plan: Plan) -> None:
    if not plan.predates_census and _format_of(folder) < FORMAT:
        write_json(folder / _MARK, {"format": FORMAT, "complete": True})


def _format_of(folder: Path) -> int:
    return read_json(folder / _MARK, _MARK_FILE) if (folder / _MARK).exists() else 0


def keep_earlier_verdicts(folder: Path, criteria: int) -> None:
    """A report under other criteria cannot be made again, so it stays beside the new one."""
    try:
        earlier = int(
            json.loads(read_bytes(folder / "claims.json", _LARGEST_FILE))[0].get("criteria", 1)
        )
    except (InputError, ValueError, LookupError, TypeError, AttributeError):
        return
    for file in (folder / "claims.json", folder / "report.html"):
        kept = file.with_stem(f"{file.stem}-criteria-{earlier}")
        if earlier != criteria and file.exists() and not kept.exists():
            write_atomically(kept, read_bytes(file, _LARGEST_FILE))
