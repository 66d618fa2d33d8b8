"""Splitting a text into rows of cells, however it was separated, quoted and commented."""

import csv
import functools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...errors import InputError, shown
from .ties import MOST_EDGES, TAKE_A_PART

_MOST_LINES = 2 * MOST_EDGES + 1000  # an empty line may follow each
_SAMPLE = 200
_COMMENT = re.compile(r"""["\s]*(%|//|#(?!N/A|[A-Z/0]+[!?]))""")  # a spreadsheet's errors are none
_LATE_COMMENT = re.compile(r"(?:(?<=[0-9}])\s*| +)(#\s.*|#$)|(?<=[0-9}])\s+[#%][^\W\d].*")
_ATTRIBUTES = re.compile(r"""[\s,;|]"?\{(\s*|\s*["']\w.*)\}"?[\s,;|]*$""")  # as NetworkX writes
_WEIGHT = re.compile(r"""["']weight["']\s*:\s*(?:np\.\w+\()?["']?([^\s,})"']+)""")
_BETWEEN_BRACKETS = re.compile(r"[)\]]\s*,?\s*[(\[]")
_DASH = re.compile(r"(?<=[0-9])-(?=[0-9]+\s*$)|\s+[-–]\s+|\s*--\s*|\s*(?:->|→)\s*")
_WORD = re.compile(r"""="[^"]*"|"[^"]*"|'[^']*'(?!\S)|“[^”]*”|\S+""")
_NUMBER = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?", re.IGNORECASE)
_SPACED_NUMBERS = re.compile(r"[-0-9.,]*[0-9]( +-?[0-9][0-9.,]*)+")
_TRUTHS = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}
_NO_VALUE = re.compile(r"|-|\?|NA|N/A|n/a|nan|NaN|NULL|null|None|#N/A|#[A-Z/0]+[!?]")
_TOTAL = re.compile(r"((grand|row|column) )?(totals?|sum|summe|mean|average)\b", re.IGNORECASE)
_QUOTES = " \t\u00a0\"'“”\u2018’"


class TextRow(NamedTuple):
    line: int
    cells: list[str]  # without the empty ones at the end

    def fault(self, problem: str) -> InputError:
        return InputError(f"line {self.line} ({shown(' '.join(self.cells))}): {problem}")


class TextRows(NamedTuple):
    rows: list[TextRow]
    comments: list[TextRow]  # split as the rows are, since the last may be their header
    remarks: list[str]


def split_rows(text: str) -> TextRows:
    if text.count("\n") > _MOST_LINES:
        raise InputError(f"it has more lines than the limit of {MOST_EDGES:,} edges; {TAKE_A_PART}")
    lines, comments, attributes = [], [], set[str]()
    for number, line in enumerate(text.split("\n"), 1):
        if comment := _COMMENT.match(line):
            comments.append((number, line[comment.end() :]))
        elif line.strip(_QUOTES + ",;|[]") and not (number == 1 and "sep=" in line[:5].lower()):
            lines += [(number, part) for part in _parts(line, attributes)]
    separator = _separator([line for _, line in lines[-_SAMPLE:]])
    rows = [TextRow(number, cells) for number, line in lines if (cells := _cells(line, separator))]
    ignored = sorted(attributes - {"weight"})
    return TextRows(
        _without_margin(rows),
        [TextRow(number, _cells(line, separator)) for number, line in comments],
        [f"ignored the attributes {shown(ignored)}"] if ignored else [],
    )


@functools.lru_cache(maxsize=1 << 15)
def value_in(cell: str) -> float | None:
    text = cell.replace("\u2212", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else _TRUTHS.get(text.lower())


def is_number(cell: str) -> bool:
    return value_in(cell) is not None and not cell.isalpha()


def is_missing(cell: str) -> bool:
    return bool(_NO_VALUE.fullmatch(cell))


def is_total(cell: str) -> bool:
    return bool(_TOTAL.match(cell))


def label_in(cell: str) -> int | str:
    """A whole number however it is spelled, or else the text."""
    if cell.isascii() and cell.isdigit() and len(cell) < 100:
        return int(cell)  # a float would round a long id
    value = value_in(cell) if is_number(cell) else None
    return int(value) if value is not None and value.is_integer() and value < 2**53 else cell


def skipped(lines: Sequence[int], what: str = "a title") -> list[str]:
    if not lines:
        return []
    which = f"line {lines[0]}" if len(lines) == 1 else f"lines {shown(list(lines))[1:-1]}"
    return [f"skipped {which} as {what}"]


def _parts(line: str, attributes: set[str]) -> Iterator[str]:
    """The line without its comment and brackets, and with NetworkX's weight as a third cell."""
    if "#" in line or "%" in line:
        line = _LATE_COMMENT.sub("", line)
    if "{" in line and (match := _ATTRIBUTES.search(line)):
        attributes.update(re.findall(r"""["'](\w+)["']\s*:""", match[1]))
        weight = _WEIGHT.search(match[1])
        line = line[: match.start() + 1] + (weight[1] if weight else "1")
    if line.lstrip()[:1] in ("(", "[") and line.rstrip(" ,;")[-1] in ")]":
        yield from (part.strip(" \t,;()[]") for part in _BETWEEN_BRACKETS.split(line))
    else:
        yield line


def _separator(lines: list[str]) -> str | None:
    """None stands for spaces. A comma comes last, since it may be a decimal one."""
    bare = [re.sub(r'"[^"]*"', "x", line).strip(" ") for line in lines[len(lines) // 3 :]]
    for mark in "\t;|,":
        having = [line for line in bare if mark in line.strip(mark) or line.count(mark) > 1]
        if having and 2 * len(having) >= len(bare):
            cells = (cell.strip() for line in having for cell in line.split(mark))
            return None if mark in "\t," and any(map(_SPACED_NUMBERS.fullmatch, cells)) else mark
    return None


def _cells(line: str, separator: str | None) -> list[str]:
    if separator is None or (separator == "\t" and "\t" not in line and line[:1].isdigit()):
        plain = line.rstrip(" ,;")
        pair = _DASH.split(plain.strip()) if "-" in line or not line.isascii() else []
        is_pair = len(pair) == 2 and not any(" " in cell and cell[0].isdigit() for cell in pair)
        cells = pair if is_pair else _WORD.findall(plain)
    elif '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"{shown(line)} cannot be split into cells: {error}") from None
    else:
        cells = line.split(separator)
    cells = [cell.removeprefix("=").strip(_QUOTES) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _without_margin(rows: list[TextRow]) -> list[TextRow]:
    """A spreadsheet's table may start in any column."""
    starts = (next(at for at, cell in enumerate(row.cells) if cell) for row in rows)
    margin = min(
        (start for start, row in zip(starts, rows, strict=True) if len(row.cells) > start + 1),
        default=0,
    )
    if not margin:
        return rows
    return [TextRow(line, cells[min(margin, len(cells) - 1) :]) for line, cells in rows]
