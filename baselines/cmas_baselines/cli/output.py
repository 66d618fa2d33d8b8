"""What commands print: results on standard output, and progress on standard error."""

import contextlib
import json
import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from rich import box, progress
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from cmas_env.games.paper.spaces import Search
from cmas_env.games.paper.strategy import S1_STATES, S2_STATES, Strategy
from cmas_env.kit.spaces import Store

from .console import release_notices


@contextlib.contextmanager
def progress_bar(label: str, total: float) -> Iterator[Callable[[float], None]]:
    """A function that advances a bar with the time left, which shows on a terminal only."""
    release_notices()
    console = Console(stderr=True)
    if not console.is_terminal:  # old rich prints an empty line for a disabled bar
        yield lambda done: None
        return
    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        progress.TextColumn("left"),
    )
    with progress.Progress(
        *columns,
        console=console,
        transient=True,
        redirect_stdout=False,
        speed_estimate_period=600,
    ) as bar:
        task = bar.add_task(label, total=total)
        yield lambda done: bar.advance(task, done)


def print_json(content: dict[str, Any]) -> None:
    """Numbers that JSON lacks, such as one episode's standard error, become null."""
    print(json.dumps(_finite(content), allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    table = Table(*(Column(Text(name)) for name in header), box=box.SIMPLE_HEAD, show_edge=False)
    for row in rows:
        table.add_row(
            *(Text(f"{cell:.4f}" if isinstance(cell, float) else str(cell)) for cell in row)
        )
    Console(width=None if sys.stdout.isatty() else 400).print(table)


def print_strategy(strategy: Strategy) -> None:
    def print_one(corner: str, states: Sequence[str], choices: Any, table: Any) -> None:
        header = [corner, *(choice.name.lower().replace("_", " ") for choice in choices)]
        print_table(header, ([state, *row] for state, row in zip(states, table, strict=True)))

    print_one("public-private", S1_STATES, Search, strategy.s1)
    print()
    print_one("new point", S2_STATES, Store, strategy.s2)


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(member) for key, member in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(member) for member in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
