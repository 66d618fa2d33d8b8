"""Random orders of the bits.

Which of the better neighbours an exploiter meets first is uniform, and independent of how many
worse ones come before it. Drawing those two things directly spares the shuffle.
"""

import math
from typing import Any

import numpy as np

from ..machine.alias import alias_table, columns_for, pick
from ..machine.bits import either, popcount, shift_right
from ..machine.jit import inlined
from ..machine.loops import few
from ..state.world import Seat, World
from .random import below, draw


@inlined
def _nth_set_bit(mask: int, nth: int, n: int) -> int:
    bit = 0
    for halvings in range(6):
        width = 32 >> halvings
        if width < n:
            below = popcount(shift_right(mask, bit) & (1 << width) - 1)
            bit, nth = bit + either(nth < below, 0, width), either(nth < below, nth, nth - below)
    return bit


@inlined
def first_in_random_order(world: World, seat: Seat, better: int) -> tuple[int, int]:
    """The first bit of the mask `better` in a random order of the n bits, and how many precede."""
    word, choices = draw(seat), popcount(better)
    bit = _nth_set_bit(better, below(choices, shift_right(word, 32)), world.rules.n)
    return bit, pick(world.lookups.misses, choices - 1, world.lookups.miss_columns, word)


@inlined
def sampled_bit(random_word: int, taken: int, n: int) -> int:
    """A uniform one of the n bits that are not in the set `taken`."""
    return _nth_set_bit(~taken, below(n - popcount(taken), shift_right(random_word, 32)), n)


@inlined
def bit_in_turn(world: World, seat_index: int, half_word: int) -> int:
    """This step's bit in the seat's order, which its first n steps shuffle as they go."""
    n, orders = world.rules.n, world.orders
    first, place = seat_index * n, world.step % n
    if world.step == 0:
        for bit in few(n):
            orders[first + bit] = bit
    if world.step < n:
        here, other = first + place, first + place + below(n - place, half_word)
        orders[here], orders[other] = orders[other], orders[here]
    return orders[first + place]


def miss_tables(n: int) -> dict[str, Any]:
    """The fields `misses` and `miss_columns` of `Lookups`."""
    tables = [
        alias_table([math.comb(n - 1 - misses, others) for misses in range(n)])
        for others in range(n)
    ]
    return {"misses": np.ravel(tables), "miss_columns": columns_for(n)}
