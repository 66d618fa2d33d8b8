"""`cmas simulate`."""

import itertools
from pathlib import Path
from typing import Annotated

import typer

from cmas_env import InputError
from cmas_env.errors import whole_number
from cmas_env.play.simulation import Simulation, too_many_rows
from cmas_env.play.summary import Summary
from cmas_env.players.lookup import find_player
from cmas_env.players.results import is_comparable, marked
from cmas_env.players.roster import resolve_all
from cmas_env.threads import thread_count

from ...runs.folder import default_folder, open_run
from ...runs.records import player_record, rules_record
from ...sweep.grid import games_of, settings_of
from ...sweep.histories import Histories
from ..caveats import note_strangers
from ..console import hold_notice
from ..options import GivenRules, Json, Preset, RunOut, Seed, Threads, with_rules
from ..output import print_json, print_table, progress_bar
from ..sweep import parse_vary

_OUTPUTS = ("summary.csv", "table.csv", "table.png")
EXAMPLES = """
cmas simulate local-search copy-best --vary k=1,4,7 --out runs/firms
cmas simulate my_firms.py:cautious --interactions blocks --k 4 --shock-every 25
cmas simulate copy-best --agents 100 --vary network=ring,full --episodes 1000 --summary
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
    summary: Annotated[
        bool, typer.Option("--summary", help="Write only the means for each step and player.")
    ] = False,
    out: RunOut = None,
    seed: Seed = 0,
    threads: Threads = None,
    json: Json = False,
    *,
    rules: GivenRules,
) -> None:
    """Write a table of what every seat did at every step, sum it up, and draw it."""
    varied = parse_vary(vary or [], rules)
    games, cores = games_of(preset, rules, varied), thread_count(threads)
    if (excess := too_many_rows(games, episodes)) and not summary:
        hold_notice(f"Only the summary is written, since {excess}.")
        summary = True
    if len(players) > (seats := min(game.agents for game in games)):
        raise InputError(f"{len(players)} players need as many seats, but agents is {seats}")
    named = {word: find_player(word, games[0]) for word in players}
    note_strangers(named, games)
    seatings = [list(itertools.islice(itertools.cycle(players), game.agents)) for game in games]
    seated = [resolve_all(list(named.values()), game) for game in games]
    seated_by_word = [dict(zip(named, each, strict=True)) for each in seated]
    simulations = [
        Simulation([found[word] for word in words], game, words)
        for game, words, found in zip(games, seatings, seated_by_word, strict=True)
    ]
    record = {
        "players": [[word, player_record(named[word], games[0])] for word in players],
        "episodes": episodes,
        "seed": whole_number("seed", seed, 0),
        "vary": [[name, *values] for name, values in varied.items()],
        "rules": {str(at): rules_record(game) for at, game in enumerate(games)},
    }
    path = out or default_folder("simulate", record)
    with open_run(path, "simulate", record, _OUTPUTS) as folder:
        _check_own(folder.path / "summary.csv")
        summaries, tables = [], []
        with progress_bar("Playing", episodes * len(games)) as advance:
            for each in simulations:
                if summary:
                    summaries.append(each.summary(episodes, seed, cores, advance))
                else:
                    summaries.append(Summary(each.names))
                    tables.append(each.table(episodes, seed, cores, advance, summaries[-1]))
        unfair = [
            {word for word, player in found.items() if not is_comparable(player, game)}
            for game, found in zip(games, seated_by_word, strict=True)
        ]
        histories = Histories(settings_of(varied), games, summaries, tables, unfair)
        histories.write_summary(folder.path / "summary.csv")
        if tables:
            with progress_bar("Writing", histories.size) as advance:
                histories.write_table(folder.path / "table.csv", advance)
        from ...reports.charts import save_figure
        from ...sweep.histories_plot import histories_figure

        save_figure(histories_figure(histories), folder.path / "table.png")
    rows = histories.overview()
    if json:
        sizes = {"rows": rows, "table_rows": histories.size}
        print_json({**histories.conditions.to_json(), **sizes, "out": str(path)})
        return
    for row in rows:
        row["player"] = marked(row["player"], row.pop("comparable"))
    print(f"All seats {histories.conditions}.\n")
    print_table([name.replace("_", " ") for name in rows[0]], [list(row.values()) for row in rows])
    table = "" if summary else f"{histories.size:,} rows as {path / 'table.csv'}, "
    print(f"\nSaved {table}the summary as {path / 'summary.csv'}, and {path / 'table.png'}")


def _check_own(summary: Path) -> None:
    """A folder from version 0.3 may hold a user's own file of this name."""
    if summary.exists():
        with summary.open("rb") as file:
            if b"performance_sem" not in file.readline():
                raise InputError(f"{summary} is not this run's summary; move it, or rename it")
