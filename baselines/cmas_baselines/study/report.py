"""The files that a finished study leaves."""

import dataclasses
from typing import Any

from cmas_env.files import write_atomically, write_json
from cmas_env.game.rules import make_rules

from ..reports.pages import render
from ..reports.tidy import write_csv
from ..runs.folder import RunFolder
from .claims import judge_claims
from .claims.claim import GAIN, TIE
from .data import Data
from .evidence import DIFFERS, FEWEST, HOLDS, UNDECIDED
from .figures import draw_figures
from .plan import SCALES, Plan


def write_report(data: Data, run: RunFolder) -> list[dict[str, Any]]:
    """Returns the claims."""
    folder = run.path
    for name, rows in data.tables().items():
        write_csv(folder / "data" / f"{name}.csv", rows)
    claims = judge_claims(data)
    write_json(folder / "claims.json", claims)
    pictures = list(draw_figures(data))
    for picture in pictures:
        write_atomically(folder / "figures" / f"{picture.name}.png", picture.png)
    plan, paper = data.plan, SCALES["paper"]
    sizes = ("repeats", "population", "generations", "episodes")
    page = render(
        "study.html",
        claims=claims,
        tally=tally(claims),
        pictures=pictures,
        episodes=sum(plan.episodes_by_job().values()),
        scale=plan.scale,
        is_smaller=any(getattr(plan.scale, name) < getattr(paper, name) for name in sizes),
        changes=_changed_rules(plan),
        fewest=FEWEST,
        gain=GAIN,
        tie=TIE,
        versions=run.versions,
        settings={
            **dataclasses.asdict(plan.scale),
            "seed": f"{plan.seed}; data/champions.csv has the seed of each evolution",
        },
        rules=plan.record()["rules"],
    )
    write_atomically(folder / "report.html", page)
    return claims


def tally(claims: list[dict[str, Any]]) -> str:
    verdicts = [claim["verdict"] for claim in claims]
    held, differing, undecided = map(verdicts.count, (HOLDS, DIFFERS, UNDECIDED))
    return f"{held} hold, {differing} differ and {undecided} are undecided"


def _changed_rules(plan: Plan) -> list[str]:
    changes = (
        f"{name} = {value}"
        for preset, rules in plan.games.items()
        for name, value in rules.keywords().items()
        if value != getattr(make_rules(preset, {}), name)
    )
    return list(dict.fromkeys(changes))
