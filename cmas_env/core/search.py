"""The two search methods. Each stops at the first point above `bar`, and says if it found one."""

from .flocking import cheap_bound, count, counts_are_dear, fitness, fitness_bound, neighbour_count, survey_counts
from .jit import compiled, inlined
from .jumps import draw_jump
from .landscape import base, centre_on, neighbour_base
from .lanes import LANES, load_lanes, store_lanes
from .random import draw_below
from .state import Seat, World


@inlined
def arrive(world: World, seat: Seat, point: int, point_base: float, point_count: int) -> None:
    """Make `point` the seat's visit of this step."""
    seat.point, seat.base, seat.count = point, point_base, point_count
    seat.reward = fitness(world, point_base, point_count)


@inlined
def start_shuffle(world: World) -> None:
    for first in range(0, 64, 8 * LANES):
        store_lanes(world.survey.order, first, load_lanes(world.game.bits_in_order, first))


@inlined
def next_bit(world: World, seat: Seat, tried: int) -> int:
    """One turn of a Fisher-Yates shuffle: a random bit among those not yet tried."""
    order = world.survey.order
    place = tried + draw_below(seat, world.game.n - tried)
    bit = order[place]
    order[place] = order[tried]
    return bit


@compiled
def exploit(world: World, seat: Seat, bar: float) -> bool:
    start = seat.start
    centre_on(world, start)
    survey_counts(world, start, 1)
    start_shuffle(world)
    for tried in range(world.game.n):
        seat.evaluations = tried + 1
        bit = next_bit(world, seat, tried)
        its_base = neighbour_base(world, bit)
        if counts_are_dear(world) and fitness_bound(world, its_base) <= bar:
            continue
        its_count = neighbour_count(world, start, bit)
        if fitness(world, its_base, its_count) > bar:
            arrive(world, seat, start ^ 1 << bit, its_base, its_count)
            return True
    return False


@inlined
def _draw_hopefuls(world: World, seat: Seat, bar: float) -> int:
    """Draw the next few jumps, and list those that might beat `bar`.

    A seat's draws restart at each step, so drawing past the first success changes nothing, and it
    spares the processor a branch that it cannot predict.
    """
    first, listed = seat.evaluations, 0
    seat.evaluations = min(first + len(world.survey.hopefuls), world.game.explore_attempts)
    for tried in range(first, seat.evaluations):
        hopeful = world.survey.hopefuls[listed]
        hopeful.point, hopeful.tried = seat.start ^ draw_jump(world.game, seat), tried
        hopeful.base = base(world, hopeful.point)
        listed += cheap_bound(world, hopeful.point, hopeful.base) > bar
    return listed


@compiled
def explore(world: World, seat: Seat, bar: float) -> bool:
    seat.evaluations = 0
    while seat.evaluations < world.game.explore_attempts:
        for index in range(_draw_hopefuls(world, seat, bar)):
            hopeful = world.survey.hopefuls[index]
            its_count = count(world, hopeful.point)
            if fitness(world, hopeful.base, its_count) > bar:
                arrive(world, seat, hopeful.point, hopeful.base, its_count)
                seat.evaluations = hopeful.tried + 1
                return True
    return False
