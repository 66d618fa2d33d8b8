"""The tables and summaries of `cmas simulate`, one for each setting, and their CSV files."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from cmas_env.aliases import FilePath
from cmas_env.files import write_atomically
from cmas_env.play.summary import Summary, Table
from cmas_env.players.results import Conditions
from cmas_env.rules import Rules

from ..reports.tidy import Row, csv_cell, write_csv

_ROWS_AT_ONCE = 100_000


@dataclass(frozen=True)
class Histories:
    settings: list[dict[str, str]]
    games: list[Rules]
    summaries: list[Summary]
    tables: list[Table]  # or none
    unfair: list[set[str]]  # by setting: the players whose scores are not comparable

    @property
    def conditions(self) -> Conditions:
        return Conditions.of(self.games[0], varied=self.settings[0])

    @property
    def size(self) -> int:
        return sum(len(table["step"]) for table in self.tables)

    def overview(self) -> list[Row]:
        """A row for each setting and player."""
        return [
            {
                **setting,
                "player": name,
                "mean": float(summary.scores[name].mean),
                "sem": float(summary.scores[name].sem),
                "last_reward_over_top": float(curves.mean[1, -1]),
                "last_distinct_points": float(curves.mean[2, -1]),
                "comparable": name not in unfair,
            }
            for setting, summary, unfair in self._by_setting()
            for name, curves in summary.curves.items()
        ]

    def write_summary(self, path: FilePath) -> None:
        write_csv(path, self._summary_rows(), self.conditions.cells())

    def _summary_rows(self) -> Iterator[Row]:
        for setting, summary, unfair in self._by_setting():
            table = summary.table()
            for cells in zip(*(column.tolist() for column in table.values()), strict=True):
                row = dict(zip(table, cells, strict=True))
                yield setting | row | {"comparable": row["player"] not in unfair}

    def _by_setting(self) -> Iterator[tuple[Row, Summary, set[str]]]:
        return zip(self.settings, self.summaries, self.unfair, strict=True)

    def write_table(self, path: FilePath, progress: Callable[[int], None]) -> None:
        write_atomically(path, self._pieces(progress))

    def _pieces(self, progress: Callable[[int], None]) -> Iterator[bytes]:
        about = self.conditions.cells()
        yield _lines([[*self.settings[0], *self.tables[0], *about]])
        for setting, table in zip(self.settings, self.tables, strict=True):
            for first in range(0, len(table["step"]), _ROWS_AT_ONCE):
                columns = [_cells(each[first : first + _ROWS_AT_ONCE]) for each in table.values()]
                values = [[csv_cell(value)] * len(columns[0]) for value in setting.values()]
                last = [[csv_cell(value)] * len(columns[0]) for value in about.values()]
                yield _lines(zip(*values, *columns, *last, strict=True))
                progress(len(columns[0]))


def _cells(column: NDArray[Any]) -> list[Any]:
    """Values repeat often, so each is spelled once."""
    values = column.tolist()
    if column.dtype.kind not in "fO":
        return list(values)
    spelled = {value: csv_cell(value) for value in set(values) if value == value}
    return list(map(spelled.get, values))


def _lines(rows: Iterable[Iterable[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()
