"""Reading a sheet's rows into a value for each point."""

import dataclasses
import itertools
import statistics
from array import array
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, shown
from ..cells import is_empty, may_be_thousands, number_in
from .columns import NAME_BITS, NAME_FITNESS, Columns, choose_columns, listed, sounds_like_spread
from .options import MOST_LISTED_BITS, Options
from .sheet import Row, Sheet, find_sheet, is_blank, rows_of
from .spelling import Spelling, bits_in, is_rounded_bit_string

_MOST_COLUMNS = 62  # of 0 and 1, with those that never change
_AS_TEXT = "format that column as text before the points go in"
_SPREADSHEET_DIGITS = 15
_REMEDIES = (
    'join repeats with replicates="mean" or --replicates mean, '
    "or choose rows with where= or --where"
)


def read_rows(
    sheet: Sheet, columns: Columns, options: Options
) -> tuple[NDArray[np.float64], Spelling, Columns, list[str]]:
    """The values, with NaN where there is none; the columns that gave them; and remarks."""
    reader = _Reader(sheet, columns)
    points, spelling = reader.read(options.n)
    measured = _Measurements(np.asarray(reader.lines), points, np.asarray(reader.values))
    table, joined = measured.by_point(spelling, options.replicates, reader.columns.described(sheet))
    return table, spelling, reader.columns, [*reader.remarks(), *joined]


def check_width(ends: str, options: Options) -> None:
    """Refuse points with too many bits, by a large file's first and last lines alone."""
    try:
        sheet = find_sheet(ends, options)
        columns = choose_columns(sheet, options.fitness, options.bit_columns)
    except InputError:
        return  # the whole file will tell, with the right lines
    rows = [
        [row[at] for at in columns.bits] for row in sheet.sample if len(row) > max(columns.bits)
    ]
    if len(columns.bits) > 1:
        bits = sum(len(set(cells)) > 1 for cells in zip(*rows, strict=True))
    elif columns.are_labels:
        bits = sum(len(set(site)) > 1 for site in zip(*(row[0] for row in rows), strict=False))
    else:
        bits = max((len(bits_in(row[0]) or "") for row in rows), default=0)
    if bits > MOST_LISTED_BITS and all(len(row) <= len(sheet.header) for row in sheet.sample):
        raise InputError(f"its points have {bits} bits, but the limit is {MOST_LISTED_BITS}")


class _Reader:
    def __init__(self, sheet: Sheet, columns: Columns) -> None:
        self._sheet, self.columns = sheet, columns
        self.lines, self._points, self.values = array("q"), array("q"), array("d")
        self._labels: dict[tuple[str, ...], int] = {}  # then `_points` has these numbers
        self._longest = self._left_out = 0
        self._skipped: list[int] = []
        self._first_lines: dict[str, int] = {}  # by mark: the first fitness with a comma or a point
        self._decimal_marks: set[str] = set()  # those that some row shows to be decimal ones

    def read(self, n: int | None) -> tuple[NDArray[np.int64], Spelling]:
        self._read_rows()
        self._check_decimal_marks()
        if not self.lines:
            raise InputError("no row has both a point and its fitness")
        points, has_strings = np.asarray(self._points), len(self.columns.bits) == 1
        if self.columns.are_labels:
            names = [listed(self._sheet, [at]) for at in self.columns.bits]
            sites = [f"site {site + 1} of {names[0]}" for site in range(self._longest)]
            spelling = Spelling.of_labels(list(self._labels), sites if has_strings else names)
            points = spelling.points(list(self._labels))[points]
        elif has_strings:
            spelling = Spelling.of_bits(max(self._longest, n or 0))
        else:
            points = self._without_constant_bits(points) if self.columns.are_guessed else points
            spelling = Spelling.of_bits(len(self.columns.bits))
            if self.columns.are_guessed and self.columns.is_fitness_guessed:
                self._check_no_bit_follows(np.unique(points))
        if n not in (None, spelling.n):
            raise InputError(f"its points have {spelling.n} bits, but n is {n}")
        return points, spelling

    def remarks(self) -> list[str]:
        remarks = []
        if self._sheet.where:
            chosen = listed(self._sheet, list(self._sheet.where))
            remarks.append(f"skipped {self._left_out:,} rows by {chosen}")
        if lines := self._skipped:
            more = f" and {len(lines) - 3:,} more" * (len(lines) > 3)
            numbers = ", ".join(map(str, lines[:3]))
            remarks.append(f"skipped line{'s' * (len(lines) > 1)} {numbers}{more}, with no point")
        return remarks

    def _read_rows(self) -> None:
        sheet, columns = self._sheet, self.columns
        for first, lines in sheet.blocks():
            is_plain = self._longest and not sheet.where and not columns.are_labels
            if is_plain and (
                stretch := _read_regular(lines, sheet, columns, self._longest, self._decimal_marks)
            ):
                self.lines.frombytes((first + stretch.places).tobytes())
                self._points.frombytes(stretch.points.tobytes())
                self.values.frombytes(stretch.values.tobytes())
                continue
            for line, row in rows_of(lines, sheet.separator, first):
                if not is_blank(row) and row != sheet.header:
                    self._read_row(line, self._padded(line, row))

    def _read_row(self, line: int, row: Row) -> None:
        if not self._sheet.keeps(row):
            self._left_out += 1
        elif self._has_no_point(row):
            self._skipped.append(line)
        else:
            read = self._labelled_point if self.columns.are_labels else self._point
            self._points.append(read(line, row))
            self.lines.append(line)
            self.values.append(self._number(line, row[self.columns.fitness]))

    def _has_no_point(self, row: Row) -> bool:
        """A summary, a total or a row of units. A point with a slip in it is none of these."""
        cells = [row[at].strip() for at in self.columns.bits]
        if self.columns.are_labels:
            # NA, SD and MIN are sequences too, if the others are as long.
            if len(cells) == 1 and len(cells[0]) == (self._longest or self._usual_length()):
                return False
        elif any(map(bits_in, cells)):
            return False
        is_units = not self.lines and number_in(row[self.columns.fitness]) is None
        return is_units or all(
            not cell
            or self._sheet.is_total(cell)
            or (is_empty(cell) and not self.columns.are_labels)
            for cell in cells
        )

    def _usual_length(self) -> int:
        at = self.columns.bits[0]
        return statistics.mode(len("".join(row[at : at + 1]).strip()) for row in self._sheet.data)

    def _point(self, line: int, row: Row) -> int:
        bits = self._bits(line, row)
        if len(bits) > (MOST_LISTED_BITS if len(self.columns.bits) == 1 else _MOST_COLUMNS):
            raise InputError(
                f"line {line} has {len(bits)} bits, but the limit is {MOST_LISTED_BITS}"
            )
        self._longest = max(self._longest, len(bits))
        return int(bits, 2)

    def _labelled_point(self, line: int, row: Row) -> int:
        cells = [row[at].strip() for at in self.columns.bits]
        labels = tuple(cells[0] if len(cells) == 1 else cells)
        self._longest = self._longest or (self._usual_length() if len(cells) == 1 else len(labels))
        if len(labels) != self._longest or not all(labels):
            raise InputError(
                f"line {line}: {shown(' '.join(cells))} is no point of {self._longest} sites"
            )
        return self._labels.setdefault(labels, len(self._labels))

    def _padded(self, line: int, row: Row) -> Row:
        width = len(self._sheet.header)
        if any(cell.strip() for cell in row[width:]):
            hint = "; a decimal comma needs quotes" if self._sheet.separator == "," else ""
            raise InputError(
                f"line {line} has {len(row)} cells, but there are {width} columns{hint}"
            )
        return row + [""] * (width - len(row))

    def _bits(self, line: int, row: Row) -> str:
        parts = []
        for at in self.columns.bits:
            bits = bits_in(row[at])
            if bits is None and is_rounded_bit_string(row[at]):
                raise InputError(
                    f"line {line}: a spreadsheet has rounded the point to {row[at]}; {_AS_TEXT}"
                )
            if bits is None or (len(bits) > 1 and len(self.columns.bits) > 1):
                wanted = "bit string" if len(self.columns.bits) == 1 else "0 or 1"
                column = shown(self._sheet.header[at])
                raise InputError(f"line {line}: {shown(row[at])} in column {column} is no {wanted}")
            parts.append(bits)
        return "".join(parts)

    def _number(self, line: int, cell: str) -> float:
        mark = "," if "," in cell else "."
        if mark not in self._decimal_marks and mark in cell:
            self._first_lines.setdefault(mark, line)
            # Points group thousands only where commas are decimal, and so semicolons separate.
            if not may_be_thousands(cell) or (mark == "." and self._sheet.separator != ";"):
                self._decimal_marks.add(mark)
        try:
            return float(cell.replace(",", "."))
        except ValueError:
            if (number := number_in(cell)) is None:
                raise InputError(f"line {line}: the fitness {shown(cell)} is no number") from None
            return number

    def _check_decimal_marks(self) -> None:
        lines = self._first_lines
        if len(lines) > 1:
            raise InputError(
                f"the fitness has a comma on line {lines[',']} and a point on line {lines['.']}, "
                "so either may group thousands; use one decimal mark"
            )
        for mark in lines.keys() - self._decimal_marks:
            raise InputError(
                f"the {mark!r} in the fitness on line {lines[mark]} may be a decimal mark or group "
                "thousands, and no row settles it; save them ungrouped, or with four decimals"
            )

    def _without_constant_bits(self, points: NDArray[np.int64]) -> NDArray[np.int64]:
        varying, places = int(np.bitwise_or.reduce(points ^ points[0])), self.columns.bits[::-1]
        for bit in reversed(range(len(places))):
            if not varying >> bit & 1:
                points = points >> bit + 1 << bit | points & (1 << bit) - 1
                del places[bit]
        self.columns = dataclasses.replace(self.columns, bits=places[::-1])
        return points

    def _check_no_bit_follows(self, points: NDArray[np.int64]) -> None:
        """A 0/1 column that the others determine is an outcome, and may be the fitness."""
        n = len(self.columns.bits)
        if n < 2 or len(points) > 1 << n - 1:
            return
        following = [
            at
            for bit, at in enumerate(reversed(self.columns.bits))
            if len(np.unique(points | 1 << bit)) == len(points)
        ]
        # Among few points it may be chance, and in a half-fraction design each follows by design.
        is_telling = len(following) < n and (
            len(points) == 1 << n - 1 or len(points) ** 2 >= 32 << n
        )
        if following and (is_telling or sounds_like_spread(self._sheet, self.columns.fitness)):
            raise InputError(
                f"{listed(self._sheet, following[:1])} follows from the others, so it may be the "
                f"fitness; {NAME_FITNESS}, or {NAME_BITS}"
            )


class _Stretch(NamedTuple):
    places: NDArray[np.int64]  # of the lines that are not empty
    points: NDArray[np.int64]
    values: NDArray[np.float64]


def _read_regular(
    lines: list[str], sheet: Sheet, columns: Columns, most_bits: int, decimal_marks: set[str]
) -> _Stretch | None:
    """Read regular lines a column at a time, which keeps a million of them within seconds.

    None if the lines hold anything odd or new, such as a longer point or another decimal mark.
    Such lines are read row by row, which knows every form and reports faults.
    """
    separator, width = sheet.separator, len(sheet.header)
    is_filled = np.fromiter(map(len, lines), int) > width  # an empty row has only separators
    filled = list(itertools.compress(lines, is_filled.tolist()))
    if "".join(itertools.compress(lines, (~is_filled).tolist())).strip(separator + " \n"):
        return None
    if set(map(str.count, filled, itertools.repeat(separator))) != {width - 1}:
        return None
    text = "".join(filled).removesuffix("\n")
    cells = text.replace("\n", separator).split(separator)
    # An odd number of quotes in a cell means that a separator or a line's end is quoted.
    is_quoted = '"' in text
    if "#" in text or (is_quoted and any(cell.count('"') % 2 for cell in cells)):
        return None
    numbers = "\n".join(cells[columns.fitness :: width])
    if any(mark in numbers for mark in {",", "."} - decimal_marks):
        return None
    try:
        values = list(map(float, numbers.replace(",", ".").replace('"', "").split("\n")))
        points = _regular_points([cells[at::width] for at in columns.bits], most_bits)
    except ValueError:
        return None
    return _Stretch(np.flatnonzero(is_filled).astype(np.int64), points, np.array(values))


def _regular_points(columns: list[list[str]], most_bits: int) -> NDArray[np.int64]:
    if len(columns) == 1:
        strings = columns[0]
        if not _is_binary("".join(strings)):
            strings = [cell.removesuffix(".0").strip("=\"' ") for cell in strings]
        if not _is_binary("".join(strings)) or max(map(len, strings)) > most_bits:
            raise ValueError(strings)
        return np.fromiter(map(int, strings, itertools.repeat(2)), np.int64)
    points = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        bits = "".join(column)
        if len(bits) != len(column) or not _is_binary(bits) or not all(column):
            spelled = {cell: bits_in(cell) for cell in set(column)}
            if set(spelled.values()) - {"0", "1"}:
                raise ValueError(spelled)
            bits = "".join(map(spelled.__getitem__, column))  # type: ignore[arg-type]
        points = points << 1 | np.frombuffer(bits.encode(), np.uint8) & 1
    return points


def _is_binary(text: str) -> bool:
    return not text.encode().translate(None, b"01")


class _Measurements(NamedTuple):
    lines: NDArray[np.int64]
    points: NDArray[np.int64]
    values: NDArray[np.float64]

    def by_point(
        self, spelling: Spelling, replicates: str | None, columns: str
    ) -> tuple[NDArray[np.float64], list[str]]:
        """The values, with NaN for a point that has none, and a remark if repeats were joined."""
        known = _Measurements(*(each[~np.isnan(self.values)] for each in self))  # type: ignore[arg-type]
        table = np.full(1 << spelling.n, np.nan)
        table[known.points] = known.values
        if not (clashes := table[known.points] != known.values).any():
            return table, []
        is_cut = (
            spelling.n > _SPREADSHEET_DIGITS
            and not (known.points[known.points >> (spelling.n - 1) == 1] & 1).any()
        )
        if replicates is None or is_cut:
            hint = (
                f"a spreadsheet keeps 15 digits of a number, so {_AS_TEXT}" if is_cut else _REMEDIES
            )
            raise InputError(f"{known._conflict(spelling, clashes, columns)}; {hint}")
        order = np.lexsort((known.values, known.points))  # so that the rows' order changes no sum
        values = known.values[order]
        points, first, counts = np.unique(
            known.points[order], return_index=True, return_counts=True
        )
        if replicates == "mean":
            table[points] = np.add.reduceat(values, first) / counts
        else:
            table[points] = (values[first + counts // 2] + values[first + (counts - 1) // 2]) / 2
        return table, [f"the {replicates} of up to {counts.max():,} rows a point"]

    def _conflict(self, spelling: Spelling, clashes: NDArray[np.bool_], columns: str) -> str:
        lines, points, values = self
        clashing, examples = np.unique(points[clashes]), []
        for point in clashing[:3].tolist():
            same = np.flatnonzero(points == point)
            other = same[values[same] != values[same[0]]][0]
            examples.append(
                f"{spelling.spell(point)} is {values[same[0]]} on line {lines[same[0]]} "
                f"and {values[other]} on line {lines[other]}"
            )
        subject = "1 point has" if len(clashing) == 1 else f"{len(clashing):,} points have"
        return f"{subject} conflicting values ({columns}): {'; '.join(examples)}"
