"""Flocking: visits lift and then sink the ground around them."""

import numpy as np

from . import counters, visit_log
from .jit import inlined
from .state import World

_CEILING = np.float32(1)


@inlined
def fitness(world: World, base: float, count: int) -> float:
    return min(base * world.game.gain[count], _CEILING)  # type: ignore[return-value]


@inlined
def fitness_bound(world: World, base: float) -> float:
    """What no number of visits can lift `base` above."""
    return min(base * world.game.peak_gain, _CEILING)  # type: ignore[return-value]


@inlined
def cheap_bound(world: World, point: int, base: float) -> float:
    """The point's fitness, or a bound on it where a count would take a pass over the log."""
    if world.game.has_counters:
        return fitness(world, base, world.counters[point])
    return fitness_bound(world, base)


@inlined
def counts_are_dear(world: World) -> bool:
    """Whether the survey met so many visits that a bound is worth trying before a count."""
    return not world.game.has_counters and world.survey.near_size > 3


@inlined
def forget_visits(world: World) -> None:
    for point in range(len(world.counters)):
        world.counters[point] = 0
    for word in range(len(world.log)):
        world.log[word] = 0


@inlined
def apply_visits(world: World) -> None:
    """Count every seat's visit, which ends the step for the landscape."""
    game = world.game
    for index in range(game.agents):
        point = world.seats[index].point
        if game.has_counters:
            counters.add_visit(world, point)
        else:
            visit_log.append(world, index, point)
    world.step += 1


@inlined
def recount(world: World, point: int, known: int, step: int) -> int:
    """The count at a point, given that it was `known` before `step`."""
    if world.game.has_counters:
        return world.counters[point]
    if step == world.step:
        return known
    return known + visit_log.count_since(world, point, step)


@inlined
def count(world: World, point: int) -> int:
    return recount(world, point, 0, 0)


@inlined
def survey_counts(world: World, centre: int, flips: int) -> None:
    """Prepare `neighbour_count` (flips = 1) or `second_neighbour_count` (2)."""
    if not world.game.has_counters:
        visit_log.survey_visits(world, centre, flips)


@inlined
def neighbour_count(world: World, centre: int, bit: int) -> int:
    if world.game.has_counters:
        return world.counters[centre ^ 1 << bit]
    return visit_log.count_at_flip(world, centre, bit)


@inlined
def second_neighbour_count(world: World, centre: int, bit: int, other_bit: int) -> int:
    if world.game.has_counters:
        return world.counters[centre ^ 1 << bit ^ 1 << other_bit]
    return visit_log.count_at_flips(world, centre, bit, other_bit)
