"""Having the next world of a batch in the processor's cache when its turn comes."""

from ..machine.bits import prefetch
from ..machine.jit import inlined
from ..machine.loops import few
from ..state.world import Memory, Slot, World

LINES_A_STRETCH = 4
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
def fetch_busy_parts(world: World, turn: int) -> None:
    """This turn's share of what most steps touch in the next world."""
    busy, stretch = world.lookups.busy_stretches, turn
    while world.ahead and stretch < len(busy):
        for line in range(LINES_A_STRETCH):
            prefetch(world, world.ahead + busy[stretch] + 64 * line)
        stretch += world.rules.agents


@inlined
def prepare_next_world(world: World, turn: int) -> None:
    """A large batch does not fit in the cache, so each turn fetches a part of the next world."""
    busy, agents, ahead = world.lookups.busy_stretches, world.rules.agents, world.ahead
    if not ahead or not len(busy):
        return
    fetch_busy_parts(world, turn)
    _fetch_memory(world.memories[turn], ahead)
    if turn == 0:
        _fetch_memory(world.memories[agents], ahead)
    elif turn == 1 and not world.lookups.has_counters:
        for line in few(((world.step * agents >> 8) + 1) * world.lookups.planes >> 1):
            prefetch(world.log, ahead + 64 * line)
        prefetch(world.visits, ahead + 8 * agents * world.step)
        prefetch(world.visits, ahead + 8 * agents * (world.step - 1))
