"""The paper's strategies: a seat's state, the action that two tables draw, and what it means."""

from ..machine.bits import halves, has_flag
from ..machine.jit import inlined
from ..state.game import Players
from ..state.world import (
    EXPLORES,
    STARTS_PRIVATELY,
    STORES_PRIVATELY,
    SWAPS_IF_LOW,
    Seat,
    World,
)
from .network import memory_of, private_memory, public_memory


@inlined
def is_high(world: World, fitness: float) -> bool:
    return fitness >= world.rules.threshold


@inlined
def s1_state(world: World, index: int) -> int:
    """Part 1: whether the public and the private best are high, as remembered."""
    public, private = public_memory(world, index), private_memory(world, index)
    return 2 * is_high(world, public.best_fitness) + is_high(world, private.best_fitness)


@inlined
def table_action(players: Players, player: int, state: int, random_word: int) -> int:
    """Part 2: draw S1's choice, and S2's for both states of a point that is yet to be found."""
    # A draw picks the column whose cumulative chance it reaches last.
    first, second = halves(random_word)
    s1, row = players.s1_bars, (4 * player + state) * 3
    search = (first >= s1[row]) + (first >= s1[row + 1]) + (first >= s1[row + 2])
    s2 = players.s2_bars
    keeps_if_low, keeps_if_high = second >= s2[2 * player], second >= s2[2 * player + 1]
    return 2 * search + keeps_if_high + SWAPS_IF_LOW * (keeps_if_low != keeps_if_high)


@inlined
def explores(seat: Seat) -> bool:
    return has_flag(seat.action, EXPLORES)


@inlined
def source_of(world: World, seat: Seat, index: int) -> int:
    """The memory that the seat searches from."""
    return memory_of(world, index, has_flag(seat.action, STARTS_PRIVATELY))


@inlined
def stores_privately(world: World, seat: Seat) -> bool:
    """Part 4: S2's choice for the point that the seat has arrived at."""
    swaps = has_flag(seat.action, SWAPS_IF_LOW) & (not is_high(world, seat.fitness))
    return has_flag(seat.action, STORES_PRIVATELY) != swaps
