"""The NK landscape: base fitness, before any visit.

Contributions are 24-bit integers, so that their sum is exact in any order.
"""

import numpy as np

from .bits import keep_loop_plain, shift_right
from .jit import compiled, inlined
from .random import LANDSCAPE, derive
from .state import World

CONTRIBUTION_BITS = 24


@inlined
def contribution(world: World, slot: int) -> int:
    """Bit i's contribution, where `slot` is i · 2^(k+1) plus the bits i … i+k as a number."""
    return shift_right(derive(world.landscape.key, slot), 64 - CONTRIBUTION_BITS)


@inlined
def _slot(world: World, point: int, chunk: int) -> int:
    terrain = world.game.terrain
    first = chunk * terrain.width
    turned = shift_right(point, first) | point << (world.game.n - first & 63)
    return chunk << terrain.window | turned & (1 << terrain.window) - 1


@inlined
def _look_up(world: World, slot: int) -> int:
    if world.game.terrain.has_tables:
        return world.landscape.tables[slot]
    return contribution(world, slot)


@inlined
def _as_fitness(world: World, total: int) -> float:
    return np.float32(total) * world.game.terrain.scale  # type: ignore[return-value]


@inlined
def _summed_base(world: World, point: int) -> float:
    terrain = world.game.terrain
    windows = 1 << terrain.window
    doubled = point | point << (world.game.n & 63)  # the windows that wrap round lie flat in it
    total = first = 0
    for _ in range(terrain.plain_chunks):
        keep_loop_plain()
        total += _look_up(world, first + (doubled & windows - 1))
        doubled, first = shift_right(doubled, terrain.width), first + windows
    for chunk in range(terrain.plain_chunks, terrain.chunks):
        keep_loop_plain()
        total += _look_up(world, _slot(world, point, chunk))
    return _as_fitness(world, total)


@inlined
def base(world: World, point: int) -> float:
    if world.game.terrain.has_values:
        return world.landscape.values[point]
    return _summed_base(world, point)


@compiled
def draw_landscape(world: World) -> None:
    terrain, landscape = world.game.terrain, world.landscape
    if len(terrain.given):
        return
    landscape.key = derive(terrain.fixed_seed if terrain.is_fixed else world.seed, LANDSCAPE)
    if terrain.has_tables:
        for slot in range(len(landscape.tables)):
            landscape.tables[slot] = 0
        patterns = len(landscape.draws)
        for bit in range(world.game.n):
            for pattern in range(patterns):
                landscape.draws[pattern] = contribution(world, bit * patterns + pattern)
            first, shift = bit // terrain.width << terrain.window, bit % terrain.width
            for window in range(1 << terrain.window):
                landscape.tables[first + window] += landscape.draws[window >> shift & patterns - 1]
    for point in range(len(landscape.values)):
        landscape.values[point] = _summed_base(world, point)


@inlined
def centre_on(world: World, point: int) -> None:
    """Prepare `neighbour_base` for the neighbours of `point`."""
    survey = world.survey
    survey.centre = point
    if world.game.terrain.has_values:
        return
    survey.total = 0
    for chunk in range(world.game.terrain.chunks):
        keep_loop_plain()
        survey.slots[chunk] = _slot(world, point, chunk)
        survey.total += _look_up(world, survey.slots[chunk])


@inlined
def _change(world: World, bit: int) -> int:
    """What flipping a bit of the centre adds to its contributions. Few chunks depend on it."""
    terrain = world.game.terrain
    added = 0
    for index in range(terrain.touches_per_bit):
        touch = terrain.touches[bit * terrain.touches_per_bit + index]
        slot = world.survey.slots[touch.chunk]
        added += _look_up(world, slot ^ touch.flip) - _look_up(world, slot)
    return added


@inlined
def neighbour_base(world: World, bit: int) -> float:
    if world.game.terrain.has_values:
        return world.landscape.values[world.survey.centre ^ 1 << bit]
    return _as_fitness(world, world.survey.total + _change(world, bit))


@inlined
def _flip_slots(world: World, bit: int) -> None:
    terrain = world.game.terrain
    for index in range(terrain.touches_per_bit):
        touch = terrain.touches[bit * terrain.touches_per_bit + index]
        world.survey.slots[touch.chunk] ^= touch.flip


@inlined
def survey_pairs(world: World) -> None:
    """Prepare for the points two flips from the centre. Bits over k apart do not interact."""
    survey, n, k = world.survey, world.game.n, world.game.terrain.k
    if world.game.terrain.has_values:
        return
    steepest = -(1 << 30)
    for bit in range(n):
        keep_loop_plain()
        survey.changes[bit] = _change(world, bit)
        steepest = max(steepest, survey.changes[bit])
    for bit in range(n):
        survey.best_changes[bit] = survey.changes[bit] + steepest
    for bit in range(n):
        _flip_slots(world, bit)
        for gap in range(1, k + 1):
            keep_loop_plain()
            other = bit + gap - (n if bit + gap >= n else 0)
            joint = survey.changes[bit] + _change(world, other)
            survey.joint_changes[bit * k + gap - 1] = joint
            survey.best_changes[bit] = max(survey.best_changes[bit], joint)
            survey.best_changes[other] = max(survey.best_changes[other], joint)
        _flip_slots(world, bit)


@inlined
def second_neighbour_base(world: World, bit: int, other: int) -> float:
    survey, n, k = world.survey, world.game.n, world.game.terrain.k
    if world.game.terrain.has_values:
        return world.landscape.values[survey.centre ^ 1 << bit ^ 1 << other]
    gap = other - bit + (n if other < bit else 0)
    if gap <= k:
        added = survey.joint_changes[bit * k + gap - 1]
    elif n - gap <= k:
        added = survey.joint_changes[other * k + n - gap - 1]
    else:
        added = survey.changes[bit] + survey.changes[other]
    return _as_fitness(world, survey.total + added)


@inlined
def second_neighbour_bound(world: World, bit: int) -> float:
    """What `second_neighbour_base` cannot exceed for this bit."""
    if world.game.terrain.has_values:
        return np.float32(1)  # type: ignore[return-value]
    return _as_fitness(world, world.survey.total + world.survey.best_changes[bit])
