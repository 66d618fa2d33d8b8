"""`cmas arena`."""

from typing import Annotated

import typer

from cmas_env import InputError, Strategy
from cmas_env.files import write_atomically, write_json
from cmas_env.players.lookup import resolve
from cmas_env.threads import thread_count

from ...arena.schelling import Schelling
from ...arena.settings import ArenaSettings
from ...arena.summary import COLUMNS, player_rows, response_from, sentences
from ...arena.tournament import Tournament
from ...runs.folder import default_folder, open_run
from ..caveats import note_strangers
from ..console import notice
from ..options import GivenRules, Json, Preset, RunOut, Seed, Threads, with_rules
from ..output import print_json, print_table, progress_bar
from ..schelling import run_schelling

_OUTPUTS = ("arena.json", "arena.html", "responses")

EXAMPLES = """
cmas arena explore-private explore-public rtts --preset dense
cmas arena explore-public explore-private --preset dense --schelling
"""


@with_rules
def arena(
    players: Annotated[
        list[str] | None,
        typer.Argument(help="Default: the game's own, such as its hand rules."),
    ] = None,
    preset: Preset = "sparse",
    grow: Annotated[int, typer.Option(help="Rounds that each add a best response.")] = 0,
    schelling: Annotated[
        bool, typer.Option("--schelling", help="Only draw what two players earn in each mix.")
    ] = False,
    episodes: Annotated[
        int, typer.Option(help="For a player against a field. Other counts follow from it.")
    ] = ArenaSettings.episodes,
    population: Annotated[int, typer.Option(help="Of a best response.")] = ArenaSettings.population,
    generations: Annotated[
        int, typer.Option(help="Of a best response.")
    ] = ArenaSettings.generations,
    encoding: Annotated[str, typer.Option(help="Of a best response.")] = ArenaSettings.encoding,
    out: RunOut = None,
    seed: Seed = 0,
    threads: Threads = None,
    json: Json = False,
    *,
    rules: GivenRules,
) -> None:
    """Find an equilibrium among players, and how exploitable each is. It resumes."""
    checked, cores = rules.checked(preset), thread_count(threads)
    words = players or checked.game.arena_players
    named = {word: resolve(word, checked) for word in words}
    note_strangers(named, [checked])
    if schelling:
        if grow:
            raise InputError("--schelling adds no responses, and takes no --grow")
        run_schelling(Schelling(checked, named, episodes, seed), out, cores, json)
        return
    settings = ArenaSettings(
        checked, named, episodes, population, generations, encoding, grow, seed
    )
    record = settings.record()
    path = out or default_folder(f"arena-{preset}", record)
    with open_run(path, "arena", record, _OUTPUTS) as folder:
        notice(f"The arena in {path} takes {settings.total_episodes:,} episodes.")
        with progress_bar("Playing", settings.total_episodes) as advance:
            result = Tournament(settings, folder, cores, advance).play()

        from ...arena.page import arena_page

        write_json(folder.path / "arena.json", result)
        for number, played in enumerate(result["rounds"], 1):
            if isinstance(response := response_from(played["response"]), Strategy):
                response.save(folder.path / f"responses/response-{number}.json")
        write_atomically(folder.path / "arena.html", arena_page(result, settings, folder.versions))
    if json:
        print_json({**result, "out": str(path)})
        return
    print_table(COLUMNS, player_rows(result))
    print("", *sentences(result), f"See {path / 'arena.html'}", sep="\n")
