"""A table strategy: from its state to an action."""

from .bits import shift_right
from .jit import inlined
from .state import PUBLIC, SWAPS_IF_LOW, Game, World


@inlined
def s1_state(world: World, seat_index: int) -> int:
    threshold = world.game.threshold
    public_high = world.memories[PUBLIC].best_fitness >= threshold
    private_high = world.memories[seat_index + 1].best_fitness >= threshold
    return 2 * public_high + private_high


@inlined
def table_action(game: Game, player: int, state: int, word: int) -> int:
    """Draw S1's choice, and S2's for both states of a point that is yet to be found."""
    first, second = shift_right(word, 32), word & 0xFFFFFFFF
    row = (4 * player + state) * 3
    bars = game.s1_bars
    search = (first >= bars[row]) + (first >= bars[row + 1]) + (first >= bars[row + 2])
    if_low, if_high = second >= game.s2_bars[2 * player], second >= game.s2_bars[2 * player + 1]
    return 2 * search + if_high + SWAPS_IF_LOW * (if_low != if_high)
