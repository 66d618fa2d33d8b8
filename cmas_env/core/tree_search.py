"""Real-time tree search, two plies deep."""

import numpy as np

from .bits import either, keep_loop_plain, lowest_bit
from .flocking import fitness, fitness_bound, neighbour_count, survey_visits, tally_counts
from .jit import compiled, inlined
from .landscape import (
    neighbour_base,
    second_neighbour_base,
    second_neighbour_bound,
    survey_flips,
    survey_pairs,
)
from .search import arrive, own_count
from .state import MATCHED_TREE_SEARCH, Seat, World


@inlined
def _second_ply(world: World, origin: int, bit: int) -> float:
    """The best fitness one flip on from neighbour `bit`."""
    neighbour, tally, fittest = origin ^ 1 << bit, world.survey.second_tally, np.float32(0)
    tally_counts(world, neighbour, tally)
    for other in range(world.game.n):
        its_count = neighbour_count(world, tally, neighbour, other)
        its_fitness = fitness(world, second_neighbour_base(world, origin, bit, other), its_count)
        fittest = max(fittest, np.float32(its_fitness))
    return float(fittest)


@inlined
def _hopes_from(world: World, value: float) -> int:
    """The mask of the neighbours whose value may reach `value`."""
    mask = 0
    for bit in range(world.game.n):
        mask |= (world.survey.hopes[bit] >= value) << bit
    return mask


@inlined
def _best_bit(world: World, origin: int) -> int:
    n, survey = world.game.n, world.survey
    favourite, highest_hope = 0, -1.0
    for bit in range(n):
        keep_loop_plain()
        its_count = neighbour_count(world, survey.tally, origin, bit)
        first = np.float64(fitness(world, neighbour_base(world, origin, bit), its_count))
        hope = float(first) + fitness_bound(world, second_neighbour_bound(world, bit))
        survey.first_ply[bit], survey.hopes[bit] = first, hope
        favourite = either(hope > highest_hope, bit, favourite)
        highest_hope = max(highest_hope, hope)
    # The neighbour with the highest bound goes first: its value rules out most of the others.
    bit, chosen, best_value, rivals = favourite, n, -1.0, -1
    while rivals:
        value = survey.first_ply[bit] + _second_ply(world, origin, bit)
        chosen = either((value > best_value) | (value == best_value) & (bit < chosen), bit, chosen)
        if value > best_value:
            rivals &= _hopes_from(world, value)
        best_value, rivals = max(best_value, value), rivals & ~(1 << bit)
        bit = lowest_bit(rivals)
    return chosen


@compiled
def tree_search(world: World, seat: Seat, kind: int) -> None:
    game, origin, tally = world.game, seat.point, world.survey.tally
    seat.start, seat.evaluations = origin, 0
    if kind == MATCHED_TREE_SEARCH and world.step % game.tree_period:
        arrive(world, seat, origin, own_count(world, seat))
        return
    survey_flips(world, origin)
    survey_pairs(world, origin)
    survey_visits(world, origin, 2)
    tally_counts(world, origin, tally)
    bit = _best_bit(world, origin)
    arrive(world, seat, origin ^ 1 << bit, neighbour_count(world, tally, origin, bit))
    seat.evaluations = game.tree_evaluations
