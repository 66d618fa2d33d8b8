"""Real-time tree search, two plies deep."""

import numpy as np

from .bits import keep_loop_plain
from .flocking import (
    count,
    fitness,
    fitness_bound,
    neighbour_count,
    recount,
    second_neighbour_count,
    survey_counts,
)
from .jit import compiled, inlined
from .landscape import (
    base,
    centre_on,
    neighbour_base,
    second_neighbour_base,
    second_neighbour_bound,
    survey_pairs,
)
from .search import arrive
from .state import MATCHED_TREE_SEARCH, Seat, World


@inlined
def _second_ply(world: World, origin: int, bit: int, highest: float, needed: float) -> float:
    """The best fitness one flip on from neighbour `bit`; exact wherever it reaches `needed`."""
    if fitness_bound(world, second_neighbour_bound(world, bit)) < needed:
        return highest
    for other in range(world.game.n):
        keep_loop_plain()
        if other == bit:
            continue
        its_base = second_neighbour_base(world, bit, other)
        if world.game.has_counters or fitness_bound(world, its_base) >= max(needed, highest):
            its_count = second_neighbour_count(world, origin, bit, other)
            highest = max(highest, fitness(world, its_base, its_count))
    return highest


@inlined
def _best_bit(world: World, origin: int, own_fitness: float) -> int:
    n, first_ply = world.game.n, world.survey.first_ply
    centre_on(world, origin)
    survey_counts(world, origin, 1)
    favourite = 0
    for bit in range(n):
        its_count = neighbour_count(world, origin, bit)
        first_ply[bit] = fitness(world, neighbour_base(world, bit), its_count)
        favourite = bit if first_ply[bit] > first_ply[favourite] else favourite
    survey_pairs(world)
    survey_counts(world, origin, 2)
    chosen, best_value = n, -1.0
    for turn in range(n):
        # The fittest neighbour goes first: its value rules out most of the other points.
        bit = favourite if turn == 0 else turn - (turn <= favourite)
        needed = best_value - first_ply[bit] - 1e-9  # less a margin for rounding
        beyond = _second_ply(world, origin, bit, own_fitness, needed)
        value = float(np.float64(first_ply[bit])) + beyond
        if value > best_value or (value == best_value and bit < chosen):
            chosen, best_value = bit, value
    return chosen


@compiled
def tree_search(world: World, seat: Seat, kind: int) -> None:
    game, origin = world.game, seat.point
    seat.start, seat.evaluations = origin, 0
    arrive(world, seat, origin, seat.base, recount(world, origin, seat.count, max(world.step - 1, 0)))
    if kind == MATCHED_TREE_SEARCH and world.step % game.tree_period:
        return
    point = origin ^ 1 << _best_bit(world, origin, seat.reward)
    arrive(world, seat, point, base(world, point), count(world, point))
    seat.evaluations = game.tree_evaluations
