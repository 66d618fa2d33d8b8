"""A square matrix of numbers, with labels on its rows, its columns, both or neither."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, shown
from ..labels import counted_order
from .cells import is_missing, is_number, is_total, label_in, weight_in
from .tables import TextRow, counted, skipped

Labels = list[int | str]
_FEWEST_UNMISTAKABLE = 4  # a table with fewer columns may be a list of edges


class SquareTable(NamedTuple):
    values: NDArray[Any]  # with the rows and the columns in the order of the labels
    labels: Labels | None
    remarks: list[str]


def find_matrix(rows: list[TextRow]) -> SquareTable | None:
    """None unless the last rows are surely a square of numbers, under only labels and a title."""
    width = max((len(row.cells) for row in rows[len(rows) // 2 :]), default=0)
    are_weights, assumed = starts_with_weights(rows, width)
    for has_names in (False,) if are_weights else (True, False):
        size = width - has_names
        if not 1 <= size <= len(rows) or (size == 1 and len(rows) > 1):
            continue
        above, body = rows[:-size], rows[-size:]
        heading = _heading(above[-1].cells, size) if above else None
        titles = above[:-1] if heading else above
        names = [label_in(row.cells[0]) for row in body] if has_names else None
        if any(map(_is_data, titles)) or not _is_square(body, names, heading, are_weights):
            continue
        is_named = names is not None and set(names) == set(heading or ()) and has_words(names)
        is_sure = is_named or size >= _FEWEST_UNMISTAKABLE
        if not is_sure and not _is_small_matrix(body, has_names):
            continue
        values, remarks = _values(body, has_names, heading is not None)
        remarks = [*skipped([row.line for row in titles]), *assumed, *remarks]
        return in_label_order(values, names, heading, remarks)
    return None


def starts_with_weights(rows: list[TextRow], size: int) -> tuple[bool, list[str]]:
    """Whether a square's first row holds weights, where its numbers differ as labels would.

    The remark says what was assumed, if they could have been either.
    """
    if not _FEWEST_UNMISTAKABLE <= size <= len(rows):
        return False, []
    first, *others = square = [row.cells + [""] * (size - len(row.cells)) for row in rows[-size:]]
    corner, border = first[0], [*first[1:], *(row[0] for row in others)]
    is_hollow = is_missing(corner) and all(row[at] == corner for at, row in enumerate(square))
    if not (is_hollow or is_number(corner)) or _heading(first, size - 1) is None:
        return False, []
    if not all(map(is_number, border)) or any(len(row) > size for row in square):
        return False, []
    values = np.array([[weight_in(cell) or 0 for cell in row] for row in square])
    header = rows[-size - 1].cells if len(rows) > size else []
    has_header = len(header) == size and _heading(header, size) is not None
    line = f"line {rows[-size].line} and the first column"
    if _are_labels(values, not corner, has_header):
        is_plain = not corner and counted_order(first[1:]) is not None
        advice = "if they are weights, give the rows and columns names"
        return False, [] if is_plain else [f"took {line} for labels ({advice})"]
    advice = "if they are labels, write a word in the corner"
    is_plain = has_header or (values[0] % 1).any()
    return True, [] if is_plain else [f"took {line} for weights ({advice})"]


def _are_labels(square: NDArray[np.float64], has_empty_corner: bool, has_header: bool) -> bool:
    """Numbers along the top and the left are labels if they stand out from those inside."""
    across, down, inside = square[0, 1:], square[1:, 0], square[1:, 1:]
    if set(np.unique(inside)) == {0, 1}:
        return True
    counts = [np.array_equal(each - each[0], np.arange(len(each))) for each in (across, down)]
    are_paired = len(set(down)) == len(down) and (set(across) == set(down) or any(counts))
    are_whole = all(each >= 0 and each.is_integer() for each in (*across, *down))
    are_distances = np.allclose(inside, abs(down[:, None] - across))  # of points on a line
    are_rising = bool((np.diff(across) > 0).all())
    if has_header or not are_paired:
        return False
    if has_empty_corner:
        return are_whole or (are_rising and not are_distances)
    if not are_whole:
        return False
    if square[0, 0]:
        return not inside.diagonal().any()
    return not are_distances and bool(
        counted_order(across.tolist())
        or are_rising
        or across.min() > inside.max() > 0
        or (inside % 1).any()
        or (inside.diagonal() == 1).all()
    )


def _heading(cells: list[str], size: int) -> Labels | None:
    """The columns' labels, without the corner above those of the rows."""
    if len(cells) not in (size, size + 1):
        return None
    labels = list(map(label_in, cells[-size:]))
    has_corner = len(cells) > size and not is_number(cells[0])
    is_row = not has_words(labels) and not has_corner and size < 3
    is_distinct = len(set(labels)) == size and "" not in labels
    return labels if is_distinct and not is_row else None


def has_words(labels: Labels) -> bool:
    return any(isinstance(label, str) and weight_in(label) is None for label in labels)


def _is_data(row: TextRow) -> bool:
    """A row that is too many must not pass for a title."""
    numbers = sum(weight_in(cell) is not None for cell in row.cells)
    return numbers > 1 and 2 * numbers > len(row.cells)


def _is_square(
    body: list[TextRow], names: Labels | None, heading: Labels | None, are_weights: bool
) -> bool:
    size = len(body)
    sample = [row.cells[names is not None :] for row in body[:50]]
    cells = [cell for row in sample for cell in row if not is_missing(cell)]
    if 4 * sum(weight_in(cell) is not None for cell in cells) < 3 * len(cells) or not cells:
        return False
    for column in zip(*sample, strict=False):
        if all(weight_in(cell) is None and not is_missing(cell) for cell in column):
            return False
    if names is None:
        # A matrix that lacks a row has its header, or its labels, where numbers should be.
        firsts = [row.cells[0] for row in body]
        is_labelled = 2 * sum(bool(cell) and weight_in(cell) is None for cell in firsts) > size
        has_corner = not firsts[0] and len(set(body[0].cells)) == size > 3
        is_numbered = heading is None or has_words(heading) or counted_order(heading) is not None
        return is_numbered and not is_labelled and (are_weights or not has_corner)
    if heading is not None or has_words(names):
        return heading is not None or len(set(names)) == size
    return size > 2 and names in (list(range(size)), list(range(1, size + 1)))


def _is_small_matrix(body: list[TextRow], has_names: bool) -> bool:
    """A list of edges hardly holds only 0 and 1, or mirrors itself around a diagonal of 0."""
    values = [[weight_in(cell) for cell in row.cells[has_names:]] for row in body]
    if len(values) < 2 or any(len(row) != len(values) for row in values):
        return False
    is_mirrored = values == [list(column) for column in zip(*values, strict=True)]
    is_hollow = len(values) > 2 and not any(row[at] for at, row in enumerate(values))
    return (is_mirrored and is_hollow) or all(each in (0, 1) for row in values for each in row)


def _values(
    body: list[TextRow], has_names: bool, has_heading: bool
) -> tuple[NDArray[np.float64], list[str]]:
    size, empty = len(body), 0
    values = np.zeros((size, size))
    # Where no 0 is written, an empty cell must stand for it.
    may_be_empty = has_heading and not any(
        weight_in(cell) == 0 for row in body for cell in row.cells[has_names:]
    )
    diagonal = ("".join(row.cells[has_names + at :][:1]) for at, row in enumerate(body))
    is_hollow = all(map(is_missing, diagonal))
    for at, row in enumerate(body):
        cells = row.cells[has_names:]
        if len(cells) > size or (len(cells) < size - (at == size - 1) and not may_be_empty):
            raise row.fault(f"expected {size} numbers, as the matrix has {size} rows")
        cells += [""] * (size - len(cells))
        numbers = list(map(weight_in, cells))
        for column in (column for column, each in enumerate(numbers) if each is None):
            cell = cells[column]
            if not ((column == at and is_hollow) or (may_be_empty and not cell)):
                raise row.fault(f"{shown(cell)} in the matrix's column {column + 1} is no number")
            numbers[column], empty = 0, empty + 1
        values[at] = numbers
    return values, [f"took {counted(empty, 'empty cell')} for 0"] if empty else []


def in_label_order(
    values: NDArray[Any], names: Labels | None, heading: Labels | None, remarks: list[str]
) -> SquareTable:
    labels = names or heading
    if labels is None:
        return SquareTable(values, None, remarks)
    for label in (labels[-1], (heading or labels)[-1]):
        if is_total(str(label)):
            raise InputError(f"its matrix ends with {shown(label)}; delete the totals")
    if len(set(labels)) < len(labels) or "" in labels:
        raise InputError(f"the labels of its rows, {shown(labels)}, must be filled and differ")
    if names and heading and heading != names:
        columns = _columns(names, heading)
        how = "in the order given" if columns is None else "by their labels"
        values = values if columns is None else values[:, columns]
        remarks = [*remarks, f"matched the columns {shown(heading)} to the rows {how}"]
    order = counted_order(labels) or list(range(len(labels)))
    return SquareTable(values[np.ix_(order, order)], [labels[at] for at in order], remarks)


def _columns(names: Labels, heading: Labels) -> list[int] | None:
    """The column of each row, or None if one of the two is merely numbered."""
    for key in (str, _as_r_spells):
        places = {key(label): at for at, label in enumerate(heading)}
        if len(places) == len(heading) and places.keys() == set(map(key, names)):
            return [places[key(label)] for label in names]
    in_order = list(range(len(names)))
    if in_order in (counted_order(list(map(_as_r_spells, each))) for each in (names, heading)):
        return None
    odd = [label for label in names if label not in heading]
    raise InputError(
        f"its matrix has the rows {shown(odd)}, but no such columns; label both alike, or delete "
        "the line of the columns' labels if they follow the rows"
    )


def _as_r_spells(label: object) -> str:
    """R puts an X or a V before a column's number, and dots in place of spaces."""
    return re.sub(r"^[xv](?=[0-9])|[\W_]", "", str(label).casefold())
