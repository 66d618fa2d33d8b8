"""Having the next world's memories in the processor's cache when its turn comes."""

from ....core.lookups.prefetching import fetch_busy_parts
from ....core.machine.bits import prefetch
from ....core.machine.jit import inlined
from ....core.machine.loops import few
from ..state import Memory, PaperWorld, Slot

_SLOT = Slot.dtype.itemsize
_MOST_SLOTS = 1024  # the processor follows a longer scan by itself


@inlined
def _fetch_memory(memory: Memory, ahead: int) -> None:
    """The next world is at about the same step, so its memory is about as full as this one."""
    for slot in few((min(memory.size, _MOST_SLOTS) >> 5) + 1):
        prefetch(memory.remembered, ahead + 128 * slot)
        prefetch(memory.remembered, ahead + 128 * slot + 64)
        prefetch(memory.tags, ahead + 64 * slot)
    for line in range(4):  # the best point is mostly among the newest
        prefetch(memory.slots, ahead + _SLOT * max(memory.size - 4 * line, 0))


@inlined
def prepare_next_world(world: PaperWorld, turn: int) -> None:
    """A large batch does not fit in the cache, so each turn fetches a part of the next world."""
    agents, ahead = world.rules.agents, world.ahead
    if not fetch_busy_parts(world, turn):
        return
    _fetch_memory(world.memories[turn], ahead)
    if turn == 0:
        _fetch_memory(world.memories[agents], ahead)
    elif turn == 1 and not world.lookups.has_counters:
        for line in few(((world.step * agents >> 8) + 1) * world.lookups.planes >> 1):
            prefetch(world.log, ahead + 64 * line)
        prefetch(world.visits, ahead + 8 * agents * world.step)
        prefetch(world.visits, ahead + 8 * agents * (world.step - 1))
