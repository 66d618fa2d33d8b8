"""Having the next world of a batch in the processor's cache when its turn comes."""

from ..machine.bits import prefetch
from ..machine.jit import inlined
from ..state import World

LINES_A_STRETCH = 4


@inlined
def fetch_busy_parts(world: World, turn: int) -> bool:
    """This turn's share of what most steps touch in the next world. False if there is none."""
    busy, stretch = world.lookups.busy_stretches, turn
    if not world.ahead or not len(busy):
        return False
    while stretch < len(busy):
        for line in range(LINES_A_STRETCH):
            prefetch(world, world.ahead + busy[stretch] + 64 * line)
        stretch += world.rules.agents
    return True
