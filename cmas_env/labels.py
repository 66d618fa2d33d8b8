"""Reading pandas tables and Series by their labels. pandas itself is never imported."""

import enum
import functools
import logging
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .errors import InputError, shown

_WHOLE = re.compile(r"\s*([-+]?[0-9]{1,30})(?:\.0*)?\s*")
_BY_POSITION = "pass its .to_numpy() to read it by position"


class _Order(NamedTuple):
    places: list[int]  # for each expected label, where the data has it
    remark: str = ""
    is_assumed: bool = False


def is_labelled(data: Any) -> bool:
    return hasattr(data, "iloc")


def by_labels(data: Any, what: str, *axes: Sequence[Any] | None, once: bool = False) -> Any:
    """A pandas table or Series as an array in the expected order. Anything else is returned as is.

    Each axis is the sequence of labels that `what` should have, or None where any order will do.
    A Series is matched to the last axis. Names match in any letter case and with any separators,
    an enum's member matches its name, and the numbers from 0 or from 1 match the positions. Where
    two axes are equal, the columns follow the rows. Labels that mean nothing here are taken in
    their order. Checking the shape is left to the caller.

    One warning says what was reordered, dropped or assumed. With `once`, which suits an input
    that comes at every step, the same warning is not repeated.
    """
    if not hasattr(data, "iloc"):
        return data
    expected = [None, *axes][-data.ndim :]
    if len(axes) == 1 and data.shape[1:] == (1,):
        expected.reverse()  # a table of one column stands for a Series
    parts = ("entries",) if data.ndim == 1 else ("rows", "columns")
    orders = [
        _Order(list(range(len(given)))) if wanted is None else _order(given, wanted, what, part)
        for given, wanted, part in zip(data.axes, expected, parts, strict=True)
    ]
    if data.ndim == 2 and _are_alike(*expected) and data.shape[0] == data.shape[1]:
        orders[1] = _following_rows(data, what, *orders)
    if remarks := [order.remark for order in orders if order.remark]:
        (_say_once if once else say)(f"{what}: {'; '.join(remarks)}.")
    places = tuple(order.places for order in orders)
    array = np.asarray(data.iloc[places[0] if data.ndim == 1 else places])
    # Columns of several types, and pandas' own types, come as objects.
    is_numbers = array.dtype == object and all(isinstance(x, int | float) for x in array.flat)
    return np.array(array.tolist()) if is_numbers else array


def say(line: str) -> None:
    logging.getLogger("cmas_env").warning(line)


_say_once = functools.lru_cache(maxsize=64)(say)


def number_of(label: Any) -> int | None:
    """The whole number that a label is or spells, since a CSV file's header holds only text."""
    match = _WHOLE.fullmatch(str(label))
    return int(match[1]) if match else None


def counted_order(labels: Sequence[Any]) -> list[int] | None:
    """Where the first, second, … stand, if the labels count from 0 or from 1 in some order."""
    places = {number_of(label): at for at, label in enumerate(labels)}
    numbers = range(0 not in places, len(labels) + (0 not in places))
    return [places[each] for each in numbers] if all(each in places for each in numbers) else None


def _key(label: Any) -> int | str:
    if isinstance(label, enum.Enum):
        label = label.name
    number = number_of(label)
    return re.sub(r"[\W_]+", "", str(label).casefold()) if number is None else number


def _order(given: Sequence[Any], wanted: Sequence[Any], what: str, part: str) -> _Order:
    labels, keys = list(given), list(map(_key, given))
    own = {_key(label): at for at, label in enumerate(wanted)}
    in_order = list(range(len(labels)))
    known = {key: at for at, key in enumerate(keys) if key in own}
    others = [at for at in in_order if known.get(keys[at]) != at]
    remarks = []
    # A surplus number or a repeat is a wrong size, and no note in the margin.
    if len(known) == len(own) and all(_is_new_name(keys[at], own) for at in others):
        places = [known[key] for key in own]
        if others:
            remarks.append(f"dropped the {part} {shown([labels[at] for at in others])}")
    elif len(labels) != len(wanted):
        return _Order(in_order)
    elif counted := counted_order(labels):
        places = counted
        if 0 not in keys:
            remarks.append(f"took the {part} to count from 1")
    elif any(isinstance(key, str) and own.get(key, at) != at for at, key in enumerate(keys)):
        missing = [getattr(each, "name", each) for each in wanted if _key(each) not in known]
        raise InputError(
            f"{what} has the {part} {shown(labels)}, which lack {shown(missing)}; "
            f"rename them, or {_BY_POSITION}"
        )
    else:
        return _Order(in_order, f"took the {part} {shown(labels)} in the order given", True)
    if places != sorted(places):
        remarks.append(f"put the {part} in the order of their labels")
    return _Order(places, "; ".join(remarks))


def _is_new_name(key: int | str, own: dict[int | str, int]) -> bool:
    return isinstance(key, str) and key not in own


def _are_alike(rows: Sequence[Any] | None, columns: Sequence[Any] | None) -> bool:
    return rows is not None and columns is not None and list(rows) == list(columns)


def _following_rows(table: Any, what: str, rows: _Order, columns: _Order) -> _Order:
    """The columns of a square table, whose two axes name the same things."""
    down, across = ([_exact_key(label) for label in axis] for axis in table.axes)
    if down == across:
        return _Order(rows.places, rows.remark and "the columns likewise")
    is_unlabelled = type(table.index).__name__ == "RangeIndex" and not rows.remark
    if is_unlabelled and isinstance(table.columns[0], str) and columns.places != rows.places:
        raise InputError(
            f"{what} has the columns {shown(list(table.columns))}, but its rows have no labels; "
            "if they follow the columns, set its .index to its .columns, and otherwise sort "
            "the columns"
        )
    if rows.is_assumed and set(down) == set(across) and len(set(down)) == len(down):
        places = {key: at for at, key in enumerate(across)}
        return _Order([places[key] for key in down], "put the columns in the order of the rows")
    is_astray = any(one != other and other in down for one, other in zip(down, across, strict=True))
    if rows.is_assumed and is_astray:
        raise InputError(
            f"{what} has the rows {shown(list(table.index))}, but the columns "
            f"{shown(list(table.columns))}; give both the same labels, or {_BY_POSITION}"
        )
    return columns


def _exact_key(label: Any) -> int | str:
    """Users' own names may differ in nothing but a dash or a capital."""
    number = number_of(label)
    return str(label).strip() if number is None else number


def as_matrix(source: Any) -> NDArray[Any] | None:
    """A two-dimensional array of numbers, also from a sparse one. None if it is anything else."""
    try:
        matrix = np.asarray(source.toarray() if hasattr(source, "toarray") else source)
    except (TypeError, ValueError):
        return None
    return matrix if matrix.dtype.kind in "biuf" and matrix.ndim == 2 else None
