"""A base fitness for every point, in place of an NK landscape."""

import hashlib
import logging
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..aliases import ArrayLike, FilePath
from ..errors import InputError, flag, one_of, real_number, shown, whole_number
from ..files import write_atomically
from ..labels import is_labelled
from ..readers.landscapes.interactions import (
    MOST_K,
    InteractionMatrix,
    as_interactions,
    check_sizes,
)
from ..readers.landscapes.labelled import read_labelled
from ..readers.landscapes.options import MOST_LISTED_BITS, Options
from ..readers.landscapes.reading import read_landscape
from ..readers.landscapes.spelling import Spelling

NK_OF_PRESET: dict[str, dict[str, Any]] = {}  # filled by `rules`, which knows the games


class Landscape:
    """A fitness for each of the 2^n points, which the rule `landscape` plays in place of NK.

    Args:
        values: A flat array of 2^n values from 0 to 1, for n up to 24. Point x has `values[x]`, and
            NaN marks a missing point. A pandas Series is read by its index, which holds the points
            as numbers, bit strings or genotypes, or has a level for each bit. A pandas table is
            read as a CSV file would be.
        fill: The value of missing points, which are otherwise refused. It is applied last, so 0 is
            always the worst.
        rescale: With True, the lowest value becomes 0 and the highest 1. Otherwise values outside
            [0, 1] are refused.
        minimise: With True, lower values are better, and each value v becomes 1 − v.

    Attributes:
        reading: A line that says how the data was understood, and what was skipped.

    Example:
        >>> landscape = cmas_env.Landscape([10, 70, 40, 90], rescale=True)
        >>> landscape.values.tolist()
        [0.0, 0.75, 0.375, 1.0]
    """

    _spelling: Spelling | None = None

    def __init__(
        self,
        values: ArrayLike,
        fill: float | None = None,
        rescale: bool = False,
        *,
        minimise: bool = False,
    ) -> None:
        fill = _checked_options(fill, rescale, minimise)
        self.reading = f"an array of values; {'lower' if minimise else 'higher'} is better"
        if is_labelled(values):
            reading = read_labelled(values, fill is not None)
            values, self._spelling = reading.values, reading.spelling
            self.reading = reading.described(minimise)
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
        table = 1 - table if minimise else table
        # Adding zero turns −0 into 0, so that equal landscapes have equal bytes.
        self._values = np.where(missing, fill or 0, table).astype(np.float32) + np.float32(0)
        self._digest = hashlib.sha256(self._values.tobytes()).digest()

    @property
    def n(self) -> int:
        """The number of bits of a point."""
        return len(self._values).bit_length() - 1

    @property
    def values(self) -> NDArray[np.float32]:
        """The fitness of each point, as a read-only float32 array of length 2^n."""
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
        minimise: bool = False,
        wild_type: str | None = None,
        replicates: str | None = None,
        where: Mapping[str, Any] | None = None,
        sheet: str | None = None,
    ) -> "Landscape":
        """Read a landscape from a CSV file, an Excel workbook, a JSON file or a NumPy file.

        A table needs a column of fitness values, and either a column of bit strings or a column of
        0 and 1 for each bit. The result's `reading` says which columns were read. `fill`, `rescale`
        and `minimise` work as they do for an array.

        Args:
            path: The file.
            fitness: The column of values. Name it if it is neither called "fitness" nor the only
                other column of numbers.
            bits: The column of bit strings, or the columns of bits from the highest bit down.
            n: The number of bits, if no string in the file is that long.
            wild_type: The point, as the file spells it, that becomes point 0.
            replicates: "mean" or "median", to join several rows for the same point.
            where: Only the rows that match are read, as with `{"day": 3}`.
            sheet: The sheet to read, in a workbook that has several.
        """
        _checked_options(fill, rescale, minimise)
        options = Options(fitness, bits, n, wild_type, replicates, where, sheet)
        reading = read_landscape(path, options)
        try:
            landscape = cls(reading.values, fill, rescale, minimise=minimise)
        except InputError as error:
            raise InputError(f"{path} ({reading.columns}): {error}") from None
        filled = int(np.isnan(reading.values).sum())
        gaps = f"; {filled:,} missing points get {fill:g}, where 0 is the worst" if filled else ""
        landscape.reading, landscape._spelling = (
            reading.described(minimise) + gaps,
            reading.spelling,
        )
        return landscape

    def spell(self, point: int) -> str:
        """Return `point` as the file spells it, or as a bit string if there was no file."""
        number = whole_number("point", point, 0, len(self._values) - 1)
        return (self._spelling or Spelling.of_bits(self.n)).spell(number)

    @classmethod
    def from_nk(
        cls,
        n: int | None = None,
        k: int | None = None,
        landscape_seed: int = 0,
        interactions: FilePath | ArrayLike | None = None,
        *,
        preset: str | None = None,
    ) -> "Landscape":
        """Return the NK landscape that the rules of the same names fix, before any shock.

        Args:
            n: The number of bits, up to 24.
            k: The number of other bits that each bit interacts with. Without a preset, it is 3.
            landscape_seed: It fixes the landscape.
            interactions: "adjacent", "random", "blocks", or an n × n matrix or its file.
                A matrix sets n, and `k` then has no effect. Without a preset, it is "adjacent".
            preset: The task whose n, k and interactions apply where you give none. Name "classic"
                to get the landscape that `simulate` plays, since its interactions are "random".
        """
        usual: dict[str, Any] = {"n": None, "k": 3, "interactions": "adjacent"}
        if preset is not None:
            usual = NK_OF_PRESET[one_of("preset", preset, NK_OF_PRESET)]
        chosen = as_interactions(usual["interactions"] if interactions is None else interactions)
        if isinstance(chosen, InteractionMatrix):
            usual = {"n": len(chosen.reads), "k": 0}
        n, k = usual["n"] if n is None else n, usual["k"] if k is None else k
        n, k = (
            whole_number("with a landscape, n", n, 1, MOST_LISTED_BITS),
            whole_number("k", k, 0, MOST_K),
        )
        check_sizes(chosen, n, k)
        seed = whole_number("landscape_seed", landscape_seed, 0, 2**63 - 1)
        from ..core.nk import NkTables  # loads Numba

        return cls(NkTables(n, k, chosen).draw(seed).values())

    def save(self, path: FilePath) -> None:
        """Write the CSV file `path`, from which `load` reads back exactly the same values."""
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
        landscape = Landscape.load(source, n=n)
        logging.getLogger("cmas_env").info(f"{source}: {landscape.reading}.")
        return landscape
    return source if isinstance(source, Landscape) else Landscape(source)


def _checked_options(fill: float | None, rescale: bool, minimise: bool) -> float | None:
    flag("minimise", minimise)
    flag("rescale", rescale)
    return None if fill is None else real_number("fill", fill, 0, 1)


def _checked_array(values: ArrayLike) -> NDArray[np.float64]:
    try:
        array = np.asarray(values)
    except (TypeError, ValueError):
        array = np.asarray(None)
    if array.dtype.kind not in "biuf":
        raise InputError(f"a landscape is an array of numbers or a path, not {shown(values)}")
    if (
        array.ndim != 1
        or array.size.bit_count() != 1
        or not 2 <= array.size <= 1 << MOST_LISTED_BITS
    ):
        raise InputError(
            f"a landscape is a flat array of 2^n values, for n from 1 to {MOST_LISTED_BITS}, "
            f"not one of shape {array.shape}"
        )
    table = array.astype(np.float64)
    table[np.ma.getmask(values)] = np.nan
    return table


def _described(chosen: NDArray[np.bool_]) -> str:
    count, first = int(chosen.sum()), f"{chosen.argmax():0{len(chosen).bit_length() - 1}b}"
    which = f"({first}) is" if count == 1 else f"(the first is {first}) are"
    return f"{count:,} of {len(chosen):,} points {which}"
