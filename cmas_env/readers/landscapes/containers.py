"""Workbooks, JSON and NumPy files, as an array of values or as the text of a table."""

import csv
import datetime
import io
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, shown
from ...files import parsed_json
from ..workbooks import filled_sheets
from .spelling import bits_in, letters_in

NUMPY_MARK = b"\x93NUMPY"
LARGEST_WORKBOOK, LARGEST_JSON, LARGEST_ARRAY = 256 << 20, 256 << 20, 257 << 20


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
    filled = filled_sheets(content, sheet)
    if len(filled) != 1:
        found = f"the sheets {shown(list(filled))} all have" if filled else "no sheet has"
        raise InputError(f"{found} content; name one with sheet= or --sheet")
    ((name, page),) = filled.items()
    return _as_text(page.to_python(skip_empty_area=False)), name


def json_content(text: str, is_narrowed: bool) -> tuple[str | NDArray[np.float64], dict[str, str]]:
    """A JSON file's values or its table as CSV text, and the options that the file settles."""
    try:
        content = parsed_json(text, _without_repeats)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid JSON: {error}") from None
    settled = {}
    records = content if isinstance(content, list) else [content]
    if records and all(map(_nested_name, records)) and "data" not in content:
        return _stacked(records, is_narrowed), {"bits": "point"}
    if isinstance(content, dict):
        if isinstance(wild_type := _unboxed(content.get("wildtype")), str):
            settled["wild_type"] = wild_type
        content = content.get("data", content)
    if isinstance(content, dict):
        lists = {name: each for name, each in content.items() if isinstance(each, list)}
        if {"genotypes", "phenotypes"} <= lists.keys():  # as the gpmap package writes them
            settled |= {"bits": "genotypes", "fitness": "phenotypes"}
            lists = {name: each for name, each in lists.items() if len(each) > 0}
        if len(set(map(len, lists.values()))) > 1:
            raise InputError(f"its lists {shown(list(lists))} differ in length")
        if lists and not (_are_points(lists) and all(len(each) == 1 for each in lists.values())):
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


def _unboxed(value: Any) -> Any:
    """R's jsonlite writes a single number or word as a list of one."""
    is_boxed = isinstance(value, list) and len(value) == 1 and not isinstance(value[0], dict | list)
    return value[0] if is_boxed else value


def _nested_name(record: Any) -> str | None:
    """The member of a record that holds a whole landscape, as an object from points to values."""
    for name, each in record.items() if isinstance(record, dict) else ():
        if isinstance(each, dict) and len(each) >= 4 and _are_points(each):
            return str(name)
    return None


def _are_points(keys: Collection[str]) -> bool:
    if len(keys) < 2 or len(set(map(len, keys))) > 1:
        return False
    is_spelled = all(map(bits_in, keys)) or all(map(letters_in, keys))
    return is_spelled and all(len(set(site)) <= 2 for site in zip(*keys, strict=True))


def _stacked(records: list[dict[str, Any]], is_narrowed: bool) -> str:
    """One table of all the records' landscapes, with the members that tell them apart."""
    names = [
        name
        for name, each in records[0].items()
        if not isinstance(_unboxed(each), dict | list) and name not in ("point", "fitness")
    ]
    keys = [[_unboxed(record.get(name)) for name in names] for record in records]
    telling = (at for at in range(len(names)) if len({str(key[at]) for key in keys}) == len(keys))
    if (at := next(telling, None)) is None:
        at, names = len(names), [*names, "record"]
        keys = [[*key, number] for number, key in enumerate(keys, 1)]
    if len(records) > 1 and not is_narrowed:
        raise InputError(
            f"it holds {len(records):,} landscapes; choose one, as with "
            f"where={ {names[at]: keys[0][at]} } or --where {names[at]}={keys[0][at]}"
        )
    rows = (
        [point, value, *key]
        for record, key in zip(records, keys, strict=True)
        for point, value in record[_nested_name(record) or ""].items()
    )
    return _as_text([["point", "fitness", *names], *rows])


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
    return str(value) if isinstance(value, datetime.date) else _unboxed(value)
