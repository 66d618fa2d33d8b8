"""Reading a sheet's rows into a value for each point."""

from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, shown
from ..files import FilePath, read_text
from .cells import bits_in, is_rounded_bit_string, may_be_thousands, name_in, number_in
from .columns import FITNESS, NAME_BITS, Columns, choose_columns
from .regular import read_regular
from .sheet import Row, Sheet, find_sheet, is_blank, rows_of

MOST_BITS = 24
_LARGEST_FILE = 4 << 30
_SPREADSHEET_DIGITS = 15
_AS_TEXT = "format that column as text before the points go in"


def read_values(
    path: FilePath, fitness: str | None, bits: Sequence[str] | None, n: int | None
) -> tuple[NDArray[np.float64], str]:
    """The values, NaN where the file has none, and words that say which columns were read."""
    text = read_text(path, _LARGEST_FILE)
    try:
        sheet = find_sheet(text, name_in(FITNESS if fitness is None else str(fitness)))
        columns = choose_columns(sheet, fitness, bits)
        return _Reader(sheet, columns).values(n), columns.described(sheet)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


class _Reader:
    def __init__(self, sheet: Sheet, columns: Columns) -> None:
        self._sheet, self._columns = sheet, columns
        self._lines, self._points, self._values = array("q"), array("q"), array("d")
        self._longest = 0
        self._first_lines: dict[str, int] = {}  # by mark: the first fitness with a comma or a point
        self._decimal_marks: set[str] = set()  # those that some row shows to be decimal ones

    def values(self, n: int | None) -> NDArray[np.float64]:
        self._read_rows()
        self._check_decimal_marks()
        has_strings = len(self._columns.bits) == 1
        if n is not None and (n < self._longest or (n > self._longest and not has_strings)):
            raise InputError(f"its points have {self._longest} bits, but n is {n}")
        n = n or self._longest
        known = ~np.isnan(self._values)
        lines, points, values = (
            np.asarray(each)[known] for each in (self._lines, self._points, self._values)
        )
        if self._columns.are_guessed and not has_strings:
            self._check_every_bit_varies()
        table = np.full(1 << n, np.nan)
        table[points] = values
        if (clashes := table[points] != values).any():
            raise InputError(self._conflict(n, lines, points, values, clashes))
        return table

    def _read_rows(self) -> None:
        sheet, columns = self._sheet, self._columns
        for first, lines in sheet.blocks():
            stretch = read_regular(lines, sheet, columns, self._longest, self._decimal_marks)
            if stretch and self._longest:
                self._lines.frombytes((first + stretch.places).tobytes())
                self._points.frombytes(stretch.points.tobytes())
                self._values.frombytes(stretch.values.tobytes())
                continue
            for line, row in rows_of(lines, sheet.separator, first):
                if not is_blank(row) and row != sheet.header:
                    self._read_row(line, self._padded(line, row))

    def _read_row(self, line: int, row: Row) -> None:
        bits = self._bits(line, row)
        if len(bits) > MOST_BITS:
            raise InputError(f"line {line} has {len(bits)} bits, but the limit is {MOST_BITS}")
        self._longest = max(self._longest, len(bits))
        self._lines.append(line)
        self._points.append(int(bits, 2))
        self._values.append(self._number(line, row[self._columns.fitness]))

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
        for at in self._columns.bits:
            bits = bits_in(row[at])
            if bits is None and is_rounded_bit_string(row[at]):
                raise InputError(
                    f"line {line}: a spreadsheet has rounded the point to {row[at]}; {_AS_TEXT}"
                )
            if bits is None or (len(bits) > 1 and len(self._columns.bits) > 1):
                wanted = "bit string" if len(self._columns.bits) == 1 else "0 or 1"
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

    def _check_every_bit_varies(self) -> None:
        points = np.asarray(self._points)
        varying = int(np.bitwise_or.reduce(points ^ points[0]))
        for bit, at in enumerate(reversed(self._columns.bits)):
            if not varying >> bit & 1:
                name = shown(self._sheet.header[at])
                raise InputError(f"column {name} never changes, so it may be no bit; {NAME_BITS}")

    def _conflict(
        self,
        n: int,
        lines: NDArray[np.int64],
        points: NDArray[np.int64],
        values: NDArray[np.float64],
        clashes: NDArray[np.bool_],
    ) -> str:
        clashing = np.unique(points[clashes])
        examples = []
        for point in clashing[:3].tolist():
            same = np.flatnonzero(points == point)
            other = same[values[same] != values[same[0]]][0]
            examples.append(
                f"{point:0{n}b} is {values[same[0]]} on line {lines[same[0]]} "
                f"and {values[other]} on line {lines[other]}"
            )
        are_cut = n > _SPREADSHEET_DIGITS and not (points[points >> (n - 1) == 1] & 1).any()
        hint = f"; a spreadsheet keeps 15 digits of a number, so {_AS_TEXT}" if are_cut else ""
        subject = "1 point has" if len(clashing) == 1 else f"{len(clashing):,} points have"
        return (
            f"{subject} conflicting values ({self._columns.described(self._sheet)}): "
            f"{'; '.join(examples)}{hint}"
        )
