"""Evolve each specialist once at the paper's size, and play it beside the best pure table.

    python evidence/specialists.py [--out runs/specialists]

It writes specialists.json beside itself, and the picture for docs/study.md. The same command
resumes. OUT/PRESET-OPPONENTS is the folder of `cmas evolve --preset PRESET --opponents OPPONENTS`,
so the evolutions can also be made one by one, or on other machines.
"""

import argparse
import json
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from cmas_baselines.evolution import evolve
from cmas_baselines.reports.charts import save_figure
from cmas_baselines.reports.tidy import Row, where
from cmas_baselines.runs import Workers, run_jobs
from cmas_baselines.runs.folder import open_run
from cmas_baselines.runs.records import strategy_record
from cmas_baselines.scoring.matches import Match
from cmas_baselines.study.evidence import Estimate
from cmas_baselines.study.figures.bars import leads_over_manual_figure
from cmas_baselines.study.plan import make_plan
from cmas_env import Strategy
from cmas_env.files import write_json_by_rows
from cmas_env.games.paper.players import MANUAL
from cmas_env.players.kinds import Player

EVIDENCE = Path(__file__).with_suffix(".json")
PICTURE = Path(__file__).parents[1] / "docs" / "images" / "study-specialists.png"
PLAN = make_plan("paper", {}, None, 0, {})  # its census is that of every study with seed 0
SIZES = {name: getattr(PLAN.scale, name) for name in ("population", "generations", "episodes")}
FRESH_EPISODES = 28_000
SPECIALIST, TABLE = "specialist", "best pure table"


def measure(preset: str, opponents: str, out: Path) -> Row:
    """One case. No episode of its comparison played a part in evolving or choosing a player."""
    champion = evolve(preset, opponents, out=out / f"{preset}-{opponents}", **SIZES)
    settings = {**SIZES, "fresh_episodes": FRESH_EPISODES}
    with open_run(out / "comparisons", "specialists", settings) as folder:
        (census,) = run_jobs([PLAN.census(preset, opponents)], Workers(), folder)
        players: dict[str, Player] = {
            SPECIALIST: champion.strategy,
            TABLE: Strategy(**census["winner"]),
            **MANUAL,
        }
        key, rules = ("specialists", preset, opponents), PLAN.games[preset]
        seed = PLAN.seed_of(*key)
        match = Match(PLAN.name_of(*key), rules, players, opponents, FRESH_EPISODES, seed)
        (played,) = run_jobs([match], Workers(), folder)
    nodes, links = champion.size
    return {
        "preset": preset,
        "opponents": opponents,
        "champion": {**strategy_record(champion.strategy), "nodes": nodes, "links": links},
        "census": census,
        "seed": seed,
        "scores": [
            {name: row[name] for name in ("player", "mean", "sem")} for row in played["players"]
        ],
        "pairs": [row for row in played["pairs"] if row["player"] not in MANUAL],
    }


def stored_cases() -> list[Row]:
    return list(json.loads(EVIDENCE.read_text("utf-8"))["cases"])


def best_manual(case: Row) -> str:
    return str(case["census"]["rival"])


def score(case: Row, player: str) -> float:
    return float(where(case["scores"], player=player)[0]["mean"])


def lead(case: Row, player: str, rival: str) -> Estimate:
    """In percent of the rival's score, over paired episodes."""
    (pair,) = where(case["pairs"], player=player, rival=rival)
    gap = Estimate(pair["difference"], pair["sem"], pair["episodes"], "episodes")
    return gap.in_percent_of(score(case, rival))


def draw(cases: list[Row]) -> Figure:
    by_place = {(case["preset"], case["opponents"]): case for case in cases}

    def leads(*place: Any) -> dict[str, Estimate]:
        case = by_place[place]
        return {player: lead(case, player, best_manual(case)) for player in (TABLE, SPECIALIST)}

    def manual_score(*place: Any) -> float:
        return score(by_place[place], best_manual(by_place[place]))

    return leads_over_manual_figure(PLAN, leads, manual_score)


def in_words(case: Row) -> str:
    manual = best_manual(case)
    gaps = (
        "{} over {} {gap.value:+.3f} ± {gap.sem:.3f}%".format(*pair, gap=lead(case, *pair))
        for pair in ((TABLE, manual), (SPECIALIST, manual), (SPECIALIST, TABLE))
    )
    return f"On {case['preset']} against {case['opponents']}: {', '.join(gaps)}."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--out", type=Path, default=Path("runs/specialists"))
    out, cases = parser.parse_args().out, []
    for preset, opponents in PLAN.censuses():
        cases.append(measure(preset, opponents, out))
        print(in_words(cases[-1]), flush=True)
    write_json_by_rows(EVIDENCE, {"format": 1, "evolution": SIZES, "cases": cases})
    save_figure(draw(cases), PICTURE)


if __name__ == "__main__":
    main()
