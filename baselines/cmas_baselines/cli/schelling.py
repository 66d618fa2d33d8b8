"""`cmas arena --schelling`."""

from pathlib import Path

from cmas_env.players.results import marked

from ..arena.schelling import Schelling
from ..reports.tidy import where, write_csv
from ..runs.folder import default_folder, open_run
from .output import print_json, print_table, progress_bar

_OUTPUTS = ("schelling.csv", "schelling.png")


def run_schelling(diagram: Schelling, out: Path | None, threads: int, json: bool) -> None:
    from ..arena.schelling_plot import schelling_figure
    from ..reports.charts import save_figure

    record = diagram.record()
    path = out or default_folder("schelling", record)
    with open_run(path, "arena --schelling", record, _OUTPUTS) as folder:
        with progress_bar("Playing", len(diagram.mixes) * diagram.episodes) as advance:
            rows = diagram.play(folder, threads, advance)
        write_csv(folder.path / "schelling.csv", rows, diagram.conditions.cells())
        save_figure(schelling_figure(diagram, rows), folder.path / "schelling.png")
    if json:
        print_json({**diagram.conditions.to_json(), "rows": rows, "out": str(path)})
        return

    def cell(mix: int, name: str) -> str:
        found = where(rows, first_seats=mix, player=name)
        return "{mean:.4f} ± {sem:.4f}".format(**found[0]) if found else ""

    names = list(diagram.players)
    lines = [[mix, *(cell(mix, name) for name in names)] for mix in diagram.mixes]
    print(f"Two players share the seats {diagram.conditions}.\n")
    labels = {row["player"]: marked(row["player"], row["comparable"]) for row in rows}
    print_table([f"seats of {names[0]}", *(labels[name] for name in names)], lines)
    print(f"\nSaved as {path / 'schelling.csv'} and {path / 'schelling.png'}")
