"""Finding the table in a CSV file: its separator, its header and its rows."""

import collections
import csv
import dataclasses
import functools
import io
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError, shown, unknown
from ..cells import is_empty, is_statistic, name_in, number_in, separator_of
from .options import Options
from .spelling import bits_in, is_rounded_bit_string, letters_in

Row = list[str]
_SAMPLE_ROWS = 1000
_MOST_TITLE_ROWS = 100
_BLOCK = 1 << 17  # characters
FITNESS = "fitness"


@dataclass(frozen=True)
class Sheet:
    text: str
    separator: str
    header: Row  # where the file has none, its columns' numbers from 1
    first_line: int  # of the data
    sample: list[Row]
    is_whole: bool  # whether the sample has all the rows
    where: dict[int, frozenset[str]] = field(default_factory=dict)  # by column: the cells to keep

    @functools.cached_property
    def data(self) -> list[Row]:
        """The sample without totals and repeated headers."""
        rows = (row for row in self.sample if not is_blank(row) and row != self.header)
        return [row for row in rows if not self.is_total(_filled(row)[0])] or self.sample

    def is_total(self, cell: str) -> bool:
        """A word such as "min" is a label where it fills a good part of a column."""
        return is_statistic(cell) and name_in(cell) not in self._labels

    @functools.cached_property
    def _labels(self) -> set[str]:
        cells = collections.Counter(each for row in self.sample for each in enumerate(row))
        least = max(2, len(self.sample) / 5)
        return {name_in(cell) for (_, cell), count in cells.items() if count >= least}

    def keeps(self, row: Row) -> bool:
        return all(at < len(row) and row[at] in cells for at, cells in self.where.items())

    def column(self, name: str) -> int:
        places = [at for at, cell in enumerate(self.header) if name_in(cell) == name_in(str(name))]
        if not places and str(name) in map(str, range(1, len(self.header) + 1)):
            return int(name) - 1
        if not places:
            raise unknown("column", name, filter(None, map(name_in, self.header)))
        if len(places) > 1:
            numbers = " or ".join(str(at + 1) for at in places)
            raise InputError(
                f"{len(places)} columns are called {shown(name)}; name one by its number, {numbers}"
            )
        return places[0]

    def rows(self) -> Iterator[Row]:
        for first, lines in self.blocks():
            filled = (row for _, row in rows_of(lines, self.separator, first) if not is_blank(row))
            yield from (row for row in filled if row != self.header)

    def blocks(self) -> Iterator[tuple[int, list[str]]]:
        """The lines of data a stretch at a time, each with the number of its first line."""
        line = 1
        for lines in _blocks_of_lines(self.text):
            skipped = max(0, self.first_line - line)
            yield line + skipped, lines[skipped:]
            line += len(lines)


def find_sheet(text: str, options: Options) -> Sheet:
    fitness_name = name_in(FITNESS if options.fitness is None else str(options.fitness))
    if "\x00" in text[:_SAMPLE_ROWS]:
        raise InputError("this is not a text file")
    if not text.strip():
        raise InputError("the file is empty")
    separator = _separator(text, fitness_name)
    filled = _filled_rows(text, separator)
    top = [
        (line, row)
        for line, row in filled
        if not is_blank(row) or _names_fitness(row, fitness_name)  # NumPy comments its header
    ]
    header_at, data_at = _header_and_data(top, fitness_name)
    sample = [row for _, row in top[data_at:]]
    if header_at is None:
        header = [str(column + 1) for column in range(len(sample[0]))]
    else:
        header = top[header_at][1]
    sheet = Sheet(text, separator, header, top[data_at][0], sample, len(filled) < _SAMPLE_ROWS)
    return _narrowed(sheet, options.where) if options.where else sheet


def _narrowed(sheet: Sheet, where: Mapping[str, Any]) -> Sheet:
    kept = {}
    for name, wanted in where.items():
        at = sheet.column(name)
        cells = dict.fromkeys(row[at] for row in sheet.rows() if at < len(row))
        number = number_in(str(wanted))
        # As text first, since the releases 3.1 and 3.10 are the same number.
        kept[at] = frozenset(
            [cell for cell in cells if cell.strip() == str(wanted).strip()]
            or [cell for cell in cells if number is not None and number_in(cell) == number]
            or [cell for cell in cells if name_in(cell) == name_in(str(wanted))]
        )
        if not kept[at]:
            raise InputError(
                f"no row has {shown(wanted)} in column {shown(name)}, "
                f"which holds {shown(list(cells))}"
            )
    sheet = dataclasses.replace(sheet, where=kept)
    sample = list(itertools.islice(filter(sheet.keeps, sheet.rows()), _SAMPLE_ROWS))
    if not sample:
        raise InputError(f"no row meets all of {shown(dict(where))}")
    return dataclasses.replace(sheet, sample=sample, is_whole=len(sample) < _SAMPLE_ROWS)


def is_blank(row: Row) -> bool:
    """An empty row, or a comment on a line of its own."""
    if row and row[0][:1].isalnum():  # the usual case, quickly
        return False
    filled = _filled(row)
    return not filled or (filled[0].startswith("#") and not any(map(bits_in, filled[1:])))


def _separator(text: str, fitness_name: str) -> str:
    """The separator that gives most rows a point and a number, or else the fitness a column."""
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        return declared[1]
    lines = list(itertools.islice(filter(str.strip, _lines(text)), 3 * _MOST_TITLE_ROWS))

    def merit(separator: str) -> tuple[int, int, bool]:
        rows = [line.replace('"', "").split(separator) for line in lines]
        whole = sum(_is_data(row) and _values_in(row) > 1 for row in rows)
        lettered = 0 if whole else sum(_is_lettered(row) for row in rows)
        return whole, lettered, any(_names_fitness(row, fitness_name) for row in rows)

    return separator_of(lines, merit)


def _values_in(row: Row) -> int:
    return sum(bool(bits_in(cell)) or number_in(cell) is not None for cell in _filled(row))


def _header_and_data(top: list[tuple[int, Row]], fitness_name: str) -> tuple[int | None, int]:
    """Where the header and the data start among the filled rows. Above them stands a title."""
    rows = [row for _, row in top[:_MOST_TITLE_ROWS]]
    named = [_names_fitness(row, fitness_name) for row in rows]
    is_data = _test_of_data([row for _, row in top])
    data = [is_data(row) and not is_named for row, is_named in zip(rows, named, strict=True)]
    if not any(data):
        raise InputError("no row has both a point, in bits or letters, and its fitness")
    # A title may look like one row of data, but hardly like two.
    pairs = enumerate(itertools.pairwise(data))
    first = next((place for place, pair in pairs if all(pair)), data.index(True))
    if headers := [place for place in range(first) if named[place]]:
        return headers[-1], headers[-1] + 1
    if first > 0 and _counts_alleles(rows[first - 1], rows[first]):
        return None, first
    while first > 0 and _is_faulty_data(rows[first - 1], rows[first]):
        first -= 1
    least = max(2, len(_filled(rows[first])) - 1)
    for above in range(first - 1, max(first - 4, 0), -1):
        if not _is_aside(rows[above], rows[first]):
            break
        names = _filled(rows[above - 1])
        is_header = len(names) >= least and all(number_in(name) is None for name in names)
        if is_header and not _is_aside(rows[above - 1], rows[first]):
            return above - 1, above
    return first - 1 if first > 0 and len(_filled(rows[first - 1])) >= least else None, first


def _test_of_data(rows: list[Row]) -> Callable[[Row], bool]:
    """The later rows, which are no title, show whether points are spelled in letters."""
    later = rows[len(rows) // 2 :]
    if sum(map(_is_data, later)) >= max(1, len(later) - 1) or not any(map(_is_lettered, later)):
        return _is_data
    like = next(filter(_is_lettered, later))
    at, letters = next((at, each) for at, cell in enumerate(like) if (each := letters_in(cell)))
    return lambda row: (
        _is_lettered(row) and at < len(row) and len(letters_in(row[at]) or "") == len(letters)
    )


def _is_lettered(row: Row) -> bool:
    numbers = (number_in(cell) for cell in _filled(row) if not is_empty(cell))
    return any(map(letters_in, row)) and any(number is not None for number in numbers)


def _is_aside(row: Row, data: Row) -> bool:
    """Units or a summary under the header: such a row is empty where the data has a point."""
    pairs = zip(row, data, strict=False)
    over_points = [cell for cell, under in pairs if bits_in(under) or letters_in(under)]
    return all(
        is_empty(cell) or cell.strip()[0] in "([" or is_statistic(cell) for cell in over_points
    )


def _names_fitness(row: Row, fitness_name: str) -> bool:
    # Without a header a column goes by its number, which a row of data may hold too.
    if fitness_name.isdigit() and _is_data(row):
        return False
    return len(_filled(row)) > 1 and fitness_name in map(name_in, row)


def _counts_alleles(row: Row, below: Row) -> bool:
    """MAGELLAN's files start with the number of alleles at each site."""
    counts = _filled(row)
    return len(counts) == len(_filled(below)) - 1 > 1 and set(counts) <= set("23456789")


def _is_faulty_data(row: Row, below: Row) -> bool:
    """A row with a slip in its point must be reported, and not pass for the header."""
    pairs = zip(row, below, strict=False)
    return len(_filled(row)) > 1 and any(
        cell.strip() and under.strip() and None not in (number_in(cell), number_in(under))
        for cell, under in pairs
    )


def _is_data(row: Row) -> bool:
    has_bits = any(bits_in(cell) or is_rounded_bit_string(cell) for cell in row)
    return has_bits and len(row) > 1 and not is_blank(row)


def _filled(row: Row) -> Row:
    return [cell.strip() for cell in row if cell.strip()]


def _filled_rows(text: str, separator: str) -> list[tuple[int, Row]]:
    filled = ((line, row) for line, row in rows_of(_lines(text), separator) if _filled(row))
    return list(itertools.islice(filled, _SAMPLE_ROWS))


def rows_of(lines: Iterable[str], separator: str, first_line: int = 1) -> Iterator[tuple[int, Row]]:
    """Each row, empty ones too, with the number of its line."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = first_line
    try:
        for row in reader:
            following = first_line + reader.line_num
            if following > line + 1 and _swallows_rows(row, separator):
                raise csv.Error("a cell runs on over rows of data")
            yield line, row
            line = following
    except csv.Error as error:
        raise InputError(f"line {line}: {error}; is a quote left open?") from None


def _swallows_rows(row: Row, separator: str) -> bool:
    inner = (line.split(separator) for cell in row for line in cell.split("\n")[1:])
    return any(_is_data(cells) and _values_in(cells) > 1 for cells in inner)


def _lines(text: str) -> Iterator[str]:
    return itertools.chain.from_iterable(_blocks_of_lines(text))


def _blocks_of_lines(text: str) -> Iterator[list[str]]:
    """Blocks that end outside quotes. Splitting all lines at once would double the memory."""
    start = end = quotes = 0
    while end < len(text):
        further = text.find("\n", end + _BLOCK) + 1 or len(text)
        quotes, end = quotes + text.count('"', end, further), further
        if quotes % 2 == 0 or end == len(text):
            yield io.StringIO(text[start:end]).readlines()
            start = end
