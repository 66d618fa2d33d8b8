"""From a file to a value for each point, and words that say how it was understood."""

import dataclasses
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...aliases import FilePath
from ...errors import InputError, shown
from ...files import check_size, decoded, read_bytes, read_ends, read_pieces
from ..workbooks import WORKBOOK_MARKS
from . import containers
from .columns import choose_columns
from .options import MOST_LISTED_BITS, Options
from .other_texts import check_length, check_no_instance, check_no_second_table, listed_values
from .rows import check_width, read_rows
from .sheet import find_sheet
from .spelling import Spelling

_LARGEST_TEXT = 4 << 30
_LARGEST_UNSEEN = 4 << 20  # a larger file's two ends are checked before it is read
# A title in square brackets closes them on its line, and more lines follow.
_JSON = re.compile(r"""\s*(//.*\s*)*(\{\s*["}/]|\[(?![^\[\]\n]*\][^\n]*\n\s*\S))""")


@dataclass(frozen=True)
class Reading:
    values: NDArray[np.float64]  # as the file has them, with NaN for a missing point
    spelling: Spelling
    columns: str  # which were read
    remarks: tuple[str, ...] = ()  # what was skipped, chosen or joined

    def described(self, minimise: bool) -> str:
        direction = f"{'lower' if minimise else 'higher'} is better"
        skipped = [] if any("skipped" in each for each in self.remarks) else ["nothing skipped"]
        return "; ".join([self.columns, *self.remarks, *skipped, direction])


def read_landscape(path: FilePath, options: Options) -> Reading:
    try:
        start = read_ends(path, 16)[0]
        if start.startswith((containers.NUMPY_MARK, *WORKBOOK_MARKS)):
            is_array = start.startswith(containers.NUMPY_MARK)
            content = read_bytes(
                path, containers.LARGEST_ARRAY if is_array else containers.LARGEST_WORKBOOK
            )
        else:
            content = _text_bytes(path, options)
        try:
            return _from_wild_type(*_read(content, options))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    except MemoryError:
        raise InputError(f"{path} does not fit in this machine's free memory") from None


def read_table(text: str, options: Options) -> Reading:
    return _from_wild_type(_of_table(text, options), options)


def _text_bytes(path: FilePath, options: Options) -> bytes:
    """Whatever is too large, as a file or in its points, is refused before it is read."""
    if check_size(path, _LARGEST_TEXT) > _LARGEST_UNSEEN:
        head, tail = read_ends(path, 1 << 18)
        lines = decoded(head + tail, errors="replace").split("\n")
        start = decoded(head, errors="replace")
        is_json = bool(_JSON.match(start))
        check_size(path, containers.LARGEST_JSON if is_json else _LARGEST_TEXT)
        try:
            if "\x00" in lines[0]:
                raise InputError("this is not a text file")
            ends = "\n".join(
                [*lines[: min(500, len(lines) // 3)], *lines[-min(450, len(lines) // 3) - 1 :]]
            )
            if start.strip():
                check_length(start, read_pieces(path))
            if not is_json:
                check_width(ends, options)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    return read_bytes(path, _LARGEST_TEXT)


def _read(content: bytes, options: Options) -> tuple[Reading, Options]:
    table: str | NDArray[Any]
    remarks: tuple[str, ...] = ()
    if content.startswith(WORKBOOK_MARKS):
        table, name = containers.workbook_table(content, options.sheet)
        remarks = (f"sheet {shown(name)}",)
    elif options.sheet is not None:
        raise InputError("it is no workbook, and has no sheets")
    elif content.startswith(containers.NUMPY_MARK):
        table = containers.array_in(content)
    elif _JSON.match(table := decoded(content)) and table.rstrip()[-1] in "]}":
        table, settled = containers.json_content(table, bool(options.where))
        unset = {name: each for name, each in settled.items() if getattr(options, name) is None}
        options = dataclasses.replace(options, **unset)  # type: ignore[arg-type]
    if isinstance(table, str):
        check_no_instance(table)
    if isinstance(table, str) and options.fitness is options.bits is None:
        listed = listed_values(table)
        table = table if listed is None else listed
    reading = _of_table(table, options) if isinstance(table, str) else _of_list(table, options)
    return dataclasses.replace(reading, remarks=remarks + reading.remarks), options


def _of_list(values: NDArray[Any], options: Options) -> Reading:
    for name in ("fitness", "bits", "where", "replicates"):
        if getattr(options, name) is not None:
            raise InputError(f"it is a plain list of values, to which {name} does not apply")
    n = len(values).bit_length() - 1
    if len(values).bit_count() != 1 or not 1 <= n <= MOST_LISTED_BITS or options.n not in (None, n):
        wanted = (
            f"2^n for n from 1 to {MOST_LISTED_BITS}" if options.n is None else f"2^{options.n}"
        )
        raise InputError(
            f"it lists {len(values):,} values with no points, and that is not {wanted}"
        )
    return Reading(values.astype(float), Spelling.of_bits(n), "values in the order of the points")


def _of_table(text: str, options: Options) -> Reading:
    try:
        sheet = find_sheet(text, options)
        columns = choose_columns(sheet, options.fitness, options.bit_columns)
        values, spelling, read, remarks = read_rows(sheet, columns, options)
    except InputError:
        check_no_second_table(text)  # the true cause, which the error's advice would not mend
        raise
    return Reading(values, spelling, read.described(sheet), (*read.unread(sheet), *remarks))


def _from_wild_type(reading: Reading, options: Options) -> Reading:
    """The reading with the wild type at point 0."""
    spelling, values = reading.spelling, reading.values
    if options.wild_type is not None:
        spelling, point = spelling.from_wild_type(options.wild_type.strip())
        values = values[np.arange(len(values)) ^ point]
    zero = spelling.spell(0)
    remarks = (f"point 0 is {shown(zero)}",) if zero != "0" * spelling.n else ()
    return Reading(values, spelling, reading.columns, reading.remarks + remarks)
