"""Real-time tree search, two plies deep."""

import numpy as np

from ..lookups.base_fitness import second_neighbour_base
from ..lookups.bounds import NO_BRANCH, first_branch, next_branch
from ..lookups.counts import neighbour_count, tally_counts
from ..lookups.neighbours import look_two_flips_around
from ..machine.bits import either, flipped
from ..machine.jit import compiled, inlined
from ..machine.loops import few
from ..state.game import MATCHED_TREE_SEARCH
from ..state.world import Seat, World
from .flocking import arrive, fitness, neighbour_fitness, own_count


@compiled
def tree_search(world: World, seat: Seat) -> None:
    """Move to the neighbour of highest value. The matched player mostly waits where it is."""
    rules, origin, around = world.rules, seat.point, world.survey.tally
    seat.start, seat.evaluations = origin, 0
    if world.players.kinds[seat.player] == MATCHED_TREE_SEARCH and world.step % rules.tree_period:
        arrive(world, seat, origin, own_count(world, seat))
        return
    look_two_flips_around(world, origin, around)
    bit = _best_bit(world, origin)
    arrive(world, seat, flipped(origin, bit), neighbour_count(world, around, origin, bit))
    seat.evaluations = rules.tree_evaluations


@inlined
def _best_bit(world: World, origin: int) -> int:
    """A neighbour's value is its fitness plus its own best neighbour's. The lower bit wins ties."""
    first_ply = world.survey.first_ply
    for bit in few(world.rules.n):
        first_ply[bit] = neighbour_fitness(world, world.survey.tally, origin, bit)
    bit, chosen, best_value = first_branch(world), NO_BRANCH, -1.0
    while bit != NO_BRANCH:
        value = first_ply[bit] + _second_ply(world, origin, bit)
        chosen = either((value > best_value) | (value == best_value) & (bit < chosen), bit, chosen)
        bit = next_branch(world, bit, value, best_value)
        best_value = max(best_value, value)
    return chosen


@inlined
def _second_ply(world: World, origin: int, bit: int) -> float:
    """The best fitness one flip on from neighbour `bit`."""
    neighbour, around, fittest = flipped(origin, bit), world.survey.second_tally, np.float32(0)
    tally_counts(world, neighbour, around)
    for other in range(world.rules.n):
        its_count = neighbour_count(world, around, neighbour, other)
        its_fitness = fitness(world, second_neighbour_base(world, origin, bit, other), its_count)
        fittest = max(fittest, np.float32(its_fitness))
    return float(fittest)
