"""Finding the header of a list of edges, and the columns that hold the ends and the weight."""

import collections
import re
from typing import NamedTuple

from ...errors import InputError, shown
from ..cells import is_missing, is_number, label_in, weight_in
from ..tables import TextRow, TextRows, shape_of, skipped

_MOST_TITLE_ROWS = 30
_SAMPLE = 1000
_ENDS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("speaker", "listener"),
    ("ego", "alter"),
)
# Headings that may also be the names of nodes.
_SHORT_ENDS = (("1", "2"), ("i", "j"), ("u", "v"), ("a", "b"), ("v1", "v2"), ("x1", "x2"))
_FILLERS = re.compile(r"[\W_]|node|vertex|agent|actor|person|name|id(?![a-z])")
_WEIGHTS = ("weight", "weights", "tie", "tied", "value", "strength", "connected", "linked")
_ROW_NAMES = ("", "unnamed: 0", "index")
ADD_A_HEADER = "name the columns in a header line: source and target, and weight if there is one"


class EdgeColumns(NamedTuple):
    body: list[TextRow]
    header: list[str]  # empty if there is none
    ends: tuple[int, int]
    weight: int | None
    direction: int | None  # Gephi's Type
    remarks: list[str]


def has_named_ends(rows: list[TextRow]) -> bool:
    return any(_named_ends(row.cells, _ENDS) for row in rows[:_MOST_TITLE_ROWS])


def find_columns(text: TextRows, is_konect: bool) -> EdgeColumns:
    start, header = _start_and_header(text)
    titles = [row.line for row in text.rows[:start] if row.cells is not header]
    body = [row for row in text.rows[start:] if row.cells != header or header[-1].isdigit()]
    if not body:
        raise InputError("it lists no edge; expected two nodes a line, as in 0,1")
    width = _usual_width(body)
    if header and width == len(header) + 1 and _has_row_names(body):
        header = ["", *header]
    ends = _named_ends(header, (*_ENDS, *_SHORT_ENDS)) or _first_ends(body, header, is_konect)
    names = [name.lower() for name in header]
    if not _named_ends(header, _ENDS):
        _check_guessed_ends(body, names, ends)
    others = [at for at in range(max(width, len(header))) if at not in ends]
    weight = _weight_column(body, names, ends, others)
    direction = next((at for at in others if _holds_directions(body, at)), None)
    unread = [
        header[at] if at < len(header) else at + 1
        for at in others
        if at not in (weight, direction)
        and not (at == 0 and header and names[0] in _ROW_NAMES)
        and any(cell_at(row, at) for row in body)
    ]
    remarks = [*skipped(titles), *ignored_columns(unread)]
    return EdgeColumns(body, header, ends, weight, direction, remarks)


def ignored_columns(names: list[str | int]) -> list[str]:
    listed = ", ".join(map(shown, names))
    return [f"ignored the column{'s' * (len(names) > 1)} {listed}"] if names else []


def cell_at(row: TextRow, at: int) -> str:
    return row.cells[at] if at < len(row.cells) else ""


def _named_ends(cells: list[str], known: tuple[tuple[str, str], ...]) -> tuple[int, int] | None:
    for names in (
        [cell.lower() for cell in cells],
        [_FILLERS.sub("", cell.lower()) for cell in cells],
    ):
        for one, other in known:
            if names.count(one) == names.count(other) == 1 and not any(map(is_number, cells)):
                return names.index(one), names.index(other)
    return None


def _usual_width(rows: list[TextRow]) -> int:
    widths = collections.Counter(len(row.cells) for row in rows[-_SAMPLE:])
    return max(widths, key=lambda width: (widths[width], width))


def _start_and_header(text: TextRows) -> tuple[int, list[str]]:
    """Where the edges start. What stands above them is a title, except for the header."""
    rows = text.rows
    for at, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        if _named_ends(row.cells, _ENDS):
            return at + 1, row.cells
        if _is_pair_of_numbers(row):
            break
    if not rows:
        return 0, []
    later = rows[len(rows) // 2 :][-_SAMPLE:]
    width = _usual_width(later)
    is_numeric = 2 * sum(
        _is_pair_of_numbers(row) or all(map(is_number, row.cells)) for row in later
    ) > len(later)
    seen = collections.Counter(cell for row in rows for cell in set(row.cells[:3]))

    def is_heading(row: TextRow) -> bool:
        if is_numeric:
            return is_title(row)
        is_apart = all(seen[cell] == 1 for cell in row.cells[:2] if cell)
        return is_apart and (len(row.cells) != width or _is_over_numbers(row, later))

    top = rows[:_MOST_TITLE_ROWS]
    start = next((at for at, row in enumerate(top) if not is_heading(row)), len(top))
    if start < len(rows) and _is_plain_header(rows[start], seen, is_numeric):
        return start + 1, rows[start].cells
    last = rows[start - 1].cells if start else []
    if len(last) > 1 and (len(last) in (width, width - 1) or not last[0]):
        return start, last
    above = [row.cells for row in text.comments if row.line < rows[0].line]
    is_header = above and len(above[-1]) == width and _named_ends(above[-1], _ENDS)
    return start, above[-1] if is_header else []


def _is_pair_of_numbers(row: TextRow) -> bool:
    return sum(map(is_number, row.cells[:3])) > 1 and is_number(row.cells[1])


def is_title(row: TextRow) -> bool:
    """Whether a row above rows of numbers is a title, and no edge with a slip in one end."""
    words = [word for cell in row.cells for word in cell.split()]
    if any(word.startswith("#") for word in words) or all(map(is_missing, words)):
        return False
    numbers = sum(map(is_number, words))
    return not numbers or (len(words) - numbers > 1 and not _is_pair_of_numbers(row))


def _is_over_numbers(row: TextRow, later: list[TextRow]) -> bool:
    return any(
        weight_in(cell) is None and all(is_number(cell_at(each, at)) for each in later)
        for at, cell in enumerate(row.cells)
        if not is_missing(cell)
    )


def _is_plain_header(row: TextRow, seen: "collections.Counter[str]", is_numeric: bool) -> bool:
    """pandas numbers unnamed columns, and over names a header's words come nowhere else."""
    cells = row.cells
    if len(cells) > 2 and list(map(label_in, cells)) == ["", *range(len(cells) - 1)]:
        return True
    if is_numeric or any(seen[cell] > 1 for cell in cells[:2] if cell):
        return False
    if not cells[0] or cells[:2] == ["0", "1"] or _named_ends(cells, _SHORT_ENDS[:1]):
        return True
    if _named_ends(cells, _SHORT_ENDS) and any(len(cell) > 1 for cell in cells[:2]):
        return True
    if len(seen) > len(cells):
        raise row.fault(
            "these names come nowhere else, so it may be a header or an edge; put the header "
            "source,target in its place if it is a header or a title, and above it if it is an edge"
        )
    return False


def _counts_rows(body: list[TextRow]) -> bool:
    firsts = [label_in(row.cells[0]) for row in body]
    return firsts in (list(range(len(body))), list(range(1, len(body) + 1)))


def _has_row_names(body: list[TextRow]) -> bool:
    """R's write.table numbers the rows in a column without a heading, so its header is short."""
    if all(weight_in(row.cells[-1]) == 1 for row in body):
        return False
    if not (_counts_rows(body) and body[0].cells[0] == "1"):
        raise body[0].fault("it has one cell more than the header; give every column a heading")
    return True


def _first_ends(body: list[TextRow], header: list[str], is_konect: bool) -> tuple[int, int]:
    first = int(len(header) > 2 and header[0].lower() in _ROW_NAMES)
    width = max(_usual_width(body), len(header)) - first
    has_weight = len(header) > first + 2 and header[first + 2].lower() in _WEIGHTS
    if width > 3 and not (is_konect or has_weight):
        raise _neither(body)
    if width == 3 and not (first or is_konect or has_weight) and _may_start_otherwise(body):
        raise InputError(f"the ends may be columns 1 and 2, or columns 2 and 3; {ADD_A_HEADER}")
    return first, first + 1


def _check_guessed_ends(body: list[TextRow], names: list[str], ends: tuple[int, int]) -> None:
    """A matrix with a row or a column too many must not pass for a list of edges."""
    is_binary = all(weight_in(cell_at(row, at)) in (0, 1) for row in body for at in ends)
    words = {row.cells[0].lower() for row in body if not is_number(row.cells[0])}
    if len(body[0].cells) > 2 and (
        (is_binary and len(body) > 2) or len(words.intersection(names) - {""}) > 1
    ):
        raise _neither(body)
    one, other = ("".join(names[at : at + 1]) for at in ends)
    if (names and not one) or one in ("target", "to") or other in ("source", "from"):
        raise InputError(f"its header {shown(names)} names only one end; {ADD_A_HEADER}")


def _neither(body: list[TextRow]) -> InputError:
    return InputError(
        f"with {shape_of(body)}, it is neither a square matrix nor a list of pairs; for a "
        f"matrix, give it as many rows as columns, and for a list of edges, {ADD_A_HEADER}"
    )


def _may_start_otherwise(body: list[TextRow]) -> bool:
    """Whether the first column may be a time, a group or a row's number, and no end."""
    first, second, third = ({cell_at(row, at) for row in body} for at in range(3))
    if all(weight_in(cell) in (0, 1) for cell in third if cell):
        return False
    has_loops = any(row.cells[0] == cell_at(row, 1) for row in body)
    is_counted = len(body) > 2 and _counts_rows(body) and (has_loops or len(first - second) > 2)
    return is_counted or (bool(second & third) and not first & second)


def _weight_column(
    body: list[TextRow], names: list[str], ends: tuple[int, int], others: list[int]
) -> int | None:
    for name in _WEIGHTS:
        if name in names and (name == "weight" or _holds_values(body, names.index(name))):
            return names.index(name)
    after = max(ends) + 1
    if after in others and (len(names) <= after or is_number(names[after])):
        return after if _holds_values(body, after) else None
    # A table of all pairs must say in some column which of them are tied.
    flags = [
        at
        for at in others
        if _holds_values(body, at) and not _is_numbering(body, at) and _has_zero(body, at)
    ]
    return flags[0] if len(flags) == 1 and _has_all_pairs(body, ends) else None


def _holds_values(body: list[TextRow], at: int) -> bool:
    return any(weight_in(cell_at(row, at)) is not None for row in body[:_SAMPLE])


def _has_zero(body: list[TextRow], at: int) -> bool:
    return any(weight_in(cell_at(row, at)) == 0 for row in body)


def _is_numbering(body: list[TextRow], at: int) -> bool:
    return at == 0 or len({cell_at(row, at) for row in body}) == len(body)


def _has_all_pairs(body: list[TextRow], ends: tuple[int, int]) -> bool:
    pairs = {frozenset(cell_at(row, at) for at in ends) for row in body}
    nodes = len(frozenset().union(*pairs))
    return 2 * sum(len(pair) == 2 for pair in pairs) == nodes * (nodes - 1)


def _holds_directions(body: list[TextRow], at: int) -> bool:
    return any(cell_at(row, at).lower() in ("directed", "undirected") for row in body[:_SAMPLE])
