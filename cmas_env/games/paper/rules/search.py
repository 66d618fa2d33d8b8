"""Part 3: the ways to search. Each stops at the first better point, but for tree search."""

import numpy as np

from ....core.lookups.base_fitness import base, second_neighbour_base
from ....core.lookups.counts import count, neighbour_count, tally_counts
from ....core.machine.bits import either, flipped, with_bit
from ....core.machine.jit import compiled, inlined
from ....core.machine.loops import few
from ....core.rules.ground import arrive, fitness, neighbour_fitness, own_count
from ..lookups.jumps import first_in_random_order
from ..lookups.neighbours import (
    NO_BRANCH,
    current_jump,
    first_branch,
    is_first_to_exploit,
    look_around,
    look_two_flips_around,
    next_branch,
    next_contending_jump,
    start_jumping,
)
from ..state import MATCHED_TREE_SEARCH, Memory, PaperSeat, PaperWorld


@inlined
def exploit(world: PaperWorld, seat: PaperSeat, memory: Memory) -> bool:
    """Try the start point's neighbours in a random order, until one is better."""
    if is_first_to_exploit(world, memory):
        memory.better = _better_neighbours(world, memory)
    seat.better, seat.evaluations = memory.better, world.rules.n
    if not seat.better:
        return False
    bit, tried_before = first_in_random_order(world, seat, seat.better)
    its_count = neighbour_count(world, memory.tally, seat.start, bit)
    arrive(world, seat, flipped(seat.start, bit), its_count)
    seat.evaluations = tried_before + 1
    return True


@compiled
def _better_neighbours(world: PaperWorld, memory: Memory) -> int:
    """The set of bits whose flip improves on the memory's best point."""
    start, better = memory.best_point, 0
    look_around(world, start, memory.tally)
    for bit in range(world.rules.n):
        is_better = neighbour_fitness(world, memory.tally, start, bit) > memory.best_fitness
        better = with_bit(better, bit, is_better)
    return better


@compiled
def explore(world: PaperWorld, seat: PaperSeat, memory: Memory) -> bool:
    """Try up to `explore_attempts` jumps from the start point. Each adds to `seat.evaluations`."""
    start_jumping(world)
    while next_contending_jump(world, seat, memory.best_fitness):
        point = current_jump(world, seat)
        its_count = count(world, point)
        if fitness(world, base(world, point), its_count) > memory.best_fitness:
            arrive(world, seat, point, its_count)
            return True
    return False


@compiled
def tree_search(world: PaperWorld, seat: PaperSeat) -> None:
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
def _best_bit(world: PaperWorld, origin: int) -> int:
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
def _second_ply(world: PaperWorld, origin: int, bit: int) -> float:
    """The best fitness one flip on from neighbour `bit`."""
    neighbour, around, fittest = flipped(origin, bit), world.survey.second_tally, np.float32(0)
    tally_counts(world, neighbour, around)
    for other in range(world.rules.n):
        its_count = neighbour_count(world, around, neighbour, other)
        its_fitness = fitness(world, second_neighbour_base(world, origin, bit, other), its_count)
        fittest = max(fittest, np.float32(its_fitness))
    return float(fittest)
