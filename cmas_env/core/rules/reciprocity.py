"""The player `reciprocate`, which shares for as long as half of those that it hears do."""

from ..machine.jit import compiled, inlined
from ..machine.loops import few
from ..state.world import EXPLORES, STARTS_PRIVATELY, STORES_PRIVATELY, Seat, World
from .network import TO_PUBLIC, public_memory, receivers

_SHARE, _HIDE = EXPLORES, EXPLORES + STARTS_PRIVATELY + STORES_PRIVATELY


@compiled
def count_sharers(world: World) -> None:
    """For each public memory: the seats that it hears, and those that last chose to share."""
    rules = world.rules
    for index in range(rules.agents, len(world.memories)):
        world.memories[index].heard = world.memories[index].sharers = 0
    for index in few(rules.agents):
        first, number = receivers(world, index, TO_PUBLIC)
        for place in few(number):
            memory = world.memories[rules.receivers[first + place]]
            memory.heard += 1
            memory.sharers += not world.seats[index].keeps


@inlined
def reciprocal_action(world: World, seat: Seat, index: int) -> int:
    public = public_memory(world, index)
    others, other_sharers = public.heard - 1, public.sharers - (not seat.keeps)
    return _SHARE if world.step == 0 or 2 * other_sharers >= others else _HIDE
