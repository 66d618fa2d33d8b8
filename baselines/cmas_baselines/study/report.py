"""The files that a finished study leaves."""

import dataclasses

from cmas_env.files import write_atomically, write_json

from ..reports.pages import render
from ..reports.tidy import write_csv
from ..runs.folder import RunFolder
from .claims import judge_claims
from .claims.claim import CRITERIA
from .data import PAPER_EPISODES, Data
from .evidence import FEWEST
from .figures import draw_figures
from .figures.champions import best_champion
from .folder import keep_earlier_verdicts
from .ours import OUR_SCALE, our_claims
from .plan import Plan
from .scales import SCALES
from .summary import Claims, findings, label_of, tally
from .tables import tidy_tables


def write_report(data: Data, run: RunFolder) -> Claims:
    folder = run.path
    for name, rows in tidy_tables(data).items():
        write_csv(folder / "data" / f"{name}.csv", rows)
    claims = judge_claims(data)
    keep_earlier_verdicts(folder, CRITERIA)
    write_json(folder / "claims.json", claims)
    best_champion(data).save(folder / "data" / "champion.json")
    pictures = list(draw_figures(data))
    for picture in pictures:
        write_atomically(folder / "figures" / f"{picture.name}.png", picture.png)
    plan, paper = data.plan, SCALES["paper"]
    sizes = ("repeats", "population", "generations", "episodes")
    page = render(
        "study.html",
        claims=claims,
        criteria=CRITERIA,
        findings=findings(data, claims),
        tally=tally(claims),
        label_of=label_of,
        ours=our_claims(),
        our_scale=OUR_SCALE,
        our_sizes=SCALES[OUR_SCALE],
        opening_pictures=pictures[:1],
        pictures=pictures[1:],
        episodes=sum(plan.episodes_by_job().values()),
        scale=plan.scale,
        is_complete=plan.is_complete,
        has_census=bool(data.censuses),
        lacks_census=plan.predates_census and plan.scale.judges_evolution,
        reading_repeats=data.readings[0].plan.scale.repeats if data.readings else 0,
        is_smaller=any(getattr(plan.scale, name) < getattr(paper, name) for name in sizes),
        changes=plan.changed_rules(),
        replay_options=replay_options(plan),
        fewest=FEWEST,
        paper_episodes=PAPER_EPISODES,
        versions=run.versions,
        settings={
            **dataclasses.asdict(plan.scale),
            "seed": f"{plan.seed}; data/champions.csv has the seed of each evolution",
            "criteria": f"version {CRITERIA}",
        },
        rules=plan.record()["rules"],
    )
    write_atomically(folder / "report.html", page)
    return claims


def replay_options(plan: Plan) -> str:
    """What `cmas watch` needs to play the champion's game."""
    return f"--preset {next(iter(plan.games))}{' YOUR-RULE-OPTIONS' * bool(plan.changed_rules())}"
