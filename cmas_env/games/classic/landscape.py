"""What a firm sees if it looks at the landscape. Nothing is worked out until it does."""

import functools
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ...aliases import FloatArray
from ...errors import InputError, shown
from ...kit.keywords import RuleValues
from ...readers.landscapes.options import MOST_LISTED_BITS

Point = int | np.integer[Any]
Points = NDArray[np.integer[Any]] | list[Any] | tuple[Any, ...] | range
_MOST_PEAKS = 4096  # kept at a time, which is more than a batch has episodes


class Lookout:
    """The landscapes of one player's episodes. They share one set of tables, drawn as needed."""

    def __init__(self, rules: RuleValues) -> None:
        self.rules, self.has_looked = rules, False
        self._drawn: tuple[int, int] | None = None
        self._peaks: dict[tuple[int, int], tuple[int, float]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Lookout, (self.rules,), {"has_looked": self.has_looked}

    def landscape(self, seed: int | None, step: int) -> "FirmLandscape":
        if seed is None:
            raise InputError("firm.landscape needs the episode, which only a game can tell a firm")
        self.has_looked, rules = True, self.rules
        if rules.landscape is not None or rules.landscape_seed is not None:
            seed = rules.landscape_seed or 0
        return FirmLandscape(self, (seed, step // rules.shock_every if rules.shock_every else 0))

    @functools.cached_property
    def _tables(self) -> Any:
        from ...core.nk import NkTables  # loads Numba

        return NkTables(self.rules.n, self.rules.k, self.rules.interactions, self.rules.shocked)

    def tables(self, which: tuple[int, int], wanted: str) -> Any:
        """`which` is a seed and a number of shocks."""
        if self.rules.landscape is not None:
            raise InputError(f"a landscape that is given as a table of values has no {wanted}")
        if which != self._drawn:
            self._tables.draw(*which)
            self._drawn = which
        return self._tables

    def peak(self, which: tuple[int, int]) -> tuple[int, float]:
        if which not in self._peaks:
            if self.rules.n > MOST_LISTED_BITS:
                raise InputError(
                    f"top and best_point need every point's fitness, so n is at most "
                    f"{MOST_LISTED_BITS} for them, not {self.rules.n}"
                )
            if len(self._peaks) == _MOST_PEAKS:
                self._peaks.clear()
            given = self.rules.landscape
            values = self.tables(which, "top").values() if given is None else given.values
            self._peaks[which] = int(values.argmax()), float(values.max())
        return self._peaks[which]


class FirmLandscape:
    """What `Firm.landscape` holds: the episode's landscape after any shock, and before any visit.

    Looking takes no step and leaves no visit. So the scores of a firm that looked are marked as
    not comparable. An object that you keep stays as it is, whatever shocks follow. The game makes
    it, from its player's `lookout` and from `which` landscape the episode has.
    """

    __slots__ = ("_lookout", "_which")

    def __init__(self, lookout: Lookout, which: tuple[int, int]) -> None:
        self._lookout, self._which = lookout, which

    @overload
    def fitness(self, point: Point) -> float: ...
    @overload
    def fitness(self, point: Points) -> FloatArray: ...
    def fitness(self, point: Point | Points) -> float | FloatArray:
        """Return a point's base fitness.

        Args:
            point: One point, or an array of points, for which an array is returned.
        """
        points, given = self._checked(point), self._lookout.rules.landscape
        if given is None:
            values = self._lookout.tables(self._which, "fitness").fitness(points.ravel())
        else:
            values = given.values[points.ravel()]
        return values.astype(float).reshape(points.shape) if points.ndim else values.item()  # type: ignore[no-any-return]

    def contributions(self, point: Point | Points) -> FloatArray:
        """Return what each of the n bits contributes at a point, from bit 0 up.

        Their mean is the fitness, before that is rounded to single precision.

        Args:
            point: One point, or an array of points. The contributions then lie along a last axis.
        """
        points, tables = self._checked(point), self._lookout.tables(self._which, "contributions")
        return np.reshape(tables.contributions(points.ravel()), (*points.shape, tables.n))

    @property
    def interactions(self) -> NDArray[np.int64]:
        """An n × n matrix, with 1 where the row's contribution depends on the column's bit."""
        return np.asarray(self._lookout.tables(self._which, "interactions").reads(), np.int64)

    @property
    def top(self) -> float:
        """The highest base fitness. It is known up to n = 24."""
        return self._lookout.peak(self._which)[1]

    @property
    def best_point(self) -> int:
        """The point that has the fitness `top`, or the lowest such point."""
        return self._lookout.peak(self._which)[0]

    def _checked(self, point: Any) -> NDArray[np.int64]:
        n = self._lookout.rules.n
        if type(point) is int and not point >> n:
            return np.array(point, np.int64)
        try:
            points = np.asarray(point)
        except ValueError:  # its rows differ in length
            points = np.array(None)
        if points.size and (points.dtype.kind not in "iu" or (points.astype(np.int64) >> n).any()):
            raise InputError(f"a point is a whole number from 0 to 2^{n} − 1, not {shown(point)}")
        return points.astype(np.int64)
