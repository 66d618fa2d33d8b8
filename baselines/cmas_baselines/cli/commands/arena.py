"""`cmas arena`."""

from typing import Annotated

import typer

from cmas_env import Strategy
from cmas_env.files import write_atomically, write_json
from cmas_env.game.players import PAPER_PLAYERS, resolve
from cmas_env.threads import thread_count

from ...arena.settings import Settings
from ...arena.summary import COLUMNS, player_rows, sentences
from ...arena.tournament import Tournament
from ...players.lookup import find_player
from ...pretrained import BUNDLED
from ...runs.folder import default_folder, open_run
from ..options import GivenRules, Json, Preset, RunOut, Seed, Threads, with_rules
from ..output import notice, print_json, print_table, progress_bar

_OUTPUTS = ("arena.json", "arena.html", "responses")


@with_rules
def arena(
    players: Annotated[
        list[str] | None, typer.Argument(help="Default: all built-in and bundled players.")
    ] = None,
    preset: Preset = "sparse",
    grow: Annotated[int, typer.Option(help="Rounds that each add a best response.")] = 0,
    episodes: Annotated[
        int, typer.Option(help="For a player against a field. Other counts follow from it.")
    ] = Settings.episodes,
    population: Annotated[int, typer.Option(help="Of a best response.")] = Settings.population,
    generations: Annotated[int, typer.Option(help="Of a best response.")] = Settings.generations,
    encoding: Annotated[str, typer.Option(help="Of a best response.")] = Settings.encoding,
    out: RunOut = None,
    seed: Seed = 0,
    threads: Threads = None,
    json: Json = False,
    *,
    rules: GivenRules,
) -> None:
    """Find an equilibrium among players, and how exploitable each is. It resumes."""
    checked, cores = rules.checked(preset), thread_count(threads)
    named = {
        word: resolve(find_player(word, preset)) for word in players or (*PAPER_PLAYERS, *BUNDLED)
    }
    settings = Settings(checked, named, episodes, population, generations, encoding, grow, seed)
    path = out or default_folder(f"arena-{preset}", settings.record())
    with open_run(path, "arena", settings.record(), _OUTPUTS) as folder:
        notice(f"The arena in {path} takes {settings.total_episodes:,} episodes.")
        with progress_bar("Playing", settings.total_episodes) as advance:
            result = Tournament(settings, folder, cores, advance).play()

        from ...arena.page import arena_page

        write_json(folder.path / "arena.json", result)
        for number, played in enumerate(result["rounds"], 1):
            Strategy(**played["response"]).save(folder.path / f"responses/response-{number}.json")
        write_atomically(folder.path / "arena.html", arena_page(result, settings, folder.versions))
    if json:
        print_json({**result, "out": str(path)})
        return
    print_table(COLUMNS, player_rows(result))
    print("", *sentences(result), f"See {path / 'arena.html'}", sep="\n")
