"""The tables of `cmas simulate`, one for each setting: their CSV file, and curves over time."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cmas_env.aliases import FilePath
from cmas_env.files import write_atomically
from cmas_env.play.simulation import Table
from cmas_env.players.results import Conditions
from cmas_env.rules import Rules

from ..reports.tidy import Row, csv_cell
from ..scoring.statistics import mean_of

_ROWS_AT_ONCE = 100_000


class Curves(NamedTuple):
    """(episodes, steps), over the seats of one player."""

    reward: NDArray[np.float64]
    over_top: NDArray[np.float64]  # NaN where the top is not known
    distinct_points: NDArray[np.int64]


@dataclass(frozen=True)
class Histories:
    settings: list[dict[str, str]]
    games: list[Rules]
    tables: list[Table]
    unfair: list[set[str]]  # by setting: the players whose scores are not comparable

    @property
    def conditions(self) -> Conditions:
        return Conditions.of(self.games[0], varied=self.settings[0])

    @property
    def size(self) -> int:
        return sum(len(table["step"]) for table in self.tables)

    def curves(self, at: int) -> dict[str, Curves]:
        """By player, in one setting."""
        shape = -1, self.games[at].steps, self.games[at].agents
        table = {name: column.reshape(shape) for name, column in self.tables[at].items()}
        names, curves = table["player"][0, 0], {}
        for name in dict.fromkeys(names):
            reward = table["reward"][..., names == name].mean(axis=2)
            points = np.sort(table["point"][..., names == name])
            distinct = 1 + (points[..., 1:] != points[..., :-1]).sum(axis=2)
            with np.errstate(invalid="ignore"):
                curves[name] = Curves(reward, reward / table["top"][..., 0], distinct)
        return curves

    def summary(self) -> list[Row]:
        return [
            {
                **setting,
                "player": name,
                **mean_of(curves.reward.mean(axis=1))._asdict(),
                "last_reward_over_top": float(curves.over_top[:, -1].mean()),
                "last_distinct_points": float(curves.distinct_points[:, -1].mean()),
                "comparable": name not in self.unfair[at],
            }
            for at, setting in enumerate(self.settings)
            for name, curves in self.curves(at).items()
        ]

    def write_csv(self, path: FilePath, progress: Callable[[int], None]) -> None:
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
