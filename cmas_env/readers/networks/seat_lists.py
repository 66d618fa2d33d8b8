"""A list of edges whose nodes are the seats' own numbers.

Saved runs depend on how such a file is read, so what this reader takes must not change.
"""

import csv
import functools
import math
import re

from ..cells import NUMBER, separator_of
from ..tables import skipped
from .edge_columns import ignored_columns
from .seated import MOST_EDGES, SeatedGraph

_MOST_TITLE_LINES = 10
_BETWEEN_SEATS = re.compile(
    r"""(?<=[0-9])(?:-|\s+-\s+|\s*--\s*)(?=[0-9])|[\s,;|"'=()\[\]“”\u2018’]+"""
)
_ATTRIBUTES = re.compile(r"""\{\s*(?:["']weight["']:\s*([^\s,}]+)\s*)?\}""")  # as NetworkX writes
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?]).*")  # but not a spreadsheet's #N/A or #REF!
_ENDS = (("source", "target"), ("from", "to"))


def read_seats(text: str, agents: int) -> SeatedGraph | None:
    """Two seats a line, under a header or a title if there is one. None for any other text."""
    edges: list[tuple[int, int]] = []
    header: list[str] = []
    titles: list[int] = []
    unread: dict[str | int, None] = {}
    heading = ""
    for number, line in enumerate(text.split("\n"), 1):
        cells = _cells(line)
        if not cells or cells == header:
            continue
        if not edges and _is_heading(cells) and len(titles) < _MOST_TITLE_LINES:
            header, heading = cells, line
            titles.append(number)
            continue
        edge = _edge(_by_name(line, heading, unread) or cells, agents)
        if edge is None or len(edges) == MOST_EDGES:
            return None
        edges.append(edge)
    has_header = 2 <= len(header) <= 3 or _names_and_ends(heading)[1]
    remarks = (*skipped(titles[:-1] if has_header else titles), *ignored_columns(list(unread)))
    return SeatedGraph("a list of seats", range(agents), edges, remarks=remarks) if edges else None


def _cells(line: str) -> list[str]:
    text = _ATTRIBUTES.sub(r" \1", _COMMENT.sub("", line))
    if re.search(r"[0-9][\"']?\s*[;\t|]\s*[\"']?[0-9]", text):  # then a comma is a decimal one
        text = text.replace(",", ".")
    return [cell.lower() for cell in _BETWEEN_SEATS.split(text) if cell]


def _is_heading(cells: list[str]) -> bool:
    """An edge with a slip in one end must be reported, and not pass for a title."""
    numbers = [bool(NUMBER.fullmatch(cell)) for cell in cells]
    if any(cell.startswith("#") for cell in cells):
        return False
    is_sentence = len(cells) - sum(numbers) > 1 and not all(numbers[:2])
    return not any(numbers) or is_sentence


def _columns(line: str, separator: str) -> list[str]:
    """A line's cells, with the empty ones kept."""
    text = _COMMENT.sub("", line).lower()
    if separator != " ":
        return [cell.strip(" \"'") for cell in next(csv.reader([text], delimiter=separator), [])]
    return [cell.strip("\"'") for cell in text.split()]


@functools.lru_cache(maxsize=1)
def _names_and_ends(heading: str) -> tuple[list[str], tuple[str, str] | None, str]:
    """A heading's names, those of the two ends if it has them, and its separator."""
    separator = separator_of([heading.replace('"', "x")])
    names = _columns(heading, separator)
    return names, next((each for each in _ENDS if set(each) <= set(names)), None), separator


def _by_name(line: str, heading: str, unread: dict[str | int, None]) -> list[str] | None:
    """The two ends and the weight, where the heading names the ends among other columns.

    The names of the other columns that are filled are added to `unread`.
    """
    names, ends, separator = _names_and_ends(heading)
    if ends is None:
        return None
    cells = _columns(line, separator)
    if len(list(filter(None, cells))) <= 2 and not 2 < len(cells) == len(names):
        return None
    if len(cells) == len(names) + 1 and line.count('"') == 2 and line.lstrip().startswith('"'):
        cells = cells[1:]  # R quotes a row's name, and gives that column none
    if any(cells[len(names) :]):
        return None  # a third number is a weight
    named = dict(zip(names, cells, strict=False))
    if named.get("type") == "directed":
        return ["directed"]  # a one-way edge is left to the other readers
    for name, cell in named.items():
        if name not in ("", "weight", *ends) and cell not in ("", "undirected"):
            unread[name] = None
    return [*(named.get(end, "") for end in ends), named.get("weight", "").replace(",", ".") or "1"]


def _edge(cells: list[str], agents: int) -> tuple[int, int] | None:
    numbers = [float(cell) if NUMBER.fullmatch(cell) else math.nan for cell in cells]
    are_seats = all(number.is_integer() and 0 <= number < agents for number in numbers[:2])
    if len(numbers) < 2 or numbers[2:] not in ([], [1]) or not are_seats:
        return None
    return int(numbers[0]), int(numbers[1])
