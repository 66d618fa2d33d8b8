"""Random numbers. Every stream is named by an episode's seed, so none depends on another."""

from ..machine.bits import (
    either,
    folded_product,
    popcount,
    shift_right,
    wrapping_add,
    wrapping_multiply,
)
from ..machine.jit import inlined
from ..state import Seat

# Streams of an episode. Seat s has stream _SEATS + s.
_NEXT_EPISODE, LANDSCAPE, _STARTS, _SEATS = range(4)
_MEMORY_STARTS = -2
READS, SHOCKS = -2, -3  # streams of a landscape
CONTRIBUTION_BITS = 24

_GOLDEN = 0x9E3779B97F4A7C15 - 2**64
_MIX_FIRST = 0xBF58476D1CE4E5B9 - 2**64
_MIX_SECOND = 0x94D049BB133111EB - 2**64
_WY_STEP = 0x2D358DCCAA6C78A5
_DRAWS_A_STEP = 1_000_003  # more than any search takes
_WY_MASK = 0x8BB84B93962EACC9 - 2**64


@inlined
def derive(key: int, index: int) -> int:
    """Word number `index` of the SplitMix64 sequence that starts at `key`."""
    word = wrapping_add(key, wrapping_multiply(index + 1, _GOLDEN))
    word = wrapping_multiply(word ^ shift_right(word, 30), _MIX_FIRST)
    word = wrapping_multiply(word ^ shift_right(word, 27), _MIX_SECOND)
    return word ^ shift_right(word, 31)


@inlined
def contribution(key: int, slot: int) -> int:
    """An entry of the NK tables. A slot is a bit's number, and then the bits that it reads."""
    return shift_right(derive(key, slot), 64 - CONTRIBUTION_BITS)


@inlined
def seed_after(seed: int) -> int:
    return shift_right(derive(seed, _NEXT_EPISODE), 1)


@inlined
def seat_stream(seed: int, index: int) -> int:
    return derive(seed, _SEATS + index)


@inlined
def starting_point(seed: int, index: int, n: int) -> int:
    return shift_right(derive(derive(seed, _STARTS), index), 64 - n)


@inlined
def memory_start(seed: int, memory: int, attempt: int, n: int) -> int:
    return shift_right(derive(derive(derive(seed, _MEMORY_STARTS), memory), attempt), 64 - n)


@inlined
def draw(seat: Seat) -> int:
    """The seat's next 64 random bits (wyrand)."""
    seat.random = wrapping_add(seat.random, _WY_STEP)
    return folded_product(seat.random, seat.random ^ _WY_MASK)


@inlined
def start_draws(seat: Seat, step: int) -> int:
    """Restart the seat's draws for a step, and give the word that its strategy decides by.

    Two players on one seed thus meet the same luck at each step, whatever they drew before.
    """
    seat.random = wrapping_add(seat.stream, wrapping_multiply(step * _DRAWS_A_STEP, _WY_STEP))
    return draw(seat)


@inlined
def below(limit: int, half_word: int) -> int:
    """A uniform whole number under `limit`, from 32 random bits."""
    return half_word * limit >> 32


@inlined
def random_below(seat: Seat, limit: int) -> int:
    return below(limit, shift_right(draw(seat), 32))


@inlined
def random_point(seat: Seat, n: int) -> int:
    return shift_right(draw(seat), 64 - n)


@inlined
def coin(random_word: int, toss: int) -> bool:
    """One of many fair coins, which take nothing from the seat's further draws."""
    return derive(random_word, toss) < 0


@inlined
def nth_set_bit(mask: int, nth: int, n: int) -> int:
    bit = 0
    for halvings in range(6):
        width = 32 >> halvings
        if width < n:
            below = popcount(shift_right(mask, bit) & (1 << width) - 1)
            bit, nth = bit + either(nth < below, 0, width), either(nth < below, nth, nth - below)
    return bit


@inlined
def sampled_bit(random_word: int, taken: int, n: int) -> int:
    """A uniform one of the n bits that are not in the set `taken`."""
    return nth_set_bit(~taken, below(n - popcount(taken), shift_right(random_word, 32)), n)
