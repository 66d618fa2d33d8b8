"""Text that lists values in the order of the points: one row, or one column."""

import math
import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, shown
from .cells import may_be_thousands, number_in
from .options import MOST_BITS

_MOST_TITLE_LINES = 200


def listed_values(text: str) -> NDArray[np.float64] | None:
    """The values of a text that is one row or one column of numbers, under a title if any."""
    head = [line for line in text[:20_000].split("\n") if line.strip(" \t,;")][:200]
    if len(head) > 3 and all(len(_cells(line)) > 1 for line in head[-3:-1]):
        return None  # a table, told without splitting all of it
    lines = [line for line in text.split("\n") if line.strip(" \t,;") and line.lstrip()[0] != "#"]
    first = next((at for at, line in enumerate(lines[:100]) if _is_numbers(line)), None)
    if first is None:
        return None
    is_row = first == len(lines) - 1
    cells = _cells(lines[first]) if is_row else [line.strip(' \t,;"') for line in lines[first:]]
    if is_row and (len(cells) < 4 or (first and len(_cells(lines[first - 1])) == len(cells))):
        return None  # more likely a table with one row
    if not is_row and any(re.search(r"[\s,;|]", cell) for cell in cells):
        return None
    if len(cells) > 1 << MOST_BITS:
        raise InputError(f"it lists {len(cells):,} values, but the limit is 2^{MOST_BITS}")
    values = list(map(number_in, cells))
    if None in values:
        at = values.index(None)
        raise InputError(f"value {at + 1} of the list, {shown(cells[at])}, is no number")
    _check_no_points(cells)
    _check_decimal_marks(cells, is_row and ";" in lines[first])
    return np.array(values)


def _cells(line: str) -> list[str]:
    """An empty cell between two others is a missing value."""
    separator = next((mark for mark in "\t;|," if mark in line.strip(" \t,;")), None)
    return [cell.strip(' "') for cell in line.strip(" \t,;[]").split(separator)]


def _is_numbers(line: str) -> bool:
    numbers = [number_in(cell) for cell in _cells(line[:1000])[:4]]
    return None not in numbers and not all(math.isnan(each or 0) for each in numbers)


def check_length(head: str, pieces: Iterable[bytes]) -> None:
    """Refuse a list of too many values by counting its separators, before any is read."""
    lines = [line for line in head.split("\n") if line.strip()]
    if len(lines) > _MOST_TITLE_LINES:
        is_list, separator = all(len(_cells(line)) == 1 for line in lines[-100:-1]), b"\n"
    else:
        marks = (mark for mark in "\t;|, " if mark in lines[-1][:1000])
        is_list, separator = _is_numbers(lines[-1]), next(marks, " ").encode()
    count = 0
    for piece in pieces if is_list else ():
        ends = np.frombuffer(piece.translate(None, b"\r\0"), np.uint8) == separator[0]
        count += int(np.count_nonzero(ends[1:] & ~ends[:-1]))  # empty lines do not count
        if count > (1 << MOST_BITS) + _MOST_TITLE_LINES:
            raise InputError(f"it lists more values than the limit of 2^{MOST_BITS}")


def _check_no_points(cells: list[str]) -> None:
    is_binary = not any(cell.strip("01") for cell in cells) and all(cells)
    if is_binary and len(cells) > 2 and len({int(cell, 2) for cell in cells}) == len(cells):
        raise InputError("it lists points, but no fitness")


def _check_decimal_marks(cells: list[str], has_semicolons: bool) -> None:
    commas, points = ([cell for cell in cells if mark in cell] for mark in ",.")
    if commas and points:
        raise InputError(
            f"it has both {shown(commas[0])} and {shown(points[0])}, so either mark may group "
            "thousands; use one decimal mark"
        )
    doubtful = commas or (points if has_semicolons else [])
    if doubtful and all(map(may_be_thousands, doubtful)):
        raise InputError(
            f"the mark in {shown(doubtful[0])} may be a decimal one or group thousands, and no "
            "value settles it; save them ungrouped, or with four decimals"
        )
