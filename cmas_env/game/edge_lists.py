"""A list of edges in a text file, as people, spreadsheets and NetworkX save it."""

import csv
import math
import re

from ..errors import InputError, shown
from ..files import FilePath, read_text

_LARGEST_FILE = 32 << 20
_MOST_TITLE_LINES = 10
_SEPARATORS = re.compile(
    r"""(?<=[0-9])(?:-|\s+-\s+|\s*--\s*)(?=[0-9])|[\s,;|"'=()\[\]“”\u2018’]+"""
)
_ATTRIBUTES = re.compile(r"""\{\s*(?:["']weight["']:\s*([^\s,}]+)\s*)?\}""")  # as NetworkX writes
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?")
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?]).*")  # a spreadsheet's errors are none
_ENDS = (("source", "target"), ("from", "to"))


def read_edges(path: FilePath, agents: int, most: int) -> list[tuple[int, int]]:
    """Two seats a line, under a header or a title if there is one. A # starts a comment."""
    edges: list[tuple[int, int]] = []
    header: list[str] = []
    heading, titles = "", 0
    for number, line in enumerate(read_text(path, _LARGEST_FILE).split("\n"), 1):
        cells = _cells(line)
        if not cells or cells == header:
            continue
        if not edges and _is_heading(cells) and titles < _MOST_TITLE_LINES:
            header, heading, titles = cells, line, titles + 1
            continue
        try:
            edges.append(_edge(_by_name(line, heading) or cells, agents))
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}, in {shown(line.strip())}") from None
        if len(edges) > 2 * most:  # each may be listed both ways
            raise InputError(f"{path} lists more than the limit of {most:,} edges")
    if not edges:
        raise InputError(f"{path} lists no edge; expected two seats' numbers a line, as in 0,1")
    return edges


def _cells(line: str) -> list[str]:
    text = _ATTRIBUTES.sub(r" \1", _COMMENT.sub("", line))
    if re.search(r"[0-9][\"']?\s*[;\t|]\s*[\"']?[0-9]", text):  # then a comma is a decimal one
        text = text.replace(",", ".")
    return [cell.lower() for cell in _SEPARATORS.split(text) if cell]


def _is_heading(cells: list[str]) -> bool:
    """An edge with a slip in one end must be reported, and not pass for a title."""
    numbers = [bool(_NUMBER.fullmatch(cell)) for cell in cells]
    if any(cell.startswith("#") for cell in cells):
        return False
    is_sentence = len(cells) - sum(numbers) > 1 and not all(numbers[:2])
    return not any(numbers) or is_sentence


def _columns(line: str, heading: str) -> list[str]:
    """Split as the heading is, with empty cells kept."""
    text = _COMMENT.sub("", line).lower()
    if separator := next((mark for mark in "\t;|," if mark in heading), None):
        return [cell.strip(" \"'") for cell in next(csv.reader([text], delimiter=separator), [])]
    return [cell.strip("\"'") for cell in text.split()]


def _by_name(line: str, heading: str) -> list[str] | None:
    """The two ends and the weight, where the heading names the ends among other columns."""
    names, cells = _columns(heading, heading), _columns(line, heading)
    ends = next((each for each in _ENDS if set(each) <= set(names)), None)
    if ends is None or len(list(filter(None, cells))) <= 2:
        return None
    if len(cells) == len(names) + 1 and line.count('"') == 2 and line.lstrip().startswith('"'):
        cells = cells[1:]  # R quotes a row's name, and gives that column none
    if any(cells[len(names) :]):
        return None  # a third number is a weight
    named = dict(zip(names, cells, strict=False))
    if named.get("type") == "directed":
        raise InputError("a file's edges run both ways, so give directed ones as a matrix or graph")
    return [*(named.get(end, "") for end in ends), named.get("weight", "").replace(",", ".") or "1"]


def _edge(cells: list[str], agents: int) -> tuple[int, int]:
    if len(cells) == 3:
        _check_weight(cells[2])
    elif len(cells) != 2:
        raise InputError("expected two seats' numbers")
    return _seat(cells[0], agents), _seat(cells[1], agents)


def _number(cell: str) -> float:
    return float(cell) if _NUMBER.fullmatch(cell) else math.nan


def _check_weight(cell: str) -> None:
    if _number(cell) != 1:
        raise InputError("expected two seats' numbers, and no weights other than 1")


def _seat(cell: str, agents: int) -> int:
    number = _number(cell)
    if not (number.is_integer() and 0 <= number < agents):
        raise InputError(f"{shown(cell)} is no seat: {agents:,} agents are 0 to {agents - 1}")
    return int(number)
