"""The two search methods. Each stops at the first point that beats its memory's best point."""

from .bits import lowest_bit
from .flocking import (
    cheap_bound,
    count,
    fitness,
    neighbour_count,
    recount,
    survey_visits,
    tally_counts,
)
from .jit import compiled, inlined
from .jumps import draw_jump
from .landscape import base, neighbour_base, survey_flips
from .shuffle import first_better
from .state import Memory, Seat, World

JUMPS_AT_ONCE = 10


@inlined
def arrive(world: World, seat: Seat, point: int, point_count: int) -> None:
    """Make `point` the seat's visit of this step."""
    seat.point, seat.base, seat.count = point, base(world, point), point_count
    seat.reward = fitness(world, seat.base, point_count)


@inlined
def own_count(world: World, seat: Seat) -> int:
    """The count now at the point that the seat visited last."""
    return recount(world, seat.point, seat.count, max(world.step - 1, 0))


@compiled
def _better_neighbours(world: World, memory: Memory) -> int:
    """The mask of the bits whose flip improves on the memory's best point."""
    start, better = memory.best_point, 0
    survey_flips(world, start)
    survey_visits(world, start, 1)
    tally_counts(world, start, memory.tally)
    for bit in range(world.game.n - 1, -1, -1):
        its_count = neighbour_count(world, memory.tally, start, bit)
        its_fitness = fitness(world, neighbour_base(world, start, bit), its_count)
        better = better << 1 | (its_fitness > memory.best_fitness)
    return better


@inlined
def exploit(world: World, seat: Seat, memory: Memory) -> bool:
    if memory.surveyed_at != world.step:  # all who exploit it in this step see the same
        memory.better, memory.surveyed_at = _better_neighbours(world, memory), world.step
    seat.better, seat.evaluations = memory.better, world.game.n
    if not seat.better:
        return False
    bit, misses = first_better(world.game, seat, seat.better)
    its_count = neighbour_count(world, memory.tally, seat.start, bit)
    arrive(world, seat, seat.start ^ 1 << bit, its_count)
    seat.evaluations = misses + 1
    return True


@inlined
def _draw_hopefuls(world: World, seat: Seat, first: int, bar: float) -> int:
    """Draw the next few jumps, and give the mask of those that might beat `bar`.

    A seat's draws restart at each step, so drawing past the first success changes nothing, and it
    spares the processor a branch that it cannot predict.
    """
    hopefuls = 0
    for index in range(min(JUMPS_AT_ONCE, world.game.explore_attempts - first)):
        point = seat.start ^ draw_jump(world.game.jumps, seat)
        world.survey.jumps[index] = point
        hopefuls |= (cheap_bound(world, point, base(world, point)) > bar) << index
    return hopefuls


@compiled
def explore(world: World, seat: Seat, memory: Memory) -> bool:
    for first in range(0, world.game.explore_attempts, JUMPS_AT_ONCE):
        hopefuls = _draw_hopefuls(world, seat, first, memory.best_fitness)
        while hopefuls:
            point = world.survey.jumps[lowest_bit(hopefuls)]
            arrive(world, seat, point, count(world, point))
            if seat.reward > memory.best_fitness:
                seat.evaluations = first + lowest_bit(hopefuls) + 1
                return True
            hopefuls &= hopefuls - 1
    seat.evaluations = world.game.explore_attempts
    return False
