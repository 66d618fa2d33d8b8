"""Checks of the points and functions that users ask to see."""

import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np
from typing_extensions import TypeAliasType

from ...errors import InputError, shown
from .lattice import Points

Point = TypeAliasType("Point", int | np.integer[Any] | str)


def checked_point(name: str, point: Point, n: int) -> int:
    """A point is a number, or n characters 0 and 1 with bit 0 on the right."""
    if isinstance(point, str) and len(point) == n and set(point) <= {"0", "1"}:
        return int(point, 2)
    is_number = isinstance(point, numbers.Integral) and not isinstance(point, bool)
    if is_number and 0 <= int(point) < 1 << n:
        return int(point)
    raise InputError(
        f"{name}: a point is a whole number below 2^{n} or a string of {n} bits, not {shown(point)}"
    )


def checked_points(name: str, points: Iterable[Point], n: int) -> Points:
    if isinstance(points, str) or not np.iterable(points):
        raise InputError(f"{name} must be a list of points, not {shown(points)}")
    return np.array([checked_point(name, point, n) for point in points], np.uint64)
