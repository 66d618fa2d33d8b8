"""Texts that are no single table of points: a list of values, an NK instance, or two tables."""

import itertools
import math
import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, shown
from ..cells import may_be_thousands, number_in, separator_of, split_line
from .options import MOST_LISTED_BITS

_MOST_TITLE_LINES = 200
_LARGEST_INSTANCE = 64 << 20
_MOST_GAPS = 50
_N_AND_K = re.compile(r"(?:\s*#.*\n)*\s*([0-9]{1,5})[ \t,;]+([0-9]{1,2})[ \t,;]*\n")
_GAP = re.compile(r"\n(?:[ \t,;]*\n)+")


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
    if len(cells) > 1 << MOST_LISTED_BITS:
        raise InputError(f"it lists {len(cells):,} values, but the limit is 2^{MOST_LISTED_BITS}")
    values = list(map(number_in, cells))
    if None in values:
        at = values.index(None)
        raise InputError(f"value {at + 1} of the list, {shown(cells[at])}, is no number")
    _check_no_points(cells)
    _check_decimal_marks(cells, is_row and ";" in lines[first])
    return np.array(values)


def _cells(line: str) -> list[str]:
    """An empty cell between two others is a missing value."""
    return [cell.strip(' "') for cell in split_line(line.strip(" \t,;[]"))]


def _is_numbers(line: str) -> bool:
    numbers = [number_in(cell) for cell in _cells(line[:1000])[:4]]
    return None not in numbers and not all(math.isnan(each or 0) for each in numbers)


def check_length(head: str, pieces: Iterable[bytes]) -> None:
    """Refuse a list of too many values by counting its separators, before any is read."""
    lines = [line for line in head.split("\n") if line.strip()]
    if len(lines) > _MOST_TITLE_LINES:
        is_list, separator = all(len(_cells(line)) == 1 for line in lines[-100:-1]), b"\n"
    else:
        is_list, separator = _is_numbers(lines[-1]), separator_of([lines[-1][:1000]]).encode()
    count = 0
    for piece in pieces if is_list else ():
        ends = np.frombuffer(piece.translate(None, b"\r\0"), np.uint8) == separator[0]
        count += int(np.count_nonzero(ends[1:] & ~ends[:-1]))  # empty lines do not count
        if count > (1 << MOST_LISTED_BITS) + _MOST_TITLE_LINES:
            raise InputError(f"it lists more values than the limit of 2^{MOST_LISTED_BITS}")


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


def check_no_instance(text: str) -> None:
    """An NK instance gives N and K, the bits that each bit reads, and tables of contributions."""
    if len(text) > _LARGEST_INSTANCE or not (match := _N_AND_K.match(text[:2000])):
        return
    n, k = int(match[1]), int(match[2])
    if k >= n or len(text) < n << k + 1:
        return
    widths = [len(re.findall(r"[^\s,;|]+", line)) for line in text[match.end() :].split("\n")]
    links = sum(widths) - (n << k + 1)
    if links in (0, n * k, n * (k + 1)) and set(widths) - {0, 2}:
        raise InputError(
            f"it is an NK instance (N = {n}, K = {k}, with tables of contributions), which is not "
            "read; compute the fitness of every point, and pass those 2^N values"
        )


def check_no_second_table(text: str) -> None:
    """After an empty line, two rows of numbers have another width than the two before it."""
    for gap in itertools.islice(_GAP.finditer(text), _MOST_GAPS):
        before = text[max(0, gap.start() - 4000) : gap.start()].split("\n")[-2:]
        after = text[gap.end() : gap.end() + 4000].split("\n")[:3]
        after = after[:2] if _width(after[0]) else after[1:]  # it may have a header
        ends, starts = (set(map(_width, lines)) for lines in (before, after))
        is_steady = len(before) == len(after) == 2 and len(ends) == len(starts) == 1
        if is_steady and ends != starts and min(ends | starts) > 1:
            line = text.count("\n", 0, gap.end()) + 1
            raise InputError(
                f"a second table starts on line {line}; keep only the table of points and their "
                "fitness in the file"
            )


def _width(line: str) -> int:
    """The number of cells in a row of data, and 0 for any other line."""
    cells = split_line(line)
    return len(cells) if any(cell.strip() and number_in(cell) is not None for cell in cells) else 0
