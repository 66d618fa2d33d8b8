"""The ground: visits lift and then sink the fitness around them, and shocks redraw it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..lookups.base_fitness import CEILING, base, neighbour_base, redraw_tables
from ..lookups.counts import add_visit, count, end_visits, neighbour_count, recount
from ..machine.jit import inlined
from ..machine.traits import chosen_by
from ..parts import nothing
from ..state import Seat, Tally, World


def gains(start: float, end: float, visits_to_end: int, most_visits: int) -> NDArray[np.float32]:
    """gain(count) for every count up to `most_visits`: the product of that many intensities."""
    visit, last = np.arange(most_visits), visits_to_end - 1
    progress = np.minimum(visit, last) / last if last else np.ones(most_visits)
    intensity = start * (1 - progress) + end * progress
    with np.errstate(all="ignore"):
        gain = np.nan_to_num(np.concatenate([[1.0], np.cumprod(intensity)]))
        return np.array(np.minimum(gain, np.finfo(np.float32).max), np.float32)


@inlined
def fitness(world: World, base: float, count: int) -> float:
    """Any gains will do. Another formula also changes the bounds of the paper's searches."""
    return min(base * world.rules.gain[count], CEILING)


@inlined
def fitness_now(world: World, point: int) -> float:
    return fitness(world, base(world, point), count(world, point))


@inlined
def neighbour_fitness(world: World, around: Tally, centre: int, bit: int) -> float:
    """The fitness one flip from a centre that has been looked around."""
    its_count = neighbour_count(world, around, centre, bit)
    return fitness(world, neighbour_base(world, centre, bit), its_count)


@inlined
def arrive(world: World, seat: Seat, point: int, its_count: int) -> None:
    """Make `point` the seat's visit of this step."""
    seat.point, seat.base, seat.count = point, base(world, point), its_count
    seat.fitness = fitness(world, seat.base, its_count)


@inlined
def own_count(world: World, seat: Seat) -> int:
    """The count now at the point that the seat visited last."""
    return recount(world, seat.point, seat.count, max(world.step - 1, 0))


@inlined
def leaves_visit(world: World, seat: Seat) -> bool:
    """A seat that has evaluated nothing is waiting."""
    return world.rules.waiting_visits != 0 or seat.evaluations > 0


@inlined
def apply_visits(world: World) -> None:
    """Part 6: each seat's visit counts at every point within the radius."""
    for index in range(world.rules.agents):
        if leaves_visit(world, world.seats[index]):
            add_visit(world, world.seats[index].point)
    end_visits(world)
    world.step += 1


@inlined
def _shock_when_due(world: World) -> None:
    """Who reads whom, the counts and the memories stay."""
    rules = world.rules
    if rules.shock_every and world.step % rules.shock_every == 0:
        redraw_tables(world, world.step // rules.shock_every, rules.shocked)


shock = chosen_by("has_chunks", _shock_when_due, nothing)


@inlined
def true_fitness_of_point(world: World, index: int, out: NDArray[Any]) -> None:
    out[0] = fitness_now(world, world.seats[index].point)


@inlined
def neighbour(world: World, index: int, row: int) -> int:
    """The seat in that row of the game's `neighbours` for seat `index`, or NO_SEAT."""
    return world.rules.neighbours[index * world.rules.rows + row]
