"""Drawing an explorer's jump, and the order in which other searches try the bits.

A jump is a uniform number of flips, on uniformly chosen bits.
A short point's mask comes straight from an alias table. A longer point is cut into parts. How many
flips land in a part is hypergeometric, and given that, all its patterns are equally likely.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ....core.lookups.random import below, draw, nth_set_bit
from ....core.machine.alias import alias_table, columns_for, pick
from ....core.machine.bits import popcount, shift_right
from ....core.machine.jit import inlined
from ....core.machine.loops import few
from ..state import Jumps, PaperSeat, PaperWorld, Shelf

_WIDEST_PART = 11
_SHELVES = 16  # for a part, one for each number of flips
_LOW_HALF = 2**32 - 1


@inlined
def _pattern(jumps: Jumps, shelf_index: int, fraction: int) -> tuple[int, int]:
    """A pattern chosen by a 32-bit fraction, and the fraction that is left over."""
    shelf = jumps.shelves[shelf_index]
    scaled = fraction * shelf.size
    return jumps.patterns[shelf.start + (scaled >> 32)], scaled & _LOW_HALF


@inlined
def draw_jump(jumps: Jumps, seat: PaperSeat) -> int:
    """The mask of the bits to flip."""
    word = draw(seat)
    opening = pick(jumps.openings, 0, jumps.opening_columns, word)
    if jumps.parts == 1:
        return opening
    mask, fraction = _pattern(jumps, opening & _SHELVES - 1, shift_right(word, 32))
    flips = opening >> 4
    for middle in few(jumps.parts - 2):
        word = draw(seat)
        here = pick(jumps.splits, flips * (jumps.parts - 2) + middle, _SHELVES, word)
        mask |= _pattern(jumps, here, shift_right(word, 32))[0] << (middle + 1) * jumps.part_width
        flips -= here
    last = _pattern(jumps, _SHELVES + flips, fraction)[0]
    return mask | last << (jumps.parts - 1) * jumps.part_width


@lru_cache(maxsize=64)
def jump_tables(n: int, fewest: int, most: int) -> dict[str, Any]:
    """The fields of `Jumps`."""
    parts = -(-n // _WIDEST_PART)
    width = -(-n // parts)
    # Each allowed number of flips gets the same total weight.
    whole = math.lcm(*(math.comb(n, flips) for flips in range(n + 1)))
    weight = {flips: whole // math.comb(n, flips) for flips in range(fewest, most + 1)}
    if parts == 1:
        openings = [weight.get(mask.bit_count(), 0) for mask in range(1 << n)]
    else:
        openings = [
            math.comb(width, here) * math.comb(n - width, rest) * weight.get(here + rest, 0)
            for rest in range(n - width + 1)
            for here in range(_SHELVES)
        ]
    splits = [
        _split(flips, width, n - (part + 1) * width)
        for flips in range(n + 1)
        for part in range(1, parts - 1)
    ]
    shelves, patterns = [], list[int]()
    for part_width in (width, n - (parts - 1) * width) if parts > 1 else ():
        for flips in range(_SHELVES):
            shelves.append((len(patterns), math.comb(part_width, flips)))
            patterns += [mask for mask in range(1 << part_width) if mask.bit_count() == flips]
    return {
        "parts": parts,
        "part_width": width,
        "opening_columns": columns_for(len(openings)),
        "openings": np.array(alias_table(openings)),
        "shelves": np.array(shelves, Shelf.dtype),
        "patterns": np.array(patterns),
        "splits": np.ravel(splits),
    }


def _split(flips: int, width: int, beyond: int) -> list[int]:
    """A table for how many of `flips` land in `width` bits, and not in the bits beyond."""
    return alias_table(
        [
            math.comb(width, here) * math.comb(beyond, flips - here) if here <= flips else 0
            for here in range(_SHELVES)
        ]
    )


@inlined
def first_in_random_order(world: PaperWorld, seat: PaperSeat, better: int) -> tuple[int, int]:
    """The first bit of the mask `better` in a random order of the n bits, and how many precede.

    The two are independent, so drawing them directly spares the shuffle.
    """
    word, choices = draw(seat), popcount(better)
    bit = nth_set_bit(better, below(choices, shift_right(word, 32)), world.rules.n)
    return bit, pick(world.lookups.misses, choices - 1, world.lookups.miss_columns, word)


@inlined
def bit_in_turn(world: PaperWorld, seat_index: int, half_word: int) -> int:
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
