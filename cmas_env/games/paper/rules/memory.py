"""The memories: which ones a seat reads and writes, and parts 7 to 10 of a step.

Memory s is seat s's private one. After those come the public ones, one for each group of seats
that hear the same seats. Without a network there is one group.
"""

from ....core.lookups.base_fitness import base
from ....core.machine.bits import either, either_or_item
from ....core.machine.jit import compiled, inlined
from ....core.machine.loops import few
from ....core.rules.ground import fitness
from ..lookups.memories import best_count, drop_lowest, revise_best
from ..lookups.pending import end_step, find_bests, remember_visit, used_memory
from ..state import NO_LIMIT, OPEN_MOVE, Memory, PaperWorld

# Where a point goes: to the public memories that hear its seat, to the private one, or to both.
TO_PUBLIC, TO_PRIVATE, TO_BOTH = range(3)


@inlined
def memory_of(world: PaperWorld, index: int, is_private: bool) -> int:
    return either_or_item(is_private, index, world.rules.public_of[index])


@inlined
def private_memory(world: PaperWorld, index: int) -> Memory:
    return world.memories[index]


@inlined
def public_memory(world: PaperWorld, index: int) -> Memory:
    return world.memories[world.rules.public_of[index]]


@inlined
def receivers(world: PaperWorld, index: int, destination: int) -> tuple[int, int]:
    """The first place and the number of places in `rules.receivers` that name these memories."""
    row = 3 * index + destination
    first = world.rules.first_receivers[row]
    return first, world.rules.first_receivers[row + 1] - first


@compiled
def update_memories(world: PaperWorld) -> None:
    _reread_used(world)  # part 7: a used memory's best point is still its start point
    for place in range(world.finders_size):  # part 8
        _store_new_point(world, world.finders[place])
    find_bests(world)
    for _ in range(world.rules.rechecks):  # part 9
        if not world.used_size:  # every best point is up to date
            break
        _reread_used(world)
        find_bests(world)
    if world.rules.memory_size != NO_LIMIT:  # part 10
        for index in range(len(world.memories)):
            drop_lowest(world.memories[index], world.rules.memory_size)
    end_step(world)


@inlined
def _reread_used(world: PaperWorld) -> None:
    for place in few(world.used_size):
        _reread_best(world, used_memory(world, place))


@inlined
def _reread_best(world: PaperWorld, memory: Memory) -> None:
    """Remember the best point by the fitness that it has now."""
    count = best_count(world, memory)
    revise_best(memory, fitness(world, base(world, memory.best_point), count), count, world.step)


@inlined
def _store_new_point(world: PaperWorld, index: int) -> None:
    """The point is remembered by the fitness that its finder met, which is a step old by now."""
    seat = world.seats[index]
    sharing = TO_BOTH if seat.way == OPEN_MOVE and seat.needs_private else TO_PUBLIC
    first, number = receivers(world, index, either(seat.keeps != 0, TO_PRIVATE, sharing))
    for place in few(number):
        remember_visit(world, world.rules.receivers[first + place], seat)
