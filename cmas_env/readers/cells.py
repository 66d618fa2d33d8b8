"""What a cell holds, and what separates cells. Landscapes, networks and matrices all ask here."""

import functools
import math
import re
from collections.abc import Callable, Sequence
from typing import Any

NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_SEPARATORS = "\t;| ,"  # a comma comes last, since it may be a decimal one
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_TRUTHS = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}
_NO_VALUE = {"", "-", "NA", "N/A", "n/a", "#N/A", "nan", "NaN", "NULL", "null", "None"}
_NO_VALUE_IN_ANY_CASE = {word.lower() for word in _NO_VALUE}
_UNKNOWN = re.compile(r"\?|#[A-Z/0]+[!?]")  # a question mark, or a spreadsheet's error
_TOTAL = re.compile(r"((grand|row|column) )?(totals?|sum|summe|mean|average)\b", re.IGNORECASE)
_NO_MARKS = frozenset("oO.·○◦-–—")
_STATISTIC = re.compile(r"(grand )?(median|min|max|count|std|sd)\b")


def separator_of(lines: Sequence[str], merit: Callable[[str], Any] | None = None) -> str:
    """The separator of the highest merit, and of several the first. " " stands for any spaces.

    A reader that knows what its rows hold gives its own merit. Otherwise a separator must stand
    between the cells of at least half the lines, and spaces are the last resort.
    """

    def is_usual(mark: str) -> float:
        if mark == " ":
            return 0.5
        bare = (without_quoted(line).strip(" ") for line in lines)
        having = sum(mark in line.strip(mark) or line.count(mark) > 1 for line in bare)
        return 2 * having >= max(1, len(lines))

    return max(_SEPARATORS, key=merit or is_usual)


def split_line(line: str) -> list[str]:
    """The cells of a line that is looked at alone. Quotes are not understood."""
    separator = separator_of([line[:1000].replace('"', "x")])
    return line.split(None if separator == " " else separator)


def without_quoted(line: str) -> str:
    return re.sub(r'"[^"]*"', "x", line)


def number_in(cell: str) -> float | None:
    """A measurement, perhaps in percent. NaN if the cell says that it has none, else None."""
    text = cell.strip().replace("\u2212", "-").replace(",", ".").removeprefix("'")
    if NUMBER.fullmatch(text):
        return float(text)
    if text.endswith("%") and NUMBER.fullmatch(percent := text[:-1].rstrip()):
        return float(percent) / 100
    return math.nan if text.lower() in _NO_VALUE_IN_ANY_CASE else None


@functools.lru_cache(maxsize=1 << 15)
def weight_in(cell: str) -> float | None:
    """A number, or a word for true or false."""
    text = cell.replace("\u2212", "-").replace(",", ".")
    return float(text) if NUMBER.fullmatch(text) else _TRUTHS.get(text.lower())


def mark_in(cell: str) -> float | None:
    """A cell of a matrix of marks: its weight, or 1 for one letter or sign, and 0 for "o".

    NaN for an empty cell, and None for a word.
    """
    if cell in _NO_MARKS:
        return 0
    if (number := number_in(cell)) is not None or (number := weight_in(cell)) is not None:
        return number
    is_sign = len(cell) == 1 and not (is_missing(cell) or cell in _SEPARATORS or cell.isdigit())
    return 1 if is_sign else None


def is_number(cell: str) -> bool:
    return weight_in(cell) is not None and not cell.isalpha()


def may_be_thousands(cell: str) -> bool:
    return bool(_THOUSANDS.fullmatch(cell.strip()))


def is_empty(cell: str) -> bool:
    """Whether a cell that should hold a value says that it has none."""
    return cell.strip().lower() in _NO_VALUE_IN_ANY_CASE


def is_missing(cell: str) -> bool:
    """Whether a cell that may hold a name has none. Letter case counts, since Nan is a name."""
    return cell in _NO_VALUE or bool(_UNKNOWN.fullmatch(cell))


def is_total(cell: str) -> bool:
    return bool(_TOTAL.match(cell))


def is_statistic(cell: str) -> bool:
    """A total, or a word such as "max", which among nodes would be a name."""
    name = name_in(cell)
    return is_total(name) or bool(_STATISTIC.match(name))


def name_in(cell: str) -> str:
    """A column's name, in the form in which names are compared."""
    return " ".join(cell.strip().lstrip("#").split()).casefold()


def label_in(cell: str) -> int | str:
    """A whole number however it is spelled, or else the text."""
    if cell.isascii() and cell.isdigit() and len(cell) < 100:
        return int(cell)  # a float would round a long id
    value = weight_in(cell) if is_number(cell) else None
    return int(value) if value is not None and value.is_integer() and value < 2**53 else cell
