"""Workbooks, JSON and NumPy files, as an array of values or as the text of a table."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, shown, unknown
from ..files import parsed_json

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
NUMPY_MARK = b"\x93NUMPY"
LARGEST_WORKBOOK, LARGEST_JSON, LARGEST_ARRAY = 256 << 20, 256 << 20, 257 << 20
_LARGEST_UNPACKED = 2 << 30
_MOST_CELLS = 50_000_000
_EXTENT = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')


def array_in(content: bytes) -> NDArray[Any]:
    """A .npy file. An array of shape (2, 2, …) has the highest bit on its first axis."""
    try:
        array = np.load(io.BytesIO(content), allow_pickle=False)
    except Exception as error:  # a damaged header fails in many ways
        raise InputError(
            f"it holds no plain array of numbers, and no pickle is loaded: {error}"
        ) from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"it holds an array of {array.dtype}, not of numbers")
    if array.squeeze().ndim > 1 and (set(array.shape) != {2} or array.ndim == 2):
        raise InputError(f"it holds an array of shape {array.shape}, not a flat one of 2^n values")
    return np.asarray(array.ravel())


def workbook_table(content: bytes, sheet: str | None) -> tuple[str, str]:
    """A sheet as CSV text, with a line for each row, and its name."""
    import python_calamine

    try:
        _check_unpacked_size(content)
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [name for name in book.sheet_names if sheet in (None, name)]
        filled = {name: page for name in names if (page := book.get_sheet_by_name(name)).height}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged archive fails in many ways
        raise InputError(
            f"it is no workbook that can be read ({error}); save the sheet as CSV"
        ) from None
    if not names:
        raise unknown("sheet", sheet, book.sheet_names)
    if len(filled) != 1:
        found = f"the sheets {shown(list(filled))} all have" if filled else "no sheet has"
        raise InputError(f"{found} content; name one with sheet= or --sheet")
    ((name, page),) = filled.items()
    return _as_text(page.to_python(skip_empty_area=False)), name


def _check_unpacked_size(content: bytes) -> None:
    if not content.startswith(WORKBOOK_MARKS[0]):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > _LARGEST_UNPACKED:
            raise InputError(f"unpacked, it passes the limit of {_LARGEST_UNPACKED >> 30} GB")
        for name in (name for name in archive.namelist() if name.startswith("xl/worksheets/s")):
            with archive.open(name) as member:
                extent = _EXTENT.search(member.read(2000))
            letters, rows = extent.groups() if extent else (b"", b"0")
            columns = sum((letter - 64) * 26**at for at, letter in enumerate(letters[::-1]))
            if columns * int(rows) > _MOST_CELLS:
                raise InputError(f"a sheet spans more than the limit of {_MOST_CELLS:,} cells")


def json_content(text: str) -> tuple[str | NDArray[np.float64], dict[str, str]]:
    """Its values or its table as CSV text, and the options that the file itself settles."""
    try:
        content = parsed_json(text, _without_repeats)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid JSON: {error}") from None
    settled = {}
    if isinstance(content, dict):
        if isinstance(content.get("wildtype"), str):
            settled["wild_type"] = content["wildtype"]
        content = content.get("data", content)
    if isinstance(content, dict):
        lists = {name: each for name, each in content.items() if isinstance(each, list)}
        if {"genotypes", "phenotypes"} <= lists.keys():  # as the gpmap package writes them
            settled |= {"bits": "genotypes", "fitness": "phenotypes"}
            lists = {name: each for name, each in lists.items() if len(each) > 0}
        if len(set(map(len, lists.values()))) > 1:
            raise InputError(f"its lists {shown(list(lists))} differ in length")
        if lists:
            return _as_text([list(lists), *zip(*lists.values(), strict=True)]), settled
        return _as_text([("point", "fitness"), *content.items()]), settled
    if not isinstance(content, list) or not content:
        raise InputError("expected a JSON object, or a list of values or of records")
    if all(isinstance(each, dict) for each in content):
        names = list(dict.fromkeys(name for each in content for name in each))
        return _as_text([names, *(map(each.get, names) for each in content)]), settled
    if all(isinstance(each, list) for each in content):
        return _as_text(content), settled
    if not all(isinstance(each, int | float | None) for each in content):
        raise InputError(f"expected a list of numbers, not {shown(content)}")
    try:
        return np.array(content, float), settled
    except OverflowError:
        raise InputError("it holds a number that is too large") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if members.setdefault(key, value) != value and value == value:
            raise ValueError(f"{shown(key)} is given twice")
    return members


def _as_text(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    if isinstance(value, list) and all(each in (0, 1) for each in value):
        return "".join(str(int(each)) for each in value)
    return str(value) if isinstance(value, datetime.date) else value
