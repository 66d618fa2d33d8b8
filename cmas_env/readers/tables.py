"""A small table as rows of cells, however its text was separated, quoted and commented."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..aliases import FilePath
from ..errors import InputError, shown
from ..files import decoded, read_bytes
from .cells import separator_of, without_quoted

LARGEST_TABLE = 32 << 20
_SAMPLE = 200
_COMMENT = re.compile(r"""["\s]*(%|//|#(?!N/A|[A-Z/0]+[!?]))""")  # but not #N/A or #REF!
_LATE_COMMENT = re.compile(r"(?:(?<=[0-9}])\s*| +)(#\s.*|#$)|(?<=[0-9}])\s+[#%][^\W\d].*")
_ATTRIBUTES = re.compile(r"""[\s,;|]"?\{(\s*|\s*["']\w.*)\}"?[\s,;|]*$""")  # as NetworkX writes
_WEIGHT = re.compile(r"""["']weight["']\s*:\s*(?:np\.\w+\()?["']?([^\s,})"']+)""")
_BETWEEN_BRACKETS = re.compile(r"[)\]]\s*,?\s*[(\[]")
_DASH = re.compile(r"(?<=[0-9])-(?=[0-9]+\s*$)|\s+[-–]\s+|\s*--\s*|\s*(?:->|→)\s*")
_WORD = re.compile(r"""="[^"]*"|"[^"]*"|'[^']*'(?!\S)|“[^”]*”|\S+""")
_QUOTED_CELL = re.compile(r'(?<![^,;\t\n])"[^"]{0,200}"(?![^,;\t\n])')  # a label may be wrapped
_SPACED_NUMBERS = re.compile(r"[-0-9.,]*[0-9]( +-?[0-9][0-9.,]*)+")
_QUOTES = " \t\u00a0\"'“”\u2018’"
_NO_CONTENT = _QUOTES + ",;|[]"
_AS_CSV = "save the edges or the matrix as a CSV file"
_R_DATA = ("R data", f"load it in R, and {_AS_CSV} with write.csv")
_BY_SUFFIX = {
    ".rdata": _R_DATA,
    ".rda": _R_DATA,
    ".rds": _R_DATA,
    ".mat": ("MATLAB data", f"load it in MATLAB, and {_AS_CSV} with writematrix"),
    ".npz": ("a NumPy archive", "load it with numpy.load or scipy.sparse.load_npz, and pass that"),
    ".gephi": ("a Gephi project", "export the graph from Gephi as GraphML"),
    ".xlsx": ("a workbook", _AS_CSV),
    ".xls": ("a workbook", _AS_CSV),
    ".ods": ("a workbook", _AS_CSV),
}
_BY_MARK = {
    (b"\x93NUMPY",): ("a NumPy array", "load it with numpy.load, and pass the array"),
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): ("a workbook or an archive", f"unpack it, or {_AS_CSV}"),
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ"): ("compressed", f"unpack it, or {_AS_CSV}"),
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): (
        "a pickle",
        "if you trust it, load it with pickle.load, and pass the graph or the array",
    ),
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


class TextRow(NamedTuple):
    line: int
    cells: list[str]

    def fault(self, problem: str) -> InputError:
        return InputError(f"line {self.line} ({shown(' '.join(trimmed(self.cells)))}): {problem}")


class TextRows(NamedTuple):
    rows: list[TextRow]
    comments: list[TextRow]  # split as the rows are, since the last comment may be the header
    remarks: list[str]


def text_in(path: FilePath, content: bytes | None = None) -> str:
    """The text of a file. A binary one is refused by its kind."""
    content = read_bytes(path, LARGEST_TABLE) if content is None else content
    known = next((each for marks, each in _BY_MARK.items() if content.startswith(marks)), None)
    try:
        text = "" if known else decoded(content)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if known or _CONTROL.search(text[:4000]):
        kind, mend = _BY_SUFFIX.get(Path(path).suffix.lower()) or known or ("", _AS_CSV)
        raise InputError(f"{path} is a binary file{kind and f' ({kind})'}, and not text; {mend}")
    return text


def split_rows(text: str) -> TextRows:
    """The rows that hold something, without the margin and the empty cells at their ends."""
    lines, comments, attributes = _lines(text)
    lines = [(number, line) for number, line in lines if line.strip(_NO_CONTENT)]
    separator = _separator([line for _, line in lines[-_SAMPLE:]])
    rows = [
        TextRow(number, cells)
        for number, line in lines
        if (cells := trimmed(_cells(line, separator)))
    ]
    ignored = sorted(attributes - {"weight"})
    return TextRows(
        _without_margin(rows),
        [TextRow(number, trimmed(_cells(line, separator))) for number, line in comments],
        [f"ignored the attributes {shown(ignored)}"] if ignored else [],
    )


def split_grid(text: str, fits: Callable[[str], bool]) -> tuple[list[TextRow], str]:
    """The rows with all their empty cells, and the separator that gives most cells that fit."""
    lines = _lines(_QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), text))[0]
    sample = [line for _, line in lines[-_SAMPLE:] if line.strip(_NO_CONTENT)]
    usual = _separator(sample)

    def merit(mark: str) -> tuple[int, bool]:
        rows = [_cells(line[:2000], mark) for line in sample]
        return sum(fits(cell) for row in rows if len(row) > 1 for cell in row), mark == usual

    separator = separator_of(sample, merit)
    kept = (each for each in lines if each[1].strip(_NO_CONTENT) or separator in each[1].strip(" "))
    return [TextRow(number, _cells(line, separator)) for number, line in kept], separator


def grid_of(rows: Iterable[Iterable[Any]]) -> list[TextRow]:
    """A sheet's or a pandas table's values as the cells of a text."""

    def cell(value: Any) -> str:
        is_whole = isinstance(value, float) and value.is_integer()
        return " ".join(str(int(value) if is_whole else value).split()).strip(_QUOTES)

    return [TextRow(number, list(map(cell, row))) for number, row in enumerate(rows, 1)]


def trimmed(cells: list[str]) -> list[str]:
    """The cells without the empty ones at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def shape_of(rows: list[TextRow]) -> str:
    widths = [len(row.cells) for row in rows] or [0]
    low, high = min(widths), max(widths)
    cells = counted(high, "cell") if low == high else f"{low:,} to {high:,} cells"
    return f"{counted(len(rows), 'row')} of {cells}"


def skipped(lines: Sequence[int], what: str = "a title") -> list[str]:
    if not lines:
        return []
    which = f"line {lines[0]}" if len(lines) == 1 else f"lines {shown(list(lines))[1:-1]}"
    return [f"skipped {which} as {what}"]


def _lines(text: str) -> tuple[list[tuple[int, str]], list[tuple[int, str]], set[str]]:
    """The numbered lines of cells and of comments, and the names of NetworkX's attributes."""
    lines, comments, attributes = [], [], set[str]()
    for number, line in enumerate(text.split("\n"), 1):
        if comment := _COMMENT.match(line):
            comments.append((number, line[comment.end() :]))
        elif line and not (number == 1 and "sep=" in line[:5].lower()):
            lines += [(number, part) for part in _parts(line, attributes)]
    return lines, comments, attributes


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


def _separator(lines: list[str]) -> str:
    """A decimal comma or a stray tab is no separator, where spaces stand between the numbers."""
    later = lines[len(lines) // 3 :]  # below any title
    mark = separator_of(later)
    having = (line for line in map(without_quoted, later) if mark in line)
    cells = (cell.strip() for line in having for cell in line.split(mark))
    return " " if mark in "\t," and any(map(_SPACED_NUMBERS.fullmatch, cells)) else mark


def _cells(line: str, separator: str) -> list[str]:
    if separator == " " or (separator == "\t" and "\t" not in line and line[:1].isdigit()):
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
    return [cell.removeprefix("=").strip(_QUOTES) for cell in cells]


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
