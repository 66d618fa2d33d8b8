"""Lists of what a step has yet to do to the memories.

Each rule runs down a list, so that the processor overlaps the work on several memories and guesses
no branches. `world.changed` starts with the `used_size` memories that are due to be re-read.
"""

from ....core.machine.bits import either
from ....core.machine.jit import inlined
from ....core.machine.loops import few
from ..state import Memory, PaperSeat, PaperWorld
from .memories import best_age, find_best, store


@inlined
def _list_if(world: PaperWorld, index: int, is_due: bool) -> Memory:
    """The memory, listed at most once among those whose best point must be found again."""
    memory = world.memories[index]
    world.changed[world.changed_size] = index
    world.changed_size += is_due & (not memory.is_changed)
    memory.is_changed |= is_due
    return memory


@inlined
def remember_visit(world: PaperWorld, index: int, seat: PaperSeat) -> None:
    """Store the seat's visit. Only a tie or a new value for the best point calls for a scan."""
    memory = world.memories[index]
    slot = store(memory, seat.point, seat.fitness, seat.count, world.step - 1)
    _list_if(world, index, (slot == memory.best) | (seat.fitness == memory.best_fitness))
    is_higher = seat.fitness > memory.best_fitness
    memory.best = either(is_higher, slot, memory.best)
    memory.best_point = either(is_higher, seat.point, memory.best_point)
    memory.best_fitness = max(memory.best_fitness, seat.fitness)


@inlined
def use_memory(world: PaperWorld, index: int) -> Memory:
    """The memory, listed once among the used ones. All uses come before anything is added."""
    memory = _list_if(world, index, True)
    world.used_size = world.changed_size
    return memory


@inlined
def used_memory(world: PaperWorld, place: int) -> Memory:
    return world.memories[world.changed[place]]


@inlined
def schedule_store(world: PaperWorld, seat_index: int) -> None:
    world.finders[world.finders_size] = seat_index
    world.finders_size += 1


@inlined
def find_bests(world: PaperWorld) -> None:
    """Find the changed memories' best points. A used one stays listed if that is out of date.

    To re-read a point that is up to date would change nothing.
    """
    for place in range(world.changed_size):
        memory = world.memories[world.changed[place]]
        find_best(memory)
        memory.is_changed = False
    stale = 0
    for place in few(world.used_size):
        index = world.changed[place]
        world.changed[stale] = index
        stale += best_age(world, world.memories[index]) > 0
    world.used_size = world.changed_size = stale


@inlined
def end_step(world: PaperWorld) -> None:
    world.used_size = world.changed_size = world.finders_size = 0


@inlined
def cancel_turn(world: PaperWorld) -> None:
    """Forget that a step's first turn was taken."""
    used_memory(world, 0).is_changed = False
    end_step(world)
