"""Who hears whom: the memories that a seat reads, and those that its points go to.

Memory s is seat s's private one. After those come the public ones, one for each group of seats
that hear the same seats. In the paper's game that is one group.
"""

from ..machine.bits import either_or_item
from ..machine.jit import inlined
from ..state.world import Memory, World

# Where a point goes: to the public memories that hear its seat, to the private one, or to both.
TO_PUBLIC, TO_PRIVATE, TO_BOTH = range(3)


@inlined
def memory_of(world: World, index: int, is_private: bool) -> int:
    return either_or_item(is_private, index, world.rules.public_of[index])


@inlined
def private_memory(world: World, index: int) -> Memory:
    return world.memories[index]


@inlined
def public_memory(world: World, index: int) -> Memory:
    return world.memories[world.rules.public_of[index]]


@inlined
def receivers(world: World, index: int, destination: int) -> tuple[int, int]:
    """The first place and the number of places in `rules.receivers` that name these memories."""
    row = 3 * index + destination
    first = world.rules.first_receivers[row]
    return first, world.rules.first_receivers[row + 1] - first


@inlined
def neighbour(world: World, index: int, row: int) -> int:
    """The seat in that row of its observation, or NO_SEAT, in the games without memories."""
    return world.rules.neighbours[index * world.rules.rows + row]
