"""From a text, a workbook or a pandas table to a matrix of marks, and what was assumed."""

import contextlib
import csv
import io
import math
import re
import string
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...aliases import FilePath
from ...errors import InputError, shown
from ...files import read_bytes
from ...labels import as_matrix, by_labels, counted_order, say
from ..cells import is_number, label_in, mark_in
from ..matrices import Labels, has_words, in_label_order
from ..networks.edge_columns import has_named_ends
from ..tables import (
    LARGEST_TABLE,
    TextRow,
    grid_of,
    shape_of,
    skipped,
    split_grid,
    text_in,
    trimmed,
)
from ..workbooks import WORKBOOK_MARKS, filled_sheets
from .square import NO_MATRIX, Square, find_square, is_word, label_key

_MOST_FILLED = 200  # rows or columns, with the labels, the title and the notes
_MOST_CELLS = 500_000  # with the empty ones; a text's characters count as cells
_DROPPED_WEIGHTS = "took each weight other than 0 for a mark, and dropped its size"
_NO_BLANKS = "spaces cannot show an empty cell, so write 0 or o there"
_ANSWERS = ({"y", "n"}, {"t", "f"})
_MARKUP = {r"\s*<[?!\w]": "XML", r'\s*(\[\s*)?\{\s*"': "JSON"}


class _Marks(NamedTuple):
    matrix: NDArray[np.bool_]
    remarks: list[str]
    square: Square


def marks_of_file(path: FilePath) -> NDArray[np.bool_]:
    """Which cells of a file's matrix are marked. One warning says what was assumed.

    The columns are matched to the rows by their labels. Labels that count from 0 or from 1 are
    put in order, and others stay in the order of the rows.
    """
    content = read_bytes(path, LARGEST_TABLE)
    is_workbook = content.startswith(WORKBOOK_MARKS) and not str(path).endswith(".npz")
    text = "" if is_workbook else text_in(path, content)
    try:
        marks = _of_workbook(content) if is_workbook else _of_text(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return _reported(marks, path)


def marks_of_frame(frame: Any) -> NDArray[Any]:
    """A square pandas table of numbers is read by its labels, and any other as its file is."""
    is_square = frame.shape[0] == frame.shape[1]
    is_plain = all(dtype.kind in "biuf" for dtype in frame.dtypes) and frame.notna().all(axis=None)
    is_bare = all(list(axis) == list(range(len(axis))) for axis in frame.axes)
    if is_square and is_plain and is_bare:  # numbers other than 0 and 1 may be a file's labels
        is_plain = frame.isin((0, 1)).all(axis=None)
    if is_square and is_plain and not has_named_ends(grid_of([frame.columns])):
        return _of_numbers(frame)
    try:
        return _reported(_of_cells(frame), "interactions")
    except InputError as error:
        with contextlib.suppress(InputError):  # columns beside those numbered from 0 are dropped
            if not is_square and (matrix := _of_numbers(frame)).shape == (len(frame),) * 2:
                return matrix
        raise InputError(f"the table of interactions: {error}") from None


def _reported(marks: _Marks, source: FilePath) -> NDArray[np.bool_]:
    if marks.remarks:
        say(f"{source}: {'; '.join(marks.remarks)}.")
    return marks.matrix


def _of_numbers(frame: Any) -> NDArray[Any]:
    matrix = as_matrix(by_labels(frame, "interactions", *[range(len(frame))] * 2))
    if matrix is None or matrix.shape[0] != matrix.shape[1] or not np.isfinite(matrix).all():
        raise InputError("the table of interactions is no square of finite numbers")
    if not np.isin(matrix[~np.eye(len(matrix), dtype=bool)], (0, 1)).all():
        say(f"interactions: {_DROPPED_WEIGHTS}.")
    return np.asarray(matrix != 0)


def _of_cells(frame: Any) -> _Marks:
    """Labels that pandas made up, such as row numbers and "Unnamed: 0", are left out."""
    _check_size(frame.size)
    has_index, has_header = (list(axis) != list(range(len(axis))) for axis in frame.axes)
    if [*frame.index.names, *frame.columns] == list(range(frame.index.nlevels + frame.shape[1])):
        has_index, has_header = True, False  # the first columns of a file without a header
    elif frame.shape[0] == frame.shape[1] and all(axis.dtype.kind in "iu" for axis in frame.axes):
        has_index = has_header = has_index or has_header
    text = frame.to_csv(index=has_index, header=has_header, lineterminator="\n")
    grid = grid_of(csv.reader(io.StringIO(re.sub(r"Unnamed: \d+", "", text))))
    advice = "if its file has no header, read that with header=None"
    try:
        marks = _of_grid(grid)
    except InputError as error:
        # pandas tells equal headings apart by adding ".1".
        is_repeated = any(f"{name}.1" in frame.columns for name in map(str, frame.columns))
        raise InputError(f"{error}; {advice}" if is_repeated else str(error)) from None
    is_title = marks.square.body[0].line > 1 and not any(grid[0].cells[1:])
    if has_header and not (marks.square.header or is_title):
        raise InputError(f"its header seems to be a row of the matrix; {advice}")
    return marks


def _of_text(text: str) -> _Marks:
    try:
        _check_size(len(text))
        grid, separator = split_grid(text, lambda cell: mark_in(cell) is not None)
        return _of_grid(grid, is_spaced=separator == " ")
    except InputError:
        for start, form in _MARKUP.items():
            if re.match(start, text[:2000]):
                raise InputError(
                    f"it seems to be {form}, as an editor saves its project; export the matrix "
                    "itself as a CSV file or a workbook"
                ) from None
        raise


def _of_workbook(content: bytes) -> _Marks:
    """The matrix on the one sheet that has one."""
    found, faults = {}, {}
    for name, sheet in filled_sheets(content).items():
        try:
            _check_size(sheet.height * sheet.width)
            found[name] = _of_grid(grid_of(sheet.to_python(skip_empty_area=False)))
        except InputError as error:
            faults[sheet.height * sheet.width] = f"on the sheet {shown(name)}, {error}"
    if len(found) > 1:
        raise InputError(
            f"the sheets {shown(list(found))} each hold a matrix; save one in a file of its own"
        )
    # A small table of settings must not be read in place of a larger matrix that has a slip.
    if not found or any(
        marks.matrix.size < max(faults, default=0)
        for marks in found.values()
        if len(marks.matrix) < 3
    ):
        raise InputError(faults[max(faults)] if faults else "no sheet has content")
    ((name, marks),) = found.items()
    return marks._replace(remarks=[f"read the sheet {shown(name)}"] * bool(faults) + marks.remarks)


def _check_size(cells: int) -> None:
    if cells > _MOST_CELLS:
        raise InputError("it is far too large for a matrix with one row for each bit")


def _of_grid(grid: list[TextRow], is_spaced: bool = False) -> _Marks:
    rows = [row for row in grid if any(row.cells)]
    try:
        width = max((len(trimmed(row.cells)) for row in rows), default=0)
        if max(len(rows), width) > _MOST_FILLED:
            raise InputError(
                f"it has {shape_of(rows)}, which is far too many for "
                "a matrix with one row for each bit"
            )
        square = find_square(grid if len(grid) <= 2 * _MOST_FILLED else rows)
        if square.label_columns or not (square.header and has_named_ends([square.header])):
            return _of_square(square, rows, is_spaced)
        fault = ""
    except InputError as error:
        is_ragged = len({len(row.cells) for row in rows[1:]}) > 1
        fault = str(error) + f"; {_NO_BLANKS}" * (is_spaced and is_ragged)
    raise InputError(_other_form(grid[:_MOST_FILLED]) or fault)


def _other_form(grid: list[TextRow]) -> str | None:
    """What a table without a matrix seems to be, and what to save instead."""
    rows = [TextRow(line, trimmed(cells)) for line, cells in grid if any(cells)]
    is_narrow = len(rows) > 5 and all(2 <= len(row.cells) <= 3 for row in rows[1:])
    if is_narrow or has_named_ends(rows):
        return (
            "it seems to be a list of edges, which does not say which end reads the other; save a "
            "square matrix in which each row marks the columns that it reads"
        )
    named = [at for at, row in enumerate(grid) if any(map(is_word, row.cells))][-3:]
    is_alternate = len(named) == 3 and named[2] - named[1] == named[1] - named[0] == 2
    if is_alternate and any(not any(map(is_word, row.cells)) for row in rows[1:]):
        return (
            "it seems to give each element two lines, as for two kinds of interaction; save one "
            "line for each element"
        )
    return None


def _of_square(square: Square, rows: list[TextRow], is_spaced: bool) -> _Marks:
    size, header_line = len(square.body), square.header and square.header.line
    if size == 1 and (len(rows) > 1 or not is_number(square.cells[0][0])):
        raise InputError(NO_MATRIX)
    for row in square.body if is_spaced else ():
        if len(row.cells) < square.left + size:
            raise row.fault(f"expected {size} marks")
    remarks = [
        *skipped([row.line for row in rows if header_line != row.line < square.body[0].line]),
        *skipped([row.line for row in rows if row.line > square.body[-1].line], "notes"),
        *square.remarks,
        *(
            f"took line {row.line} for a row without marks"
            for row in square.body
            if not any(row.cells)
        ),
    ]
    # The labels say which cells are the diagonal, so the cells' places are put in order first.
    names, heading = _labels(square)
    table = in_label_order(np.arange(size * size).reshape(size, size), names, heading, remarks)
    is_read = ~np.eye(size, dtype=bool)
    matrix = np.eye(size, dtype=bool)
    matrix[is_read], taken = _marks(square, table.values[is_read].tolist())
    is_as_given = table.labels is None or table.labels == (names or heading) == list(range(size))
    order = [] if is_as_given else [f"rows and columns are in the order {shown(table.labels)}"]
    return _Marks(matrix, [*table.remarks, *taken, *order], square)


def _labels(square: Square) -> tuple[Labels | None, Labels | None]:
    """The labels of the rows and of the columns, spelled alike where they mean the same."""
    heading = square.header and list(map(label_in, square.header.cells))
    columns = [list(map(label_in, column)) for column in square.label_columns]
    distinct = [each for each in columns if len(set(each)) == len(each) and "" not in each]
    if not distinct:
        return columns[-1] if columns else None, heading
    if heading is None:
        return distinct[0], None
    for key in (str, label_key):
        for names in distinct:
            spelled = {key(name): name for name in names}
            if len(spelled) == len(names) and spelled.keys() == set(map(key, heading)):
                return names, [spelled[key(label)] for label in heading]
    names = next(filter(has_words, distinct), distinct[-1])
    is_lettered = heading == list(string.ascii_uppercase[: len(heading)])
    is_unrelated = counted_order(names) is None and set(names).isdisjoint(heading)
    return names, None if is_lettered and is_unrelated else heading


def _marks(square: Square, places: list[int]) -> tuple[list[bool], list[str]]:
    """Whether each of these cells of the square is marked, and remarks on what counted."""
    size, flat = len(square.body), [cell for row in square.cells for cell in row]
    cells = [flat[place] for place in places]

    def fault(cell: str, problem: str) -> InputError:
        row, column = divmod(places[cells.index(cell)], size)
        what = shown(cell) if cell else "the empty cell"
        return square.body[row].fault(f"{what} in the matrix's column {column + 1} {problem}")

    values: dict[str, float] = {}
    for cell in dict.fromkeys(cells):
        if (value := mark_in(cell)) is None:
            raise fault(cell, "is no mark; write one letter, such as x, or a number")
        values[cell] = value
    letters = [cell for cell in values if len(cell) == 1 and values[cell] == 1 and cell != "1"]
    if {letter.lower() for letter in letters} in _ANSWERS:
        values |= {letter: 0 for letter in letters if letter in "nNfF"}
        letters = []
    blanks = [cell for cell, value in values.items() if math.isnan(value)]
    zeros = [cell for cell, value in values.items() if value == 0]
    if blanks and zeros:
        raise fault(
            blanks[0],
            f"may be a missing value, since other cells say {shown(zeros[0])}; fill it in",
        )
    others = sorted(letter for letter in letters if letter not in "xX")
    if len(letters) > 1 and others and not (blanks or zeros):
        raise InputError(
            f"every cell holds one of {shown(sorted(letters))}, and any of them may mean no "
            "interaction; write 0 or o for that"
        )
    remarks = [f"took {shown(others)} for marks"] if others else []
    if any(abs(value) > 0 and value != 1 for value in values.values()):
        remarks.append(_DROPPED_WEIGHTS)
    return [abs(values[cell]) > 0 for cell in cells], remarks
