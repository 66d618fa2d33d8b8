"""Texts that are no single table of points, and that no option could mend."""

import itertools
import re

from ...errors import InputError
from .cells import number_in

_LARGEST_INSTANCE = 64 << 20
_MOST_GAPS = 50
_N_AND_K = re.compile(r"(?:\s*#.*\n)*\s*([0-9]{1,5})[ \t,;]+([0-9]{1,2})[ \t,;]*\n")
_GAP = re.compile(r"\n(?:[ \t,;]*\n)+")


def check_no_instance(text: str) -> None:
    """N and K, then the bits that each one reads, and a table of contributions for each."""
    if len(text) > _LARGEST_INSTANCE or not (match := _N_AND_K.match(text[:2000])):
        return
    n, k = int(match[1]), int(match[2])
    if k >= n or len(text) < n << k + 1:
        return
    widths = [len(_cells(line)) for line in text[match.end() :].split("\n")]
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


def _cells(line: str) -> list[str]:
    return re.findall(r"[^\s,;|]+", line)


def _width(line: str) -> int:
    """Of a row of data, and 0 for any other line."""
    separator = next((mark for mark in "\t;|," if mark in line), None)
    cells = line.split(separator)
    return len(cells) if any(cell.strip() and number_in(cell) is not None for cell in cells) else 0
