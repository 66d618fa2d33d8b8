"""Counting visits in a small space: a counter for each point, raised a row at a time."""

import itertools
from typing import Any

import numpy as np

from ..machine.jit import inlined
from ..machine.lanes import load_lanes, store_lanes
from ..state.world import World

_ROW_BITS = 3
ROW = 1 << _ROW_BITS  # counters that fit in `Lanes`; none overflows into its neighbour


@inlined
def add_visit(world: World, point: int) -> None:
    """Raise the rows that differ from the point's in 0, 1, … `radius` of their high bits."""
    rules, tables, place = world.rules, world.tables, point & ROW - 1
    high_bits, first, rows = max(rules.n - _ROW_BITS, 0), 0, 1
    for flips in range(min(rules.radius, high_bits) + 1):
        stamp = load_lanes(
            tables.stamps, (min(rules.radius - flips, _ROW_BITS) * ROW + place) * ROW
        )
        for row in range(first, first + rows):
            at = point - place ^ tables.ball[row]
            store_lanes(world.counters, at, load_lanes(world.counters, at) + stamp)
        first, rows = first + rows, rows * (high_bits - flips) // (flips + 1)


def ball_tables(n: int, radius: int) -> dict[str, Any]:
    """The fields `ball` and `stamps` of `Tables`."""
    high_bits = [1 << bit for bit in range(_ROW_BITS, n)]
    rows = [
        sum(chosen)
        for flips in range(radius + 1)
        for chosen in itertools.combinations(high_bits, flips)
    ]
    stamps = [
        (place ^ other).bit_count() <= reach
        for reach, place, other in itertools.product(range(_ROW_BITS + 1), range(ROW), range(ROW))
    ]
    return {"ball": np.array(rows), "stamps": np.array(stamps)}
