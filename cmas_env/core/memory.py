"""Memories: points with the fitness remembered for them, ranked in a heap."""

import numpy as np

from .bits import shift_right, unsigned_less
from .flocking import fitness, recount
from .jit import compiled, inlined
from .random import derive
from .state import Entry, Memory, World

_NONE = -1


@inlined
def forget_all(world: World) -> None:
    world.entries_size = 0
    for bucket in range(len(world.buckets)):
        world.buckets[bucket] = _NONE
    for index in range(len(world.memories)):
        world.memories[index].size = 0


@inlined
def best(world: World, memory: Memory) -> Entry:
    return world.entries[memory.heap[0].entry]


@inlined
def best_remembered(memory: Memory) -> float:
    return np.int32(memory.heap[0].rank).view(np.float32)  # type: ignore[return-rank]


@inlined
def _rank(world: World, base: float, count: int) -> int:
    return int(np.float32(fitness(world, base, count)).view(np.int32))


@inlined
def _outranks(world: World, rank: int, entry: int, other_rank: int, other: int) -> int:
    if rank == other_rank:
        return unsigned_less(world.entries[entry].point, world.entries[other].point)
    return int(rank > other_rank)


@inlined
def _put(world: World, memory: Memory, place: int, rank: int, entry: int) -> None:
    memory.heap[place].rank, memory.heap[place].entry = rank, entry
    world.entries[entry].place = place


@inlined
def _rise(world: World, memory: Memory, place: int, rank: int, entry: int) -> None:
    while place > 0:
        parent = memory.heap[place - 1 >> 1]
        if not _outranks(world, rank, entry, parent.rank, parent.entry):
            break
        _put(world, memory, place, parent.rank, parent.entry)
        place = place - 1 >> 1
    _put(world, memory, place, rank, entry)


@inlined
def _sink(world: World, memory: Memory, place: int, rank: int, entry: int) -> None:
    while 2 * place + 1 < memory.size:
        below = 2 * place + 1
        if below + 1 < memory.size:
            left, right = memory.heap[below], memory.heap[below + 1]
            below += _outranks(world, right.rank, right.entry, left.rank, left.entry)
        child = memory.heap[below]
        if _outranks(world, rank, entry, child.rank, child.entry):
            break
        _put(world, memory, place, child.rank, child.entry)
        place = below
    _put(world, memory, place, rank, entry)


@inlined
def _entry_for(world: World, memory: int, point: int) -> int:
    bucket = shift_right(derive(point, memory), world.game.bucket_shift)
    index = world.buckets[bucket]
    while index != _NONE:
        entry = world.entries[index]
        if entry.point == point and entry.memory == memory:
            return index
        index = entry.next
    index = world.entries_size
    entry = world.entries[index]
    entry.point, entry.memory, entry.place, entry.next = point, memory, _NONE, world.buckets[bucket]
    world.buckets[bucket] = index
    world.entries_size += 1
    return index


@compiled
def store(world: World, destination: int, point: int, base: float, count: int, step: int) -> None:
    """Remember a point with the fitness that it had before `step`, when its count was `count`."""
    memory, rank = world.memories[destination], _rank(world, base, count)
    index = _entry_for(world, destination, point)
    entry = world.entries[index]
    entry.base, entry.count, entry.read_at = base, count, step
    if entry.place == _NONE:
        entry.place = memory.size
        memory.size += 1
    elif rank < memory.heap[entry.place].rank:
        _sink(world, memory, entry.place, rank, index)
        return
    _rise(world, memory, entry.place, rank, index)


@inlined
def reread_best(world: World, memory: Memory, times: int) -> None:
    """Re-read whichever point is best, `times` times over."""
    for _ in range(times):
        entry = best(world, memory)
        if entry.read_at == world.step:  # reading it again would change nothing
            return
        entry.count = recount(world, entry.point, entry.count, entry.read_at)
        entry.read_at = world.step
        _sink(world, memory, 0, _rank(world, entry.base, entry.count), memory.heap[0].entry)


@compiled
def drop_surplus(world: World, memory: Memory) -> None:
    while memory.size > world.game.memory_size:
        memory.size -= 1
        last = memory.heap[memory.size]
        lowest = last
        for place in range(memory.size + 1 >> 1, memory.size):  # the lowest is one of the leaves
            leaf = memory.heap[place]
            if _outranks(world, lowest.rank, lowest.entry, leaf.rank, leaf.entry):
                lowest = leaf
        dropped = world.entries[lowest.entry]
        if lowest.entry != last.entry:
            _rise(world, memory, dropped.place, last.rank, last.entry)
        dropped.place = _NONE
