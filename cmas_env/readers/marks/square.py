"""Finding the square of marks in a table: first its label columns, then its header, then its rows.

Labels stand to the left of the square and above it, a title above those, and notes below.
"""

import itertools
import math
import re
import string
from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError, shown
from ...labels import counted_order
from ..cells import is_empty, is_number, is_total, label_in, mark_in, weight_in
from ..matrices import starts_with_weights
from ..tables import TextRow, counted, trimmed

NO_MATRIX = "it holds no matrix; give each mark a cell of its own, as x, 1 or a weight"
_NO_EDGES = (
    "its empty cells leave open where the matrix starts and ends; label its rows and its columns"
)


class Square(NamedTuple):
    body: list[TextRow]
    left: int  # the number of columns before the first of marks
    header: TextRow | None = None
    remarks: Sequence[str] = ()

    @property
    def cells(self) -> list[list[str]]:
        size = len(self.body)
        return [(row.cells[self.left :] + [""] * size)[:size] for row in self.body]

    @property
    def label_columns(self) -> list[list[str]]:
        columns = (_column(self.body, at) for at in range(self.left))
        return [column for column in columns if any(column)]


def find_square(grid: list[TextRow]) -> Square:
    """The grid has its empty rows and cells too, since a row may have no label and no mark."""
    left, right = _between_texts(grid)
    if right is not None:
        square = find_square([TextRow(line, cells[:right]) for line, cells in grid])
        return square._replace(
            remarks=[*square.remarks, f"skipped the text from column {right + 1}"]
        )
    marked = [row for row in grid if _is_marked(row, left)]
    if not marked:
        raise InputError(NO_MATRIX)
    # The header is the first row with several marks, or stands above that row.
    first = next((row for row in marked if _marks_in(row.cells[left:]) > 1), marked[-1])
    top = grid.index(first) - _is_under_names(grid, first, left)
    for at in range(top, -1, -1):
        is_header, remarks = _is_header(grid[at], _marked_under(grid[at + 1 :], left), left)
        if is_header:
            return _under_header(grid[at], grid[at + 1 :], left)._replace(remarks=remarks)
        if remarks:
            break
    return _without_header(grid, marked, left)._replace(remarks=remarks)


def label_key(label: int | str) -> float | str:
    """The row "3 Pump" or "C: Pump" has the column "3" or "C", and a sheet makes 1.10 into 1.1."""
    word = re.split(r"[.:)]?\s+|:", str(label))[0]
    return (weight_in(word) or 0) if is_number(word) else word.casefold()


def is_word(cell: str) -> bool:
    return mark_in(cell) is None


def _between_texts(grid: list[TextRow]) -> tuple[int, int | None]:
    """The first column after the margin and the names, and the first of any comments."""
    rows = [row for row in grid if _marks_in(row.cells) or sum(map(bool, row.cells)) > 1]
    margin = min((next(at for at, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    marked = [row for row in rows if _marks_in(row.cells[1:])]
    later = marked[max(0, len(marked) // 2 - 1) :]
    texts = [at for at in range(_width(later)) if _is_text(_column(later, at))]
    comments = [at for at in texts if not any(_marks_in(row.cells[at + 1 :]) for row in later)]
    if comments and comments == texts:  # these may be the rows' labels
        raise InputError(f"its column {texts[-1] + 1} holds text; put labels left of the matrix")
    if len(later) == 1 and _is_text(_column(_filled(grid), margin)):
        return margin + 1, None
    return texts[-1] + 1 if texts else margin, min(comments, default=None)


def _is_under_names(grid: list[TextRow], row: TextRow, left: int) -> bool:
    """Whether names head this row and all below it. A row of 1, 2, 3 is a second header."""
    at, across = grid.index(row), trimmed(row.cells)[left + 1 :]
    names = trimmed(grid[at - 1].cells)[left:] if at else []
    is_square = len(names) == len(_through_last_mark(grid[at:], left))
    return is_square and _is_text(names) and not (len(across) > 2 and _are_counted(across))


def _is_header(row: TextRow, below: list[TextRow], left: int) -> tuple[bool, list[str]]:
    """With a remark, if numbers along the top and the left may be labels or weights."""
    whole = trimmed(row.cells)
    cells = whole if left == 1 and len(whole) == 2 else whole[left:]  # R leaves out the corner
    if not below or len(cells) < 2 or len(whole) < _width(below) - 1 or not _are_ids(cells[1:]):
        return False, []
    corner, across, down = cells[0], cells[1:], _column(below, left)
    rows = [cells, *(each.cells[left:] for each in below)]
    diagonal = ["".join(each[at : at + 1]) for at, each in enumerate(rows)]
    has_names = all(map(is_word, diagonal[1:]))
    if _is_text(cells) or (is_word(corner) and not has_names and len(across) > 1):
        return True, []
    if len(cells) > 3 and corner == "1" and _are_counted(cells):
        return True, []
    is_square = len(rows) == len(cells)
    if is_square and len(cells) > 3 and all(map(is_number, across + down)):
        if left and is_word(row.cells[left - 1]) and is_number(corner):
            return False, []  # the row has a label of its own
        if has_names:
            rows = [[*each[:at], "", *each[at + 1 :]] for at, each in enumerate(rows)]
        bare = [TextRow(row.line, trimmed(each)) for each in rows]
        are_weights, remarks = starts_with_weights(bare, len(bare))
        return not are_weights, remarks
    if len(across) > 2 and not any(map(is_number, across)) and set(across) == set(down):
        return True, []
    if is_empty(corner) or is_word(corner):
        is_paired, is_counted = _are_paired(across, down), _are_counted(across)
        if len(across) == 2 and (has_names or set(diagonal) == {corner}):
            return is_paired and is_counted, []  # as likely a row of three marks
        is_lettered = is_square and not any(whole[:left]) and not any(map(is_number, across))
        return len(across) > 1 and _are_ids(down) and (is_paired or is_counted or is_lettered), []
    return _labels_without_corner(cells, below, left), []


def _labels_without_corner(cells: list[str], below: list[TextRow], left: int) -> bool:
    """Whether a row of only numbers or letters labels the columns."""
    if not _are_ids(cells):
        return False
    if any(_are_paired(cells, _column(below, at)) for at in range(left)):
        return True
    if not all(map(is_number, cells)):
        return len(below) == len(cells) or (len(cells) > 2 and _are_counted(cells))
    is_short = left + len(cells) < _width(below) and _are_paired(cells, _column(below, left))
    may_be_row = len(below) + 1 == len(cells) and any(cells[-1] in row.cells for row in below)
    return len(cells) > 2 and (
        is_short or (counted_order(list(map(label_in, cells))) is not None and not may_be_row)
    )


def _under_header(header: TextRow, rest: list[TextRow], left: int) -> Square:
    cells, marked = trimmed(header.cells), _marked_under(rest, left)
    left += _has_ids_under(cells, marked, left)
    labels, filled = cells[left:], list(filter(None, cells))
    if left and len(cells) < _width(marked) and len(filled) == len(labels) + 1:
        labels = filled  # R leaves out the corner
    rows = _filled(rest) if any(any(row.cells[:left]) for row in marked) else rest
    body = _through_last_mark(rows, left)
    lacking = max(0, len(labels) - len(body))
    body += _adjoining([header, *body][-1], rows[len(body) :], left)[:lacking]
    if len(_filled(body)) == len(labels):
        body = _filled(body)
    while len(body) > len(labels) and _is_divider(body[0], left):
        del body[0]
    _check_square(body, left, max(len(labels), _width(body) - left), labels)
    return Square(body, left, TextRow(header.line, labels))


def _is_divider(row: TextRow, left: int) -> bool:
    """A rule of dashes, or the name of a group."""
    return not _marks_in([cell.strip("-") for cell in row.cells]) and not any(
        map(is_word, row.cells[left:])
    )


def _has_ids_under(header: list[str], rows: list[TextRow], left: int) -> bool:
    """Whether the first column that is not text labels the rows with numbers or letters."""
    corner, down = "".join(header[left : left + 1]), _column(rows, left)
    if not _are_ids(down):
        return False
    if not corner or is_word(corner) != is_word(header[-1]):
        return True
    if len(header) < _width(rows):
        return not (left and _is_text(_column(rows, left - 1)))
    is_surplus = len(header) - left == len(rows) + 1
    return is_surplus and (_are_paired(header[left + 1 :], down) or _are_counted(down))


def _without_header(grid: list[TextRow], marked: list[TextRow], left: int) -> Square:
    has_blanks = _has_blanks(marked[len(marked) // 2 :], left)
    if not has_blanks and _width(marked[-1:]) - left > 2:  # then one number is part of a title
        marked = [row for row in marked if _marks_in(row.cells[left:]) > 1] or marked
    start, end = grid.index(marked[0]), len(grid) - grid[::-1].index(marked[-1])
    body = _filled(grid[start:end])
    widths = {len(row.cells) for row in body}
    width = max(_width(body), min(widths)) if has_blanks else _width(body)
    left += _has_ids(body, left, width)
    if not any(any(row.cells[:left]) for row in body):
        return _without_labels(grid, start, end, Square(body, left))
    # A row with a label and no mark looks like a title or a note, so the width must ask for it.
    after, before = (
        _adjoining(body[-1], grid[end:], left),
        _adjoining(body[0], grid[:start][::-1], left),
    )
    has_zeros = any(mark_in(cell) == 0 for row in body[1:] for cell in row.cells[left : left + 1])
    if len(widths) > 1 and not has_zeros and (after or before):
        raise InputError(_NO_EDGES)
    lacking = 0 if has_zeros else max(0, min(widths) - left - len(body))
    after = after[:lacking]
    body = [*before[: lacking - len(after)][::-1], *body, *after]
    _check_square(body, left, max(_width(body) - left, min(width - left, len(body))))
    return Square(body, left)


def _has_ids(rows: list[TextRow], left: int, width: int) -> bool:
    """Whether the first column that is not text holds labels, where no header shows it."""
    down, surplus = _column(rows, left), width - left - len(rows)
    marks = {
        cell
        for row, own in zip(rows, down, strict=True)
        for cell in row.cells[left + 1 :]
        if cell != own
    }
    if len(rows) > 2 and _are_counted(down):
        return surplus != 0 or down[-1] not in marks
    letters = {cell for cell in down if not is_number(cell)}
    return surplus == 1 and _are_ids(down) and bool(letters) and marks.isdisjoint(letters)


def _without_labels(grid: list[TextRow], start: int, end: int, filled: Square) -> Square:
    """Empty rows and columns around the filled ones may be the matrix's own, or a margin."""
    size, width = min(len(row.cells) for row in filled.body), _width(filled.body)
    before, after = (
        len(list(itertools.takewhile(lambda row: not any(row.cells), rows)))
        for rows in (grid[:start][::-1], grid[end:])
    )
    has_blanks, lacking = _has_blanks(filled.body, filled.left), size - (end - start)
    has_margin = filled.left > 0 and before > 0
    is_settled = lacking == before + after or (
        0 <= lacking < before + after and 0 in (lacking, before, after)
    )
    if has_blanks and is_settled and not has_margin and width <= size:
        start -= min(before, lacking)
        return Square(grid[start : start + size], 0)
    has_diagonal = all(row[at] for at, row in enumerate(filled.cells))
    if not has_blanks or (has_diagonal and not (before and size > width)):
        _check_square(filled.body, filled.left, width - filled.left)
        return filled
    if end - start == len(filled.body) and width == size and not (before or after or filled.left):
        _check_square(filled.body, 0, width)
    raise InputError(_NO_EDGES)


def _check_square(body: list[TextRow], left: int, columns: int, labels: Sequence[str] = ()) -> None:
    if not body:
        raise InputError(NO_MATRIX)
    if len(body) == columns and len(labels) in (0, columns):
        return
    if total := next(filter(is_total, [*labels[-1:], *body[-1].cells[:left]]), None):
        raise InputError(f"its matrix ends with {shown(total)}; delete the totals")
    if labels and len(labels) < columns:
        raise max(body, key=lambda row: _width([row])).fault(
            f"it has more cells than the {len(labels)} that the header labels"
        )
    raise InputError(
        f"apart from labels it has {counted(len(body), 'row')} and {counted(columns, 'column')}; "
        "a matrix of interactions has as many rows as columns"
    )


def _is_marked(row: TextRow, left: int) -> bool:
    """Whether a row has a mark, or its label again on the diagonal."""
    cells = row.cells[left:]
    has_name = any(cell and cell in row.cells[:left] for cell in cells)
    return bool(has_name or _marks_in(cells)) and not _is_text(cells)


def _through_last_mark(rows: list[TextRow], left: int) -> list[TextRow]:
    return rows[: max((at + 1 for at, row in enumerate(rows) if _is_marked(row, left)), default=0)]


def _marked_under(rows: list[TextRow], left: int) -> list[TextRow]:
    """The filled rows under a header, without a rule of dashes."""
    marked = _filled(_through_last_mark(rows, left))
    return marked[1:] if len(marked) > 1 and not "".join(marked[0].cells).strip("-") else marked


def _adjoining(edge: TextRow, rows: list[TextRow], left: int) -> list[TextRow]:
    """The rows without marks that go on from the edge of a matrix, labelled as the edge is."""
    labelled = max((at for at, cell in enumerate(edge.cells[:left]) if cell), default=None)

    def goes_on(place: tuple[int, TextRow]) -> bool:
        distance, row = place
        has_label = labelled is None or any(row.cells[labelled : labelled + 1])
        return (
            has_label and abs(row.line - edge.line) == distance and not _is_text(row.cells[left:])
        )

    return [row for _, row in itertools.takewhile(goes_on, enumerate(rows, 1))]


def _are_ids(cells: list[str]) -> bool:
    """Whether the cells could be labels: all are filled and differ, and are not just x and o."""
    is_distinct = len(set(cells)) == len(cells) and {"", "-"}.isdisjoint(cells)
    return is_distinct and not {cell.lower() for cell in cells} <= {"x", "o"}


def _are_counted(cells: list[str]) -> bool:
    """As in 0, 1, 2 or 1, 2, 3 or A, B, C."""
    is_alphabet = "".join(cells).lower() == string.ascii_lowercase[: len(cells)]
    return is_alphabet or counted_order(list(map(label_in, cells))) == list(range(len(cells)))


def _are_paired(across: list[str], down: list[str]) -> bool:
    """Whether most labels of the columns are also those of rows."""
    shared = set(map(label_key, across)).intersection(map(label_key, down))
    return _are_ids(down) and 2 * len(shared) > min(len(across), len(down))


def _is_text(cells: list[str]) -> bool:
    """One word among marks is a name on the diagonal, or a slip that is reported by its line."""
    words = sum(map(is_word, cells))
    return words > 1 and words > _marks_in(cells)


def _marks_in(cells: list[str]) -> int:
    return sum(mark is not None and not math.isnan(mark) for mark in map(mark_in, cells))


def _has_blanks(rows: list[TextRow], left: int) -> bool:
    """Whether cells are empty beyond the one in each row that may be the diagonal."""
    size = _width(rows) - left
    blanks = [
        size - sum(cell == "-" or not is_empty(cell) for cell in row.cells[left:]) for row in rows
    ]
    return max(blanks, default=0) > 1 or len(set(blanks)) > 1


def _width(rows: list[TextRow]) -> int:
    return max((len(trimmed(row.cells)) for row in rows), default=0)


def _filled(rows: list[TextRow]) -> list[TextRow]:
    return [row for row in rows if any(row.cells)]


def _column(rows: list[TextRow], at: int) -> list[str]:
    return ["".join(row.cells[at : at + 1]) for row in rows]
