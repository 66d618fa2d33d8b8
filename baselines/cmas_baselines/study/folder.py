"""Telling a study's folder from one that was begun under the first criteria."""

import dataclasses
import json
from pathlib import Path

from cmas_env.errors import InputError
from cmas_env.files import read_bytes, write_atomically, write_json

from .plan import Plan

FORMAT = 1
OUTPUTS = ("report.html", "claims.json", "data", "figures")
_MARK = "plan.json"
_LARGEST_FILE = 1 << 30


def plan_for(path: Path, plan: Plan, completes: bool) -> Plan:
    """An older folder gets no new runs unasked, since they could take days."""
    folder = path.expanduser()
    is_older = not (folder / _MARK).exists() and any(folder.glob("checkpoints/*.json"))
    return dataclasses.replace(plan, is_complete=completes or not is_older)


def mark_folder(folder: Path, plan: Plan) -> None:
    if plan.is_complete and not (folder / _MARK).exists():
        write_json(folder / _MARK, {"format": FORMAT, "complete": True})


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
