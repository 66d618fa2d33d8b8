"""Structs from Python's side: lay them out in bytes, and look at their fields."""

from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from .structs import SPAN, Struct, dtype_of, is_span, is_struct, offset_of

Bytes = NDArray[np.uint8]
CACHE_LINE = 64


def pack(struct: type[Struct], values: dict[str, Any], onto: Bytes | None = None) -> Bytes:
    """One struct and, behind it, the items of its spans in the order of `values`.

    A span's value is a length (zeros), an array, or a list of values for structs. What is not
    named is zero, or as in `onto`, an earlier packing.
    """
    pieces: list[tuple[int, NDArray[Any]]] = [] if onto is None else [(0, onto)]
    end = struct.dtype.itemsize if onto is None else len(onto)

    def place(kind: Any, at: int, value: Any) -> None:
        nonlocal end
        if is_struct(kind):
            for name, member in value.items():
                place(kind.fields[name], at + offset_of(kind, name), member)
        elif not is_span(kind):
            pieces.append((at, np.array([value], dtype_of(kind))))
        else:
            item = get_args(kind)[0]
            size, length = dtype_of(item).itemsize, value if isinstance(value, int) else len(value)
            start = rounded_up(end, CACHE_LINE)
            end = start + size * length
            pieces.append((at, np.array([(start - at, length)], SPAN)))
            if isinstance(value, np.ndarray):
                pieces.append((start, np.ascontiguousarray(value, dtype_of(item))))
            elif isinstance(value, list):
                for index, member in enumerate(value):
                    place(item, start + index * size, member)

    place(struct, 0, values)
    packed = np.zeros(rounded_up(end, CACHE_LINE), np.uint8)
    for at, piece in pieces:
        packed[at : at + piece.nbytes] = piece.view(np.uint8)
    return packed


def aligned_rows(content: Bytes, rows: int) -> Bytes:
    """`rows` copies of one packed struct, or a copy of as many, each starting a cache line."""
    size = content.shape[-1]
    spare = np.empty(rows * size + CACHE_LINE, np.uint8)
    start = -spare.ctypes.data % CACHE_LINE
    aligned = spare[start : start + rows * size].reshape(rows, size)
    aligned[:] = content
    return aligned


def view(rows: Bytes, struct: type[Struct], *path: str | int) -> NDArray[Any]:
    """A live view, by row, of the field that `path` leads to. A span adds an axis."""
    kind: Any = struct
    at = 0
    for part in path:
        if isinstance(part, str):
            at, kind = at + offset_of(kind, part), kind.fields[part]
        else:
            kind = get_args(kind)[0]
            at += _span_at(rows, at)[0] + part * dtype_of(kind).itemsize
    if not is_span(kind):
        return rows[:, at : at + dtype_of(kind).itemsize].view(dtype_of(kind))[:, 0]
    (distance, length), item = _span_at(rows, at), dtype_of(get_args(kind)[0])
    return rows[:, at + distance : at + distance + length * item.itemsize].view(item)


def _span_at(rows: Bytes, at: int) -> list[int]:
    return list(rows[0, at : at + SPAN.itemsize].view(np.int64).tolist())


def rounded_up(size: int, unit: int) -> int:
    return size + -size % unit
