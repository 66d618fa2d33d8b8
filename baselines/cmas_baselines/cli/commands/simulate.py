"""`cmas simulate`."""

import itertools
from typing import Annotated

import typer

from cmas_env import InputError
from cmas_env.errors import whole_number
from cmas_env.play.simulation import check_rows, simulated
from cmas_env.players.lookup import find_player
from cmas_env.players.results import is_comparable, marked
from cmas_env.players.roster import make_roster
from cmas_env.threads import thread_count

from ...runs.folder import default_folder, open_run
from ...runs.records import player_record, rules_record
from ...sweep.grid import games_of, settings_of
from ...sweep.histories import Histories
from ..caveats import note_strangers
from ..options import GivenRules, Json, Preset, RunOut, Seed, Threads, with_rules
from ..output import print_json, print_table, progress_bar
from ..sweep import parse_vary

_OUTPUTS = ("table.csv", "table.png")
EXAMPLES = """
cmas simulate local-search copy-best --vary k=1,4,7 --out runs/firms
cmas simulate my_firms.py:cautious --interactions blocks --k 4 --shock-every 25
"""


@with_rules
def simulate(
    players: Annotated[
        list[str], typer.Argument(help="They take the seats in turn, until all are filled.")
    ],
    preset: Preset = "classic",
    episodes: Annotated[int, typer.Option(help="For each setting.")] = 100,
    vary: Annotated[
        list[str] | None, typer.Option(help="A rule and its values, as in k=0,3,6. Repeatable.")
    ] = None,
    out: RunOut = None,
    seed: Seed = 0,
    threads: Threads = None,
    json: Json = False,
    *,
    rules: GivenRules,
) -> None:
    """Write a table of what every seat did at every step, and draw it."""
    varied = parse_vary(vary or [], rules)
    games, cores = games_of(preset, rules, varied), thread_count(threads)
    check_rows(games, episodes)
    if len(players) > (seats := min(game.agents for game in games)):
        raise InputError(f"{len(players)} players need as many seats, but agents is {seats}")
    named = {word: find_player(word, games[0]) for word in players}
    note_strangers(named, games)
    seatings = [list(itertools.islice(itertools.cycle(players), game.agents)) for game in games]
    for game, words in zip(games, seatings, strict=True):
        make_roster([named[word] for word in words], game, first=0)
    record = {
        "players": [[word, player_record(named[word], games[0])] for word in players],
        "episodes": episodes,
        "seed": whole_number("seed", seed, 0),
        "vary": [[name, *values] for name, values in varied.items()],
        "rules": {str(at): rules_record(game) for at, game in enumerate(games)},
    }
    path = out or default_folder("simulate", record)
    with open_run(path, "simulate", record, _OUTPUTS) as folder:
        with progress_bar("Playing", episodes * len(games)) as advance:
            tables = [
                simulated([named[w] for w in words], game, episodes, seed, cores, advance, words)
                for game, words in zip(games, seatings, strict=True)
            ]
        unfair = [{w for w in named if not is_comparable(named[w], game)} for game in games]
        histories = Histories(settings_of(varied), games, tables, unfair)
        with progress_bar("Writing", histories.size) as advance:
            histories.write_csv(folder.path / "table.csv", advance)
        from ...reports.charts import save_figure
        from ...sweep.histories_plot import histories_figure

        save_figure(histories_figure(histories), folder.path / "table.png")
    rows = histories.summary()
    if json:
        sizes = {"rows": rows, "table_rows": histories.size}
        print_json({**histories.conditions.to_json(), **sizes, "out": str(path)})
        return
    for row in rows:
        row["player"] = marked(row["player"], row.pop("comparable"))
    print(f"All seats {histories.conditions}.\n")
    print_table([name.replace("_", " ") for name in rows[0]], [list(row.values()) for row in rows])
    print(f"\nSaved {histories.size:,} rows as {path / 'table.csv'}, and {path / 'table.png'}")
