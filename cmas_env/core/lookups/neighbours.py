"""Working out a whole neighbourhood at once, which is cheaper than a point at a time."""

from ..machine.jit import inlined
from ..state.lookups import Tally
from ..state.world import Memory, World
from .base_fitness import survey_flips, survey_pairs
from .counts import survey_visits, tally_counts


@inlined
def is_first_to_exploit(world: World, memory: Memory) -> bool:
    """All who exploit a memory in one step see the same neighbours, so only the first looks."""
    is_first, memory.surveyed_at = memory.surveyed_at != world.step, world.step
    return is_first


@inlined
def look_around(world: World, centre: int, around: Tally) -> None:
    """Prepare `neighbour_base` and `neighbour_count`."""
    survey_flips(world, centre)
    survey_visits(world, centre, 1)
    tally_counts(world, centre, around)


@inlined
def look_two_flips_around(world: World, centre: int, around: Tally) -> None:
    """Also prepare `second_neighbour_base`, and `tally_counts` around any neighbour."""
    survey_flips(world, centre)
    survey_pairs(world, centre)
    survey_visits(world, centre, 2)
    tally_counts(world, centre, around)
