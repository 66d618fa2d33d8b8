"""`cmas evolve`."""

from typing import Annotated, Any

import typer

from cmas_env import Strategy
from cmas_env.players.results import marked
from cmas_env.threads import thread_count

from ...evolution.in_folder import evolve_in_folder, summary
from ...evolution.settings import SELF, EvolutionSettings, sizes_for
from ...runs.folder import default_folder
from ...runs.records import strategy_record
from ..console import notice
from ..options import (
    CheckpointSeconds,
    GivenRules,
    Json,
    Preset,
    RunOut,
    Seed,
    Threads,
    with_rules,
)
from ..output import print_json, print_strategy, progress_bar
from ..players import find_opponents

EXAMPLES = """
cmas evolve --preset dense --generations 20 --episodes 32
cmas evolve --preset dense --opponents self --generations 20 --out runs/self
cmas evolve --preset open --encoding notes
"""


@with_rules
def evolve(
    preset: Preset = "sparse",
    opponents: Annotated[
        str, typer.Option(help="As in cmas evaluate, or self to coevolve them.")
    ] = "mixed",
    population: Annotated[
        int | None, typer.Option(help="Default: 100; 50 on alliance or notes.")
    ] = None,
    generations: Annotated[
        int | None, typer.Option(help="Default: 500, or 50 on alliance, or 120 on notes.")
    ] = None,
    episodes: Annotated[
        int | None,
        typer.Option(
            help="For each genome in each generation; times 7 against each. "
            "Default: 200, or 56 on alliance, or 28 on notes."
        ),
    ] = None,
    encoding: Annotated[
        str,
        typer.Option(
            help="cppn, direct, continuous or notes (on open), by NEAT; or table, by CMA-ES."
        ),
    ] = EvolutionSettings.encoding,
    test_episodes: Annotated[
        int | None,
        typer.Option(
            help="For each finalist, and then for the champion. "
            "Default: 4,000, or 1,400 on alliance or notes."
        ),
    ] = None,
    out: RunOut = None,
    seed: Seed = 0,
    threads: Threads = None,
    checkpoint_seconds: CheckpointSeconds = 10,
    json: Json = False,
    speciation: Annotated[
        str,
        typer.Option(help="fixed, at the paper's threshold, or adaptive to keep several species."),
    ] = EvolutionSettings.speciation,
    scheduler: Annotated[
        str | None, typer.Option(help="A Dask scheduler's address, to run on one of its workers.")
    ] = None,
    *,
    rules: GivenRules,
) -> None:
    """Evolve a strategy. The same command again resumes."""
    game = rules.checked(preset)
    field = SELF if opponents == SELF else find_opponents(opponents, game, (SELF,))
    sizes = sizes_for(
        game,
        encoding,
        population=population,
        generations=generations,
        episodes=episodes,
        test_episodes=test_episodes,
    )
    choices: dict[str, Any] = {"encoding": encoding, "seed": seed, "speciation": speciation}
    settings = EvolutionSettings(game, field, opponents_name=opponents, **choices, **sizes)
    record = settings.record()
    folder = out or default_folder(f"evolve-{preset}", record)

    def announced_bar(left: int) -> Any:
        settings.warn_if_unfair()
        notice(f"{left:,} of {settings.total_episodes:,} episodes are left to play in {folder}.")
        return progress_bar("Evolving", left)

    champion = evolve_in_folder(
        settings,
        folder,
        thread_count(threads),
        checkpoint_seconds,
        announced_bar,
        scheduler,
        record,
    )
    if json:
        tables = (
            strategy_record(champion.strategy) if isinstance(champion.strategy, Strategy) else {}
        )
        print_json({**summary(champion, settings), **tables, "out": str(folder)})
        return
    score = marked(f"{champion.score:.4f} ± {champion.sem:.4f}", champion.comparable)
    print(
        f"The champion scores {score} {settings.conditions}, over {settings.test_episodes:,} "
        "fresh episodes."
    )
    for rival, lead in champion.leads.items():
        print(f"Its lead over {rival} is {lead['lead']:+.4f} ± {lead['sem']:.4f}.")
    print()
    if not isinstance(champion.strategy, Strategy):
        nodes, links = champion.size
        picture = f" {folder / 'strategy.png'} shows its choices." * (encoding == "continuous")
        print(f"It has {nodes} nodes and {links} links.{picture}")
    else:
        print_strategy(champion.strategy)
    print(f"\nSaved as {folder / 'strategy.json'}")
