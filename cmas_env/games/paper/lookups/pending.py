"""Lists of what a step has yet to do to the memories.

Each rule runs down a list, so that the processor overlaps the work on several memories and guesses
no branches. `world.changed` starts with the `used_size` memories that are due to be re-read.
"""

from ....core.machine.jit import inlined
from ....core.machine.loops import few
from ..state import Memory, PaperWorld
from .memories import best_age, find_best


@inlined
def change_memory(world: PaperWorld, index: int) -> Memory:
    """The memory, listed once among those whose best point must be found again."""
    memory = world.memories[index]
    world.changed[world.changed_size] = index
    world.changed_size += not memory.is_changed
    memory.is_changed = True
    return memory


@inlined
def use_memory(world: PaperWorld, index: int) -> Memory:
    """The memory, listed once among the used ones. All uses come before anything is added."""
    memory = change_memory(world, index)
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
