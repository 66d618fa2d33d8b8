"""A point's count of visits, from counters in a small space and from a log in a large one."""

from ..machine.jit import inlined
from ..state import Tally, World
from . import counters, visit_log


@inlined
def forget_visits(world: World) -> None:
    world.logged = 0
    for point in range(len(world.counters)):
        world.counters[point] = 0
    for point in range(len(world.wide_counters)):
        world.wide_counters[point] = 0


@inlined
def add_visit(world: World, point: int) -> None:
    if world.lookups.has_counters:
        counters.add_visit(world, point)
    else:
        visit_log.append(world, point)


@inlined
def end_visits(world: World) -> None:
    """Once a step's visits are all added, and before the next count."""
    if not world.lookups.has_counters:
        visit_log.end_step(world)


@inlined
def recount(world: World, point: int, known: int, step: int) -> int:
    """The count at a point, given that it was `known` before `step`."""
    if world.lookups.has_counters:
        return counters.counter(world, point)
    if step == world.step:
        return known
    return known + visit_log.count_since(world, point, step)


@inlined
def count(world: World, point: int) -> int:
    return recount(world, point, 0, 0)


@inlined
def survey_visits(world: World, centre: int, flips: int) -> None:
    """Gather the visits that count for any point up to `flips` from the centre."""
    if not world.lookups.has_counters:
        visit_log.list_near(world, centre, world.rules.radius + flips, 0)


@inlined
def tally_counts(world: World, centre: int, tally: Tally) -> None:
    """Prepare `neighbour_count`, for neighbours that the last survey covers."""
    if not world.lookups.has_counters:
        visit_log.tally_neighbours(world, centre, tally)


@inlined
def neighbour_count(world: World, tally: Tally, centre: int, bit: int) -> int:
    if world.lookups.has_counters:
        return counters.counter(world, centre ^ 1 << bit)
    return tally.always + tally.by_bit[bit]
