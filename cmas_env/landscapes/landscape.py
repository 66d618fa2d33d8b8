"""A base fitness for every point, in place of an NK landscape."""

import hashlib
import os
from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, flag, real_number, shown, whole_number
from ..files import FilePath, write_atomically
from .rows import MOST_BITS, read_values


class Landscape:
    """2^n values from 0 to 1, for n up to 24. Point x has `values[x]`, kept as a float32.

    NaN marks a missing point, which takes the value of `fill`. `rescale` first maps the lowest
    value to 0 and the highest to 1. Without them, such values are refused.
    """

    _list_nk: ClassVar[Callable[[int, int, int], ArrayLike]]  # `cmas_env/__init__.py` supplies it

    def __init__(self, values: ArrayLike, fill: float | None = None, rescale: bool = False) -> None:
        fill = _checked_options(fill, rescale)
        table = _checked_array(values)
        missing = np.isnan(table)
        if missing.all():
            raise InputError("the landscape has no values")
        if missing.any() and fill is None:
            raise InputError(
                f"{_described(missing)} missing; give them a value with fill= or --fill"
            )
        if np.isinf(table).any():
            raise InputError(f"{_described(np.isinf(table))} infinite")
        low, high = np.nanmin(table), np.nanmax(table)
        if rescale:
            if low == high:
                raise InputError(f"every value is {low:g}, so there is no range to rescale")
            table = (table / 2 - low / 2) / (high / 2 - low / 2)  # halves cannot overflow
        elif low < 0 or high > 1:
            raise InputError(
                f"{_described((table < 0) | (table > 1))} outside [0, 1], where values run from "
                f"{low:g} to {high:g}; map them into it with rescale=True or --rescale"
            )
        # Adding zero turns −0 into 0, so that equal landscapes have equal bytes.
        self._values = np.where(missing, fill or 0, table).astype(np.float32) + np.float32(0)
        self._digest = hashlib.sha256(self._values.tobytes()).digest()

    @property
    def n(self) -> int:
        return len(self._values).bit_length() - 1

    @property
    def values(self) -> NDArray[np.float32]:
        view = self._values.view()
        view.flags.writeable = False
        return view

    @classmethod
    def load(
        cls,
        path: FilePath,
        *,
        fitness: str | None = None,
        bits: str | Sequence[str] | None = None,
        n: int | None = None,
        fill: float | None = None,
        rescale: bool = False,
    ) -> "Landscape":
        """Read a CSV file as a spreadsheet saves it.

        `fitness` names the column of values. `bits` names the column of bit strings, or the 0/1
        columns from the highest bit down. `n` is needed only if every string lost a leading zero.
        """
        _checked_options(fill, rescale)
        names = [bits] if isinstance(bits, str) else bits
        length = None if n is None else whole_number("with a landscape, n", n, 1, MOST_BITS)
        values, columns = read_values(path, fitness, names, length)
        try:
            return cls(values, fill, rescale)
        except InputError as error:
            raise InputError(f"{path} ({columns}): {error}") from None

    @classmethod
    def from_nk(cls, n: int, k: int = 3, landscape_seed: int = 0) -> "Landscape":
        """The landscape that these rules fix."""
        n = whole_number("with a landscape, n", n, 1, MOST_BITS)
        return cls(Landscape._list_nk(n, k, whole_number("landscape_seed", landscape_seed, 0)))

    def save(self, path: FilePath) -> None:
        """Nine digits bring every float32 back exactly."""
        form = f"{{:0{self.n}b}},{{:.9g}}\n".format
        rows = map(form, range(len(self._values)), self._values.tolist())
        write_atomically(path, "bits,fitness\n" + "".join(rows))

    def __eq__(self, other: object) -> bool:
        return self._digest == other._digest if isinstance(other, Landscape) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._digest)

    def __repr__(self) -> str:
        return f"Landscape(n={self.n})"


def as_landscape(source: Any, n: int | None = None) -> Landscape:
    """What the keyword `landscape` accepts: a `Landscape`, a path or an array."""
    if isinstance(source, str | os.PathLike):
        return Landscape.load(source, n=n)
    return source if isinstance(source, Landscape) else Landscape(source)


def _checked_options(fill: float | None, rescale: bool) -> float | None:
    flag("rescale", rescale)
    return None if fill is None else real_number("fill", fill, 0, 1)


def _checked_array(values: ArrayLike) -> NDArray[np.float64]:
    try:
        array = np.asarray(values)
    except (TypeError, ValueError):
        array = np.asarray(None)
    if array.dtype.kind not in "biuf":
        raise InputError(f"a landscape is an array of numbers or a path, not {shown(values)}")
    if array.ndim != 1 or array.size.bit_count() != 1 or not 2 <= array.size <= 1 << MOST_BITS:
        raise InputError(
            f"a landscape is a flat array of 2^n values, for n from 1 to {MOST_BITS}, "
            f"not one of shape {array.shape}"
        )
    table = array.astype(np.float64)
    table[np.ma.getmask(values)] = np.nan
    return table


def _described(chosen: NDArray[np.bool_]) -> str:
    count, first = int(chosen.sum()), f"{chosen.argmax():0{len(chosen).bit_length() - 1}b}"
    which = f"({first}) is" if count == 1 else f"(the first is {first}) are"
    return f"{count:,} of {len(chosen):,} points {which}"
