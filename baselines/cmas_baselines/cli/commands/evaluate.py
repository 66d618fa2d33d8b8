"""`cmas evaluate`."""

from typing import Annotated, Any

import typer

import cmas_env
from cmas_env.strategy import S1_STATES

from ...lookup import find_opponents, find_player
from ..options import Json, Opponents, Preset, Seed, Threads, with_rules
from ..output import print_json, print_table, progress_bar
from ..suite import run_suite

_FIGURES = ("low_visits", "evaluations", "prior_self", "prior_others")


@with_rules
def evaluate(
    context: typer.Context,
    player: Annotated[
        str,
        typer.Argument(
            help="A name, a JSON file, module:object, or an SB3 .zip (a pickle: it can run code)."
        ),
    ],
    preset: Preset = "sparse",
    opponents: Opponents = "mixed",
    episodes: int = 200,
    seed: Seed = 0,
    threads: Threads = None,
    suite: Annotated[
        bool,
        typer.Option(
            "--suite", help="The standard test: all opponent sets and presets, 1,000 episodes each."
        ),
    ] = False,
    json: Json = False,
    *,
    rules: dict[str, Any],
) -> None:
    """Score a player in the first seat."""
    if suite:
        run_suite(context, player)
        return
    seated = find_player(player, preset), preset, find_opponents(opponents, preset)
    with progress_bar("Playing", episodes) as advance:
        result = cmas_env.evaluate(*seated, episodes, seed, threads, progress=advance, **rules)
    states = result.states.mean(axis=0).tolist()
    figures = {name: float(getattr(result, name).mean()) for name in _FIGURES}
    if json:
        settings = {"player": player, "preset": preset, "opponents": opponents, "seed": seed}
        scores = {"episodes": episodes, "mean": result.mean, "sem": result.sem}
        print_json({**settings, **scores, "states": states, **figures})
        return
    print(
        f"{player} scores {result.mean:.4f} ± {result.sem:.4f} on {preset} against {opponents}.\n"
    )
    shares = [(f"state {name}", share) for name, share in zip(S1_STATES, states, strict=True)]
    print_table(("figure", f"mean of {episodes:,} episodes"), [*shares, *figures.items()])
