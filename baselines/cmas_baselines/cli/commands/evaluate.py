"""`cmas evaluate`."""

from pathlib import Path
from typing import Annotated

import typer

import cmas_env
from cmas_env.games.paper.strategy import S1_STATES
from cmas_env.players.results import Conditions, marked

from ...runs.records import rules_record
from ...scoring.matches import FIGURES
from ...sweep.grid import games_of, make_sweep
from ..caveats import note_strangers, note_unlike_seats
from ..options import GivenRules, Json, Opponents, Preset, Scheduler, Seed, Threads, with_rules
from ..output import print_json, print_table, progress_bar
from ..players import find_opponents, find_scored
from ..suite import run_scenarios, run_suite
from ..sweep import parse_vary, run_sweep
from ..worst_case import run_worst_case

EXAMPLES = """
cmas evaluate flip-in-turn ppo --preset open --episodes 1000
cmas evaluate rtts explore-private --vary k=0,3,6
cmas evaluate ppo --suite
cmas evaluate ppo-shaped --worst-case
"""


@with_rules
def evaluate(
    context: typer.Context,
    players: Annotated[
        list[str],
        typer.Argument(help="One or more of the players listed below."),
    ],
    preset: Preset = "sparse",
    opponents: Opponents = "mixed",
    episodes: Annotated[int, typer.Option(help="For each player.")] = 200,
    seed: Seed = 0,
    threads: Threads = None,
    suite: Annotated[
        bool,
        typer.Option(
            "--suite",
            help="Run the standard benchmark. Give several files to combine one method's seeds.",
        ),
    ] = False,
    scenarios: Annotated[
        bool,
        typer.Option(
            "--scenarios", help="Copies of the player among others, on dense or alliance."
        ),
    ] = False,
    worst_case: Annotated[
        bool,
        typer.Option(
            "--worst-case",
            help="On alliance, the lowest score in 14 kinds of company. Several files are seeds.",
        ),
    ] = False,
    vary: Annotated[
        list[str] | None, typer.Option(help="A rule and its values, as in k=0,3,6. Repeatable.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="A folder for CSV and a plot. With --vary: under runs/.")
    ] = None,
    scheduler: Scheduler = None,
    json: Json = False,
    sample: Annotated[
        bool, typer.Option("--sample", help="Draw a trained policy's actions. Default: greedy.")
    ] = False,
    *,
    rules: GivenRules,
) -> None:
    """Score one or more players in the first seat, all on the same episodes."""
    player, *others = players
    if suite or scenarios or worst_case:
        (run_suite if suite else run_scenarios if scenarios else run_worst_case)(context, players)
        return
    varied = parse_vary(vary or [], rules)
    games = games_of(preset, rules, varied)
    named = {word: find_scored(word, games[0], sample, seed) for word in players}
    field = find_opponents(opponents, games[0])
    note_strangers(named, games)
    note_unlike_seats(games)
    if others or vary or out or scheduler:
        sweep = make_sweep(varied, games, named, field, episodes, seed, opponents)
        run_sweep(sweep, out, scheduler, threads, json)
        return
    (game,) = games
    seated = named[player], preset, field
    with progress_bar("Playing", episodes) as advance:
        result = cmas_env.evaluate(*seated, episodes, seed, threads, progress=advance, **rules)
    states = result.states.mean(axis=0).tolist()
    figures = {name: float(getattr(result, name).mean()) for name in FIGURES}
    conditions = Conditions.of(game, opponents)
    if json:
        settings = {"player": player, **conditions.to_json(), "seed": seed}
        settings |= {"sampled": True} if sample else {}
        scores = {"episodes": episodes, "mean": result.mean, "sem": result.sem}
        scores["comparable"] = result.comparable
        print_json({**settings, **scores, "states": states, **figures, "rules": rules_record(game)})
        return
    score = marked(f"{result.mean:.4f} ± {result.sem:.4f}", result.comparable)
    print(f"{player} scores {score} {conditions}.\n")
    shares = [(f"state {name}", share) for name, share in zip(S1_STATES, states, strict=True)]
    shares = shares * (game.game.has_memories)
    print_table(("figure", f"mean of {episodes:,} episodes"), [*shares, *figures.items()])
