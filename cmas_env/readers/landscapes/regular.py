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


def read_regular(
    lines: list[str], sheet: Sheet, columns: Columns, most_bits: int, decimal_marks: set[str]
) -> Stretch | None:
    """None if the lines hold anything odd or new, such as a longer point or another decimal mark.

    They are then read row by row, which knows every form and reports faults.
    """
    separator, width = sheet.separator, len(sheet.header)
    is_filled = np.fromiter(map(len, lines), int) > width  # an empty row has only separators
    filled = list(itertools.compress(lines, is_filled.tolist()))
    if "".join(itertools.compress(lines, (~is_filled).tolist())).strip(separator + " \n"):
        return None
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
    return Stretch(np.flatnonzero(is_filled).astype(np.int64), points, np.array(values))


def _points(columns: list[list[str]], most_bits: int) -> NDArray[np.int64]:
    if len(columns) == 1:
        strings = columns[0]
        if not _is_binary("".join(strings)):
            strings = [cell.removesuffix(".0").strip("=\"' ") for cell in strings]
        if not _is_binary("".join(strings)) or max(map(len, strings)) > most_bits:
            raise ValueError(strings)
        return np.fromiter(map(int, strings, itertools.repeat(2)), np.int64)
    points = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        bits = "".join(column)
        if len(bits) != len(column) or not _is_binary(bits) or not all(column):
            spelled = {cell: bits_in(cell) for cell in set(column)}
            if set(spelled.values()) - {"0", "1"}:
                raise ValueError(spelled)
            bits = "".join(map(spelled.__getitem__, column))  # type: ignore[arg-type]
        points = points << 1 | np.frombuffer(bits.encode(), np.uint8) & 1
    return points


def _is_binary(text: str) -> bool:
    return not text.encode().translate(None, b"01")
