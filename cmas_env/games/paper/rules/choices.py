"""How a seat chooses its action: by two tables, by a network, or by what the others did."""

from ....core.machine.bits import halves, has_flag
from ....core.machine.jit import compiled, inlined
from ....core.machine.loops import few
from ..state import (
    EXPLORES,
    STARTS_PRIVATELY,
    STORES_PRIVATELY,
    SWAPS_IF_LOW,
    PaperPlayers,
    PaperSeat,
    PaperWorld,
)
from .memory import TO_PUBLIC, memory_of, private_memory, public_memory, receivers


@inlined
def is_high(world: PaperWorld, fitness: float) -> bool:
    return fitness >= world.rules.threshold


@inlined
def s1_state(world: PaperWorld, index: int) -> int:
    """Part 1: whether the public and the private best are high, as remembered."""
    public, private = public_memory(world, index), private_memory(world, index)
    return 2 * is_high(world, public.best_fitness) + is_high(world, private.best_fitness)


@inlined
def table_action(players: PaperPlayers, player: int, state: int, random_word: int) -> int:
    """Part 2: draw S1's choice, and S2's for both states of a point that is yet to be found."""
    # A draw picks the column whose cumulative chance it reaches last.
    first, second = halves(random_word)
    s1, row = players.s1_bars, (4 * player + state) * 3
    search = (first >= s1[row]) + (first >= s1[row + 1]) + (first >= s1[row + 2])
    s2 = players.s2_bars
    keeps_if_low, keeps_if_high = second >= s2[2 * player], second >= s2[2 * player + 1]
    return 2 * search + keeps_if_high + SWAPS_IF_LOW * (keeps_if_low != keeps_if_high)


@inlined
def explores(seat: PaperSeat) -> bool:
    return has_flag(seat.action, EXPLORES)


@inlined
def source_of(world: PaperWorld, seat: PaperSeat, index: int) -> int:
    """The memory that the seat searches from."""
    return memory_of(world, index, has_flag(seat.action, STARTS_PRIVATELY))


@inlined
def stores_privately(world: PaperWorld, seat: PaperSeat) -> bool:
    """Part 4: S2's choice for the point that the seat has arrived at."""
    swaps = has_flag(seat.action, SWAPS_IF_LOW) & (not is_high(world, seat.fitness))
    return has_flag(seat.action, STORES_PRIVATELY) != swaps


_SHARE, _HIDE = EXPLORES, EXPLORES + STARTS_PRIVATELY + STORES_PRIVATELY


@compiled
def count_sharers(world: PaperWorld) -> None:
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
def reciprocal_action(world: PaperWorld, seat: PaperSeat, index: int) -> int:
    public = public_memory(world, index)
    others, other_sharers = public.heard - 1, public.sharers - (not seat.keeps)
    return _SHARE if world.step == 0 or 2 * other_sharers >= others else _HIDE
