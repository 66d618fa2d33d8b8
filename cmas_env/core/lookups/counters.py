"""Counting visits in a small space: a counter for each point, raised a row at a time."""

import itertools
from typing import Any

import numpy as np

from ..machine.jit import inlined
from ..machine.lanes import load_lanes, store_lanes
from ..state import World

WIDE_FROM = 1 << 15  # visits


def row_bits(is_wide: bool) -> int:
    """A row is the counters that fit in `Lanes`. None overflows into its neighbour."""
    return 4 - is_wide


_row_bits = inlined(row_bits)


@inlined
def counter(world: World, point: int) -> int:
    return world.wide_counters[point] if world.lookups.has_wide_counters else world.counters[point]


@inlined
def add_visit(world: World, point: int) -> None:
    """Raise the rows that differ from the point's in 0, 1, … `radius` of their high bits."""
    rules, lookups, bits = (
        world.rules,
        world.lookups,
        _row_bits(world.lookups.has_wide_counters != 0),
    )
    place, high_bits, first, rows = point & (1 << bits) - 1, max(rules.n - bits, 0), 0, 1
    for flips in range(min(rules.radius, high_bits) + 1):
        stamp = load_lanes(lookups.stamps, 16 * ((min(rules.radius - flips, bits) << bits) + place))
        for row in range(first, first + rows):
            at = point - place ^ lookups.ball[row]
            if lookups.has_wide_counters:
                store_lanes(world.wide_counters, at, load_lanes(world.wide_counters, at) + stamp)
            else:
                store_lanes(world.counters, at, load_lanes(world.counters, at) + stamp)
        first, rows = first + rows, rows * (high_bits - flips) // (flips + 1)


def ball_tables(n: int, radius: int, is_wide: bool) -> dict[str, Any]:
    """The fields `ball` and `stamps` of `Lookups`."""
    bits = row_bits(is_wide)
    high_bits, places = [1 << bit for bit in range(bits, n)], range(1 << bits)
    rows = [
        sum(chosen)
        for flips in range(radius + 1)
        for chosen in itertools.combinations(high_bits, flips)
    ]
    stamps = [
        (place ^ other).bit_count() <= reach
        for reach, place, other in itertools.product(range(bits + 1), places, places)
    ]
    counter_type = np.int32 if is_wide else np.int16
    return {"ball": np.array(rows), "stamps": np.array(stamps, counter_type).view(np.int16)}
