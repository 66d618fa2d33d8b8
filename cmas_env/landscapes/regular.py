"""Reading regular lines a column at a time, which keeps a million of them within seconds."""

import itertools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .cells import bits_in
from .columns import Columns
from .sheet import Sheet


class Stretch(NamedTuple):
    places: NDArray[np.int64]  # of the lines that are not empty
    points: NDArray[np.int64]
    values: NDArray[np.float64]


class _Spellings(dict[str, str]):
    """The bit that a cell spells, worked out once for each spelling."""

    def __missing__(self, cell: str) -> str:
        bits = bits_in(cell)
        if bits is None or len(bits) > 1:
            raise ValueError(cell)
        return self.setdefault(cell, bits)


def read_regular(
    lines: list[str], sheet: Sheet, columns: Columns, most_bits: int, decimal_marks: set[str]
) -> Stretch | None:
    """None if the lines hold anything odd or new, such as a longer point or another decimal mark.

    They are then read row by row, which knows every form and reports faults.
    """
    separator, width = sheet.separator, len(sheet.header)
    places = [at for at, line in enumerate(lines) if line.strip(separator + " \n")]
    filled = [lines[at] for at in places]
    if set(map(str.count, filled, itertools.repeat(separator))) != {width - 1}:
        return None
    text = "".join(filled).removesuffix("\n")
    cells = text.replace("\n", separator).split(separator)
    # An odd number of quotes in a cell means that a separator or a line's end is quoted.
    is_quoted = '"' in text
    if "#" in text or (is_quoted and any(cell.count('"') % 2 for cell in cells)):
        return None
    numbers = "\n".join(cells[columns.fitness :: width])
    if any(mark in numbers for mark in {",", "."} - decimal_marks):
        return None
    try:
        values = list(map(float, numbers.replace(",", ".").replace('"', "").split("\n")))
        points = _points([cells[at::width] for at in columns.bits], most_bits)
    except ValueError:
        return None
    return Stretch(np.array(places, np.int64), points, np.array(values))


def _points(columns: list[list[str]], most_bits: int) -> NDArray[np.int64]:
    if len(columns) == 1:
        strings = [cell.removesuffix(".0").strip("=\"' ") for cell in columns[0]]
        if "".join(strings).strip("01") or max(map(len, strings)) > most_bits:
            raise ValueError(strings)
        return np.array(list(map(int, strings, itertools.repeat(2))), np.int64)
    points, spell = np.zeros(len(columns[0]), np.int64), _Spellings().__getitem__
    for column in columns:
        points = points << 1 | np.frombuffer("".join(map(spell, column)).encode(), np.uint8) & 1
    return points
