"""Flocking: visits lift and then sink the ground around them."""

from . import counters, visit_log
from .jit import inlined
from .landscape import CEILING
from .state import Tally, World


@inlined
def fitness(world: World, base: float, count: int) -> float:
    return min(base * world.game.gain[count], CEILING)


@inlined
def fitness_bound(world: World, base: float) -> float:
    """What no number of visits can lift `base` above."""
    return min(base * world.game.peak_gain, CEILING)


@inlined
def cheap_bound(world: World, point: int, base: float) -> float:
    """The point's fitness, or a bound on it where a count would take a pass over the log."""
    if world.game.has_counters:
        return fitness(world, base, world.counters[point])
    return fitness_bound(world, base)


@inlined
def forget_visits(world: World) -> None:
    for point in range(len(world.counters)):
        world.counters[point] = 0


@inlined
def apply_visits(world: World) -> None:
    """Count every seat's visit, which ends the step for the landscape."""
    if world.game.has_counters:
        for index in range(world.game.agents):
            counters.add_visit(world, world.seats[index].point)
    else:
        visit_log.append_step(world)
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
def survey_visits(world: World, centre: int, flips: int) -> None:
    """Gather the visits that count for any point up to `flips` from the centre."""
    if not world.game.has_counters:
        visit_log.list_near(world, centre, world.game.radius + flips, 0)


@inlined
def tally_counts(world: World, centre: int, tally: Tally) -> None:
    """Prepare `neighbour_count`, for neighbours that the last survey covers."""
    if not world.game.has_counters:
        visit_log.tally_neighbours(world, centre, tally)


@inlined
def neighbour_count(world: World, tally: Tally, centre: int, bit: int) -> int:
    if world.game.has_counters:
        return world.counters[centre ^ 1 << bit]
    return tally.always + tally.by_bit[bit]
