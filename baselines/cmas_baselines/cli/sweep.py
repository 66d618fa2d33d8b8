"""`cmas evaluate` with several players, or with `--vary`."""

import contextlib
import dataclasses
from pathlib import Path
from typing import Any

from cmas_env import InputError
from cmas_env.errors import one_of, shown
from cmas_env.kit.keywords import KEYWORDS
from cmas_env.players.results import NOT_COMPARABLE
from cmas_env.threads import thread_count

from ..reports.tidy import Row, write_csv
from ..runs import episodes_done, open_workers, run_jobs
from ..runs.folder import default_folder, open_run
from ..sweep.grid import Sweep, Values
from .options import RULE_OPTIONS, GivenRules
from .output import print_json, print_table, progress_bar

_OUTPUTS = ("sweep.csv", "sweep.png")


def parse_vary(options: list[str], rules: GivenRules) -> dict[str, Values]:
    varied: dict[str, Values] = {}
    for option in options:
        word, _, listed = option.partition("=")
        name = one_of("rule", word.strip().lower().replace("-", "_"), KEYWORDS)
        texts = [text.strip() for text in listed.split(",") if text.strip()]
        if not texts:
            raise InputError(
                f"--vary takes a rule and its values, as in k=0,3,6, not {shown(option)}"
            )
        if name in varied:
            raise InputError(f"{name} is varied twice")
        varied[name] = {text: _value(name, text, rules) for text in texts}
    if "landscape" not in varied:
        rules.require_landscape()
    return varied


def run_sweep(
    sweep: Sweep, out: Path | None, scheduler: str | None, threads: int | None, json: bool
) -> None:
    # On this machine one process does, with threads, and a user's policy need not travel.
    matches = sweep.matches(1 if scheduler else thread_count(threads))
    left, folder = sum(match.episodes for match in matches), None
    with contextlib.ExitStack() as stack:
        workers = stack.enter_context(open_workers(1, scheduler))
        if out or sweep.varied:
            record = sweep.record()
            out = out or default_folder("sweep", record)
            folder = stack.enter_context(open_run(out, "evaluate", record, _OUTPUTS))
            left -= episodes_done((match.name for match in matches), folder)
        with progress_bar("Playing", left) as advance:
            if scheduler:
                results = run_jobs(matches, workers, folder, progress=advance)
            else:
                watched = [dataclasses.replace(match, progress=advance) for match in matches]
                results = run_jobs(watched, workers, folder)
        rows = sweep.rows(results)
        if folder:
            _write_files(sweep, rows, folder.path)
    if json:
        print_json({**sweep.conditions.to_json(), "rows": rows, "out": out and str(out)})
        return
    cells = (
        [
            *(row[name] for name in (*sweep.varied, "player")),
            "{mean:.4f} ± {sem:.4f}".format(**row),
            _standing(row),
        ]
        for row in rows
    )
    print(f"The score of one agent, in seat 0, {sweep.conditions}.\n")
    header = [*sweep.varied, "player", "score", "behind the best"]
    if len(sweep.players) == 1 and all(row["comparable"] for row in rows):
        header.pop()
    print_table(header, (line[: len(header)] for line in cells))
    if out:
        print(f"\nSaved as {out / 'sweep.csv'} and {out / 'sweep.png'}")


def _standing(row: Row) -> str:
    if not row["comparable"]:
        return NOT_COMPARABLE
    return "{behind:.4f} ± {behind_sem:.4f}".format(**row) if row["behind"] else "best"


def _write_files(sweep: Sweep, rows: list[Row], folder: Path) -> None:
    from ..reports.charts import save_figure
    from ..sweep.plot import sweep_figure

    write_csv(folder / "sweep.csv", rows, sweep.conditions.cells())
    save_figure(sweep_figure(sweep, rows), folder / "sweep.png")


def _value(name: str, text: str, rules: GivenRules) -> Any:
    if name == "landscape":
        return rules.read_landscape(text)
    if text.lower() == "none":
        return None
    kind = RULE_OPTIONS[name][0]
    if kind is bool:
        return one_of(f"value of {name}", text.lower(), ("true", "false")) == "true"
    try:
        return kind(text) if kind in (int, float, str) else tuple(map(float, text.split(":")))
    except ValueError:
        wanted = {int: "a whole number", float: "a number"}.get(kind, "a range such as 0.5:1")
        raise InputError(f"--vary {name}: {shown(text)} is not {wanted}") from None
