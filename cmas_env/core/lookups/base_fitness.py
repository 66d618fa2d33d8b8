"""The NK landscape: base fitness, before any visit.

Contributions are 24-bit integers, so that their sum is exact in any order.
"""

from typing import cast

import numpy as np

from ..machine.bits import shift_right
from ..machine.jit import compiled, inlined
from ..machine.lanes import load_lanes, store_lanes
from ..machine.loops import few
from ..machine.scans import RUN, highest
from ..state.world import World
from .random import LANDSCAPE, derive

CONTRIBUTION_BITS = 24
CEILING = cast(float, np.float32(1))  # of fitness


@inlined
def contribution(world: World, slot: int) -> int:
    """Bit i's contribution, where `slot` is i · 2^(k+1) plus the bits i … i+k as a number."""
    return shift_right(derive(world.landscape.key, slot), 64 - CONTRIBUTION_BITS)


@inlined
def _slot(world: World, point: int, chunk: int) -> int:
    terrain = world.lookups.terrain
    first = chunk * terrain.width
    turned = shift_right(point, first) | point << (world.rules.n - first & 63)
    return chunk << terrain.window | turned & (1 << terrain.window) - 1


@inlined
def _look_up(world: World, slot: int) -> int:
    if world.lookups.terrain.has_tables:
        return world.landscape.tables[slot]
    return contribution(world, slot)


@inlined
def _as_fitness(world: World, total: int) -> float:
    return np.float32(total) * world.lookups.terrain.scale  # type: ignore[return-value]


@inlined
def _summed_base(world: World, point: int) -> float:
    terrain = world.lookups.terrain
    windows = 1 << terrain.window
    doubled = point | point << (world.rules.n & 63)  # the windows that wrap round lie flat in it
    total = first = 0
    for _ in few(terrain.plain_chunks):
        total += _look_up(world, first + (doubled & windows - 1))
        doubled, first = shift_right(doubled, terrain.width), first + windows
    for later in few(terrain.chunks - terrain.plain_chunks):
        total += _look_up(world, _slot(world, point, terrain.plain_chunks + later))
    return _as_fitness(world, total)


@inlined
def base(world: World, point: int) -> float:
    if world.lookups.terrain.has_values:
        return world.landscape.values[point]
    return _summed_base(world, point)


@inlined
def _add_to_table(world: World, bit: int, first: int, shift: int) -> None:
    """Widen the table that starts at `first` by one bit, and add that bit's contributions."""
    tables, patterns = world.landscape.tables, 2 << world.lookups.terrain.k
    half = patterns << shift >> 1
    for window in range(half):
        tables[first + half + window] = tables[first + window]
    for pattern in range(patterns):
        added = contribution(world, bit * patterns + pattern) if bit < world.rules.n else 0
        for low in range(1 << shift):
            tables[first + (pattern << shift) + low] += added


@compiled
def draw_landscape(world: World) -> None:
    terrain, landscape = world.lookups.terrain, world.landscape
    if len(terrain.given):
        return
    landscape.key = derive(terrain.fixed_seed if terrain.is_fixed else world.seed, LANDSCAPE)
    for chunk in range(terrain.chunks if terrain.has_tables else 0):
        first = chunk << terrain.window
        for window in range(1 << terrain.k):
            landscape.tables[first + window] = 0
        for shift in range(terrain.width):
            _add_to_table(world, chunk * terrain.width + shift, first, shift)
    for point in range(len(landscape.values)):
        landscape.values[point] = _summed_base(world, point)


@inlined
def _places(world: World, chunk: int) -> int:
    """How many bits of its window a chunk depends on. The last chunk may be short."""
    terrain = world.lookups.terrain
    return min(terrain.width, world.rules.n - chunk * terrain.width) + terrain.k


@inlined
def _bit_at(world: World, chunk: int, place: int) -> int:
    bit = chunk * world.lookups.terrain.width + place
    return bit - world.rules.n if bit >= world.rules.n else bit


@inlined
def survey_flips(world: World, centre: int) -> None:
    """Prepare `neighbour_base`. A flip changes only the chunks whose window holds its bit."""
    survey, total = world.survey, 0
    if world.lookups.terrain.has_values:
        return
    for bit in range(world.rules.n):
        survey.changes[bit] = 0
    for chunk in range(world.lookups.terrain.chunks):
        slot = _slot(world, centre, chunk)
        here = _look_up(world, slot)
        total += here
        for place in few(_places(world, chunk)):
            there = _look_up(world, slot ^ 1 << place)
            survey.changes[_bit_at(world, chunk, place)] += there - here
    survey.total = total


@inlined
def neighbour_base(world: World, centre: int, bit: int) -> float:
    if world.lookups.terrain.has_values:
        return world.landscape.values[centre ^ 1 << bit]
    return _as_fitness(world, world.survey.total + world.survey.changes[bit])


@inlined
def _row_size(world: World) -> int:
    """Of `second_changes`. Its padding is zero, which can only loosen a bound."""
    return world.rules.n + RUN - 1 & -RUN


@inlined
def survey_pairs(world: World, centre: int) -> None:
    """Prepare for the points two flips from the centre. Bits over k apart do not interact."""
    survey, n, k = world.survey, world.rules.n, world.lookups.terrain.k
    if world.lookups.terrain.has_values:
        return
    changes, second_changes, row = survey.changes, survey.second_changes, _row_size(world)
    for bit in few(n):
        for eight in range(row // 8):
            store_lanes(second_changes, bit * row + 8 * eight, load_lanes(changes, 8 * eight))
        second_changes[bit * row + bit] = -changes[bit]
    for chunk in range(world.lookups.terrain.chunks):
        slot, places = _slot(world, centre, chunk), _places(world, chunk)
        for place in range(places):
            bit, flipped = _bit_at(world, chunk, place), slot ^ 1 << place
            alone = _look_up(world, flipped) - _look_up(world, slot)
            for skipped in few(k):
                further = place + skipped + 1
                if further < places:
                    other, flip = _bit_at(world, chunk, further), 1 << further
                    extra = _look_up(world, flipped ^ flip) - _look_up(world, slot ^ flip) - alone
                    second_changes[bit * row + other] += extra
                    second_changes[other * row + bit] += extra


@inlined
def second_neighbour_base(world: World, centre: int, bit: int, other: int) -> float:
    if world.lookups.terrain.has_values:
        return world.landscape.values[centre ^ 1 << bit ^ 1 << other]
    added = world.survey.changes[bit] + world.survey.second_changes[bit * _row_size(world) + other]
    return _as_fitness(world, world.survey.total + added)


@inlined
def second_neighbour_bound(world: World, bit: int) -> float:
    """What `second_neighbour_base` cannot exceed for this bit."""
    if world.lookups.terrain.has_values:
        return CEILING
    survey, row, steepest = world.survey, _row_size(world), -(2**31)
    for run in few(row // RUN):
        steepest = max(steepest, highest(survey.second_changes, bit * row + run * RUN))
    return _as_fitness(world, survey.total + survey.changes[bit] + steepest)
