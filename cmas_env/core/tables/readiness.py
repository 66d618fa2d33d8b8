"""Having the next world of a batch in the processor's cache when its turn comes."""

from ..machine.bits import prefetch
from ..machine.jit import inlined
from ..state.world import World


@inlined
def prepare_next_world(world: World, turn: int) -> None:
    """A large batch does not fit in the cache, so each turn fetches a part of the next world."""
    lines = world.tables.busy_lines
    share = len(lines) // world.rules.agents if world.ahead else 0
    for line in range(turn * share, (turn + 1) * share):
        prefetch(world, world.ahead + lines[line])
