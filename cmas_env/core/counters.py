"""Counting visits in a small space: a counter for each point, raised a row at a time."""

import itertools
from typing import Any

import numpy as np

from .jit import inlined
from .lanes import load_lanes, store_lanes
from .state import BallRow, World

_ROW_BITS = 3
ROW = 1 << _ROW_BITS  # counters that fit in `Lanes`; none overflows into its neighbour


@inlined
def add_visit(world: World, point: int) -> None:
    game, place = world.game, point & ROW - 1
    for index in range(len(game.ball)):
        row = game.ball[index]
        at = point - place ^ row.mask
        stamp = load_lanes(game.stamps, row.stamps + ROW * place)
        store_lanes(world.counters, at, load_lanes(world.counters, at) + stamp)


def ball_tables(n: int, radius: int) -> dict[str, Any]:
    """The fields `ball` and `stamps` of `Game`."""
    high_bits = [1 << bit for bit in range(_ROW_BITS, n)]
    rows = [
        (sum(chosen), min(radius - flips, _ROW_BITS) * ROW * ROW)
        for flips in range(radius + 1)
        for chosen in itertools.combinations(high_bits, flips)
    ]
    stamps = [
        (place ^ other).bit_count() <= reach
        for reach, place, other in itertools.product(range(_ROW_BITS + 1), range(ROW), range(ROW))
    ]
    return {"ball": np.array(rows, BallRow.dtype), "stamps": np.array(stamps)}
