"""What a step does to the memories, once its visits have counted.

The searches list the memories that they use and the seats that find a point. Each rule then runs
down a list, so that the processor overlaps the work on several memories and guesses no branches.
"""

from .bits import either, keep_loop_plain
from .jit import compiled, inlined
from .memory import best_age, drop_surplus, find_best, reread_best, store
from .state import NO_LIMIT, PUBLIC, STORES_PRIVATELY, SWAPS_IF_LOW, Memory, World


@inlined
def use_memory(world: World, index: int) -> Memory:
    """Add a memory to those that this step changes, unless it is among them."""
    memory = world.memories[index]
    world.changed[world.changed_size] = index
    world.changed_size += not memory.is_changed
    memory.is_changed = True
    return memory


@inlined
def note_find(world: World, seat_index: int) -> None:
    world.seats[seat_index].found = True
    world.finders[world.finders_size] = seat_index
    world.finders_size += 1


@inlined
def _store_new_points(world: World) -> None:
    for place in range(world.finders_size):
        index = world.finders[place]
        seat = world.seats[index]
        swapped = (seat.action & SWAPS_IF_LOW != 0) & (seat.reward < world.game.threshold)
        destination = either((seat.action & STORES_PRIVATELY) != swapped, index + 1, PUBLIC)
        store(use_memory(world, destination), seat.point, seat.reward, seat.count, world.step - 1)


@inlined
def _rank(world: World, listed: int, used: int) -> int:
    """Find the listed memories' best points, and keep listed the used ones that are out of date."""
    for place in range(listed):
        memory = world.memories[world.changed[place]]
        find_best(memory)
        memory.is_changed = False
    stale = 0
    for place in range(used):
        keep_loop_plain()
        index = world.changed[place]
        world.changed[stale] = index
        stale += best_age(world, world.memories[index]) > 0
    return stale


@inlined
def _reread(world: World, listed: int) -> None:
    for place in range(listed):
        keep_loop_plain()
        reread_best(world, world.memories[world.changed[place]])


@compiled
def update_memories(world: World) -> None:
    used = world.changed_size
    _reread(world, used)  # a memory's best point is still its start point
    _store_new_points(world)
    stale = _rank(world, world.changed_size, used)
    for _ in range(world.game.rechecks):
        if not stale:  # further readings would change nothing
            break
        _reread(world, stale)
        stale = _rank(world, stale, stale)
    for index in range(len(world.memories) if world.game.memory_size != NO_LIMIT else 0):
        drop_surplus(world.memories[index], world.game.memory_size)
    world.changed_size = world.finders_size = 0
