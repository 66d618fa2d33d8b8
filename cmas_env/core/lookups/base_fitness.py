"""The NK landscape: base fitness, before any visit.

Contributions are 24-bit integers, so that their sum is exact in any order.
"""

from typing import cast

import numpy as np

from ..machine.jit import compiled, inlined
from ..machine.lanes import load_lanes, store_lanes
from ..machine.loops import few
from ..machine.scans import RUN, highest
from ..machine.traits import chosen_by
from ..state import World
from .chunks import add_chunks_pairs, draw_chunks, sum_of_chunks, survey_chunks
from .random import LANDSCAPE, derive
from .wired import add_wired_pairs, draw_wired, redraw_some, sum_of_wired, survey_wired

CEILING = cast(float, np.float32(1))  # of fitness

_draw = chosen_by("has_chunks", draw_wired, draw_chunks)
_total = chosen_by("has_chunks", sum_of_wired, sum_of_chunks)
_survey = chosen_by("has_chunks", survey_wired, survey_chunks)
_add_pairs = chosen_by("has_chunks", add_wired_pairs, add_chunks_pairs)


@inlined
def _as_fitness(world: World, total: int) -> float:
    return np.float32(total) * world.lookups.terrain.scale  # type: ignore[return-value]


@inlined
def base(world: World, point: int) -> float:
    if world.lookups.terrain.has_values:
        return world.landscape.values[point]
    return _as_fitness(world, _total(world, point))


@compiled
def draw_landscape(world: World) -> None:
    terrain = world.lookups.terrain
    if len(terrain.given):
        return
    world.landscape.key = derive(terrain.fixed_seed if terrain.is_fixed else world.seed, LANDSCAPE)
    _draw(world)
    _list_values(world)


@compiled
def redraw_tables(world: World, number: int, contributions: int) -> None:
    """Shock `number`, from 1, which draws the tables of so many contributions anew."""
    redraw_some(world, number, contributions)
    _list_values(world)


@inlined
def _list_values(world: World) -> None:
    for point in range(len(world.landscape.values)):
        world.landscape.values[point] = _as_fitness(world, _total(world, point))


@inlined
def survey_flips(world: World, centre: int) -> None:
    """Prepare `neighbour_base`."""
    if not world.lookups.terrain.has_values:
        _survey(world, centre)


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
    """Prepare for the points two flips from the centre. It follows `survey_flips`."""
    survey, n = world.survey, world.rules.n
    if world.lookups.terrain.has_values:
        return
    changes, second_changes, row = survey.changes, survey.second_changes, _row_size(world)
    for bit in few(n):
        for eight in range(row // 8):
            store_lanes(second_changes, bit * row + 8 * eight, load_lanes(changes, 8 * eight))
        second_changes[bit * row + bit] = -changes[bit]
    _add_pairs(world, centre, row)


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
