"""The paper's table strategies."""

import math
import numbers
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...aliases import ArrayLike, FilePath
from ...errors import InputError, shown, whole_number
from ...files import JsonKind, read_json, write_json_by_rows
from ...kit.game import BuiltIn
from ...kit.spaces import Store
from ...labels import by_labels
from ...readers.cells import number_in
from .spaces import PLAIN_ACTIONS, Search, checked_observations, s1_states

FORMAT = 1
S1_STATES = ("low-low", "low-high", "high-low", "high-high")
S2_STATES = ("low", "high")
_ROUNDING = 0.005 + 1e-9  # of one cell that was typed with two decimals


class Strategy(BuiltIn):
    """A player of sparse and dense in the paper's form: two tables of probabilities.

    The first table chooses how to search, and the second whether to share a new point. Each row
    sums to 1. A point is high if its fitness is at least the rule `threshold`, and otherwise low.

    Args:
        s1: A 4 × 4 table. Its rows say whether the best public and the best private point are
            low-low, low-high, high-low or high-high. Its columns are those of `Search`.
        s2: A 2 × 2 table. Its rows are for a low and a high new point. Its columns are the chances
            to share it and to hide it.

    Example:
        This strategy always explores from its private memory, and shares only low points.

        >>> strategy = cmas_env.Strategy(s1=[[0, 0, 0, 1]] * 4, s2=[[1, 0], [0, 1]])
        >>> result = cmas_env.evaluate(strategy, "dense", episodes=20)
    """

    def __init__(self, s1: ArrayLike, s2: ArrayLike) -> None:
        self._s1 = _checked_table("s1", s1, S1_STATES)
        self._s2 = _checked_table("s2", s2, S2_STATES)

    @classmethod
    def _unchecked(cls, s1: ArrayLike, s2: ArrayLike) -> "Strategy":
        """For an optimiser's rows, which sum to 1 already, and whose checks would slow it down."""
        strategy = cls.__new__(cls)
        strategy._s1, strategy._s2 = np.array(s1, float), np.array(s2, float)
        return strategy

    @property
    def s1(self) -> NDArray[np.float64]:
        """The table that chooses the search, as a read-only array of shape (4, 4)."""
        return _read_only(self._s1)

    @property
    def s2(self) -> NDArray[np.float64]:
        """The table that chooses to share or to hide, as a read-only array of shape (2, 2)."""
        return _read_only(self._s2)

    def policy(self, seed: int | None = None) -> Callable[[ArrayLike], NDArray[np.int64]]:
        """Return a function from observations of shape (…, 13) to actions drawn from the tables.

        `seed` fixes its draws. If the rows of `s2` differ, the environment needs
        `conditional_store=True`.
        """
        return _TablePolicy(self, None if seed is None else whole_number("seed", seed, 0))

    def save(self, path: FilePath) -> None:
        """Write the strategy to the JSON file `path`."""
        tables = {"s1": self._s1.tolist(), "s2": self._s2.tolist()}
        write_json_by_rows(path, {"format": FORMAT, **tables})

    @classmethod
    def load(cls, path: FilePath) -> "Strategy":
        """Read a strategy from the JSON file `path`."""
        loaded = read_json(path, STRATEGY_FILE)
        return cls(loaded._s1, loaded._s2)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Strategy):
            return NotImplemented
        return np.array_equal(self._s1, other._s1) and np.array_equal(self._s2, other._s2)

    def __hash__(self) -> int:
        return hash((*self._s1.flat, *self._s2.flat))

    def __repr__(self) -> str:
        return f"Strategy(s1={self._s1.tolist()}, s2={self._s2.tolist()})"

    def _repr_png_(self) -> bytes:
        from ...drawing.pies import notebook_picture  # loads matplotlib

        return notebook_picture([*self._s1, *self._s2])


class _TablePolicy:
    def __init__(self, strategy: Strategy, seed: int | None) -> None:
        self._s1_bars = np.cumsum(strategy.s1, axis=1)[:, :3]
        self._public_if_low, self._public_if_high = strategy.s2[:, 0]
        self._random = np.random.default_rng(seed)

    def __call__(self, observations: ArrayLike) -> Any:
        batch = checked_observations(observations)
        states = s1_states(batch)
        first, second = self._random.random((2, *states.shape))
        search = (np.expand_dims(first, -1) >= self._s1_bars[states]).sum(axis=-1)
        if_low, if_high = second >= self._public_if_low, second >= self._public_if_high
        return 2 * search + if_high + PLAIN_ACTIONS * (if_low != if_high)


def _from_json(content: dict[str, Any]) -> Strategy:
    for table in ("s1", "s2"):
        if table not in content:
            raise InputError(f'a strategy needs "{table}"; found {shown(list(content))}')
    return Strategy(_unquoted(content["s1"]), _unquoted(content["s2"]))


STRATEGY_FILE = JsonKind("a strategy", "s1", FORMAT, 1 << 20, _from_json)


def _unquoted(value: Any, depth: int = 2) -> Any:
    """Numbers that were saved as text, such as "0,25" or "25%", as numbers."""
    if isinstance(value, list) and depth:
        return [_unquoted(member, depth - 1) for member in value]
    number = number_in(value) if isinstance(value, str) else None
    return value if number is None or math.isnan(number) else number


def _read_only(table: NDArray[np.float64]) -> NDArray[np.float64]:
    view = table.view()
    view.flags.writeable = False
    return view


def _checked_table(name: str, rows: Any, states: tuple[str, ...]) -> NDArray[np.float64]:
    size = len(states)
    rows = by_labels(rows, name, states, list(Search if states == S1_STATES else Store))
    try:
        cells = np.array(rows, dtype=object)
    except ValueError:
        cells = np.array(None)
    if cells.shape != (size, size):
        raise InputError(f"{name} must have {size} rows of {size} numbers, not {shown(rows)}")
    table = np.empty((size, size))
    for index, row in enumerate(cells):
        where = f"{name} row {index + 1} ({states[index]})"
        for cell in row:
            is_number = isinstance(cell, numbers.Real) and not isinstance(cell, bool)
            if not (is_number and 0 <= cell <= 1 + 1e-6):
                raise InputError(f"{where} holds {shown(cell)}, which is no number from 0 to 1")
        table[index] = row
        total = table[index].sum()
        rounded = size if total < 1 else np.count_nonzero(row)  # a 0 was not rounded up
        if abs(total - 1) > _ROUNDING * rounded:
            raise InputError(f"{where} sums to {total:.6g}, not 1")
        if abs(total - 1) > 1e-12:  # a row that is already scaled must load as it was saved
            table[index] /= total
    return table
