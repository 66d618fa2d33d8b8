"""How a memory holds its points and the fitness remembered for them.

A memory is unsorted. Scanning one with vector instructions is quicker than keeping a heap in
order, whose branches the processor cannot predict.
"""

from ....core.lookups.counts import recount
from ....core.machine.bits import either, lowest_bit, shift_right, unsigned_less, wrapping_multiply
from ....core.machine.jit import compiled, inlined
from ....core.machine.loops import few
from ....core.machine.scans import RUN, highest, matches, tags_like
from ..state import Memory, PaperWorld

_SCRAMBLE = 0x2545F4914F6CDD1D
_EMPTY = -1.0  # below any fitness


@inlined
def _runs(memory: Memory) -> int:
    return (memory.size + RUN - 1) // RUN


@inlined
def forget(memory: Memory) -> None:
    for slot in range(memory.size or len(memory.remembered)):
        memory.remembered[slot], memory.tags[slot] = _EMPTY, 0
    memory.size, memory.surveyed_at = 0, -1


@inlined
def _outranks(memory: Memory, slot: int, other: int) -> int:
    """Of points remembered alike, the smaller number counts as higher."""
    if memory.remembered[slot] == memory.remembered[other]:
        return unsigned_less(memory.slots[slot].point, memory.slots[other].point)
    return int(memory.remembered[slot] > memory.remembered[other])


@compiled
def _best_of_equals(memory: Memory, best: int) -> int:
    for slot in few(memory.size):
        if _outranks(memory, slot, best):
            best = slot
    return best


@inlined
def find_best(memory: Memory) -> None:
    """Bring the memory's `best` fields up to date."""
    top, top_run, is_tied = highest(memory.remembered, 0), 0, 0
    for run in few(_runs(memory) - 1):
        first = (run + 1) * RUN
        here = highest(memory.remembered, first)
        is_tied = either(here > top, 0, is_tied | (here == top))
        top_run, top = either(here > top, first, top_run), max(top, here)
    holders = matches(memory.remembered, top_run, top)
    best = top_run + lowest_bit(holders)
    if is_tied | holders & holders - 1:
        best = _best_of_equals(memory, best)
    memory.best, memory.best_point, memory.best_fitness = best, memory.slots[best].point, top


@inlined
def _tag(point: int) -> int:
    """Fifteen bits, and one that a slot without a point lacks. They are quick to scan."""
    return shift_right(wrapping_multiply(point, _SCRAMBLE), 49) - 0x8000


@inlined
def store(memory: Memory, point: int, its_fitness: float, count: int, step: int) -> int:
    """Remember a point with the fitness and the count that it had before `step`. Gives its slot."""
    slot, tag = memory.size, _tag(point)
    for run in few(_runs(memory)):
        holders = tags_like(memory.tags, run * RUN, tag)
        while holders:
            other, holders = run * RUN + lowest_bit(holders), holders & holders - 1
            slot = min(slot, either(memory.slots[other].point == point, other, slot))
    memory.size += slot == memory.size
    memory.tags[slot], memory.remembered[slot], place = tag, its_fitness, memory.slots[slot]
    place.point, place.count, place.step = point, count, step
    return slot


@inlined
def best_count(world: PaperWorld, memory: Memory) -> int:
    """The count now at the memory's best point."""
    reading = memory.slots[memory.best]
    return recount(world, memory.best_point, reading.count, reading.step)


@inlined
def best_age(world: PaperWorld, memory: Memory) -> int:
    """The steps whose visits have counted since the best point was read."""
    return world.step - memory.slots[memory.best].step


@inlined
def revise_best(memory: Memory, its_fitness: float, count: int, step: int) -> None:
    """`store` for the point that is best, which stays so until `find_best`."""
    reading = memory.slots[memory.best]
    memory.remembered[memory.best], reading.count, reading.step = its_fitness, count, step


@compiled
def drop_lowest(memory: Memory, limit: int) -> None:
    """Keep at most `limit` points, and find the best one."""
    while memory.size > limit:
        memory.size -= 1
        lowest = last = memory.size
        for slot in few(last):
            if _outranks(memory, lowest, slot):
                lowest = slot
        memory.tags[lowest], memory.tags[last] = memory.tags[last], 0
        memory.remembered[lowest], memory.remembered[last] = memory.remembered[last], _EMPTY
        moved, target = memory.slots[last], memory.slots[lowest]
        target.point, target.count, target.step = moved.point, moved.count, moved.step
    find_best(memory)
