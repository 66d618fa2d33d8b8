"""Part 3: the two search methods. Each stops at the first point that beats its memory's best."""

from ..lookups.base_fitness import base
from ..lookups.bounds import current_jump, next_contending_jump, start_jumping
from ..lookups.counts import count, neighbour_count
from ..lookups.neighbours import is_first_to_exploit, look_around
from ..lookups.shuffle import first_in_random_order
from ..machine.bits import flipped, with_bit
from ..machine.jit import compiled, inlined
from ..state.world import Memory, Seat, World
from .flocking import arrive, fitness, neighbour_fitness


@inlined
def exploit(world: World, seat: Seat, memory: Memory) -> bool:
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
def _better_neighbours(world: World, memory: Memory) -> int:
    """The set of bits whose flip improves on the memory's best point."""
    start, better = memory.best_point, 0
    look_around(world, start, memory.tally)
    for bit in range(world.rules.n):
        is_better = neighbour_fitness(world, memory.tally, start, bit) > memory.best_fitness
        better = with_bit(better, bit, is_better)
    return better


@compiled
def explore(world: World, seat: Seat, memory: Memory) -> bool:
    """Try up to `explore_attempts` jumps from the start point. Each adds to `seat.evaluations`."""
    start_jumping(world)
    while next_contending_jump(world, seat, memory.best_fitness):
        point = current_jump(world, seat)
        its_count = count(world, point)
        if fitness(world, base(world, point), its_count) > memory.best_fitness:
            arrive(world, seat, point, its_count)
            return True
    return False
