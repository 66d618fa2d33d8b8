"""Memories: points with the fitness remembered for them.

A memory is unsorted. Scanning one with vector instructions is quicker than keeping a heap in
order, whose branches the processor cannot predict.
"""

from .bits import either, keep_loop_plain, lowest_bit, unsigned_less
from .flocking import fitness, recount
from .jit import compiled, inlined
from .landscape import base
from .scans import RUN, highest, matches
from .state import Memory, World

_EMPTY = -1.0  # below any fitness


@inlined
def _runs(memory: Memory) -> int:
    return (memory.size + RUN - 1) // RUN


@inlined
def forget(memory: Memory) -> None:
    for slot in range(memory.size or len(memory.remembered)):
        memory.remembered[slot] = _EMPTY
    memory.size, memory.surveyed_at = 0, -1


@inlined
def _outranks(memory: Memory, slot: int, other: int) -> int:
    if memory.remembered[slot] == memory.remembered[other]:
        return unsigned_less(memory.points[slot], memory.points[other])
    return int(memory.remembered[slot] > memory.remembered[other])


@compiled
def _best_of_equals(memory: Memory, best: int) -> int:
    for slot in range(memory.size):
        keep_loop_plain()
        if _outranks(memory, slot, best):
            best = slot
    return best


@inlined
def find_best(memory: Memory) -> None:
    """Bring the memory's `best` fields up to date."""
    top, top_run, is_tied = highest(memory.remembered, 0), 0, 0
    for run in range(1, _runs(memory)):
        keep_loop_plain()
        first = run * RUN
        here = highest(memory.remembered, first)
        is_tied = either(here > top, 0, is_tied | (here == top))
        top_run, top = either(here > top, first, top_run), max(top, here)
    holders = matches(memory.remembered, top_run, top)
    best = top_run + lowest_bit(holders)
    if is_tied | holders & holders - 1:
        best = _best_of_equals(memory, best)
    memory.best, memory.best_point, memory.best_fitness = best, memory.points[best], top


@inlined
def store(memory: Memory, point: int, its_fitness: float, count: int, step: int) -> None:
    """Remember a point with the fitness and the count that it had before `step`."""
    slot = memory.size
    for run in range(_runs(memory)):
        keep_loop_plain()
        first = run * RUN
        holders = matches(memory.points, first, point)
        slot = min(slot, either(holders != 0, first + lowest_bit(holders), slot))
    memory.size += slot == memory.size
    memory.points[slot], memory.remembered[slot] = point, its_fitness
    memory.readings[slot].count, memory.readings[slot].step = count, step


@inlined
def best_count(world: World, memory: Memory) -> int:
    """The count now at the memory's best point."""
    reading = memory.readings[memory.best]
    return recount(world, memory.best_point, reading.count, reading.step)


@inlined
def best_age(world: World, memory: Memory) -> int:
    """The steps whose visits have counted since the best point was read."""
    return world.step - memory.readings[memory.best].step


@inlined
def reread_best(world: World, memory: Memory) -> None:
    reading, count = memory.readings[memory.best], best_count(world, memory)
    reading.count, reading.step = count, world.step
    memory.remembered[memory.best] = fitness(world, base(world, memory.best_point), count)


@compiled
def drop_surplus(memory: Memory, limit: int) -> None:
    while memory.size > limit:
        memory.size -= 1
        lowest = last = memory.size
        for slot in range(last):
            keep_loop_plain()
            if _outranks(memory, lowest, slot):
                lowest = slot
        memory.points[lowest] = memory.points[last]
        memory.remembered[lowest], memory.remembered[last] = memory.remembered[last], _EMPTY
        moved, target = memory.readings[last], memory.readings[lowest]
        target.count, target.step = moved.count, moved.step
    find_best(memory)
