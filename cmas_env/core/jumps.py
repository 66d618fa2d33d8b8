"""An explorer's jump: a uniform number of flips, on uniformly chosen bits.

The point is cut into parts of at most 11 bits. How many flips land in a part is hypergeometric,
and given that, every pattern of the part is equally likely. So a jump costs one draw a part.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from .bits import high_product, keep_loop_plain, shift_right
from .jit import inlined
from .random import draw
from .state import Game, Seat, Shelf, Split

_WIDEST_PART = 11
_COLUMNS = 16  # of an alias table, and shelves for a part
_BAR_BITS = 28
_LOW_HALF = 2**32 - 1


@inlined
def _pattern(game: Game, shelf_index: int, word: int) -> int:
    shelf = game.jumps.shelves[shelf_index]
    return game.jumps.patterns[shelf.start + ((word & _LOW_HALF) * shelf.size >> 32)]


@inlined
def draw_jump(game: Game, seat: Seat) -> int:
    """The mask of the bits to flip."""
    jumps = game.jumps
    first_word = draw(seat)
    flips = jumps.fewest + high_product(first_word, jumps.choices)
    mask = 0
    for part in range(jumps.parts - 1):
        keep_loop_plain()
        word = draw(seat)
        column = shift_right(word, 32 + _BAR_BITS)
        split = jumps.splits[(part * (game.n + 1) + flips) * _COLUMNS + column]
        takes_alias = split.bar - 1 - (word >> 32 & (1 << _BAR_BITS) - 1) >> 63
        here = column ^ (column ^ split.alias) & takes_alias  # a branch would be a coin toss
        mask |= _pattern(game, here, word) << part * jumps.width
        flips -= here
    return mask | _pattern(game, _COLUMNS + flips, first_word) << (jumps.parts - 1) * jumps.width


@lru_cache(maxsize=64)
def jump_tables(n: int, fewest: int, most: int) -> dict[str, Any]:
    """The fields of `Jumps`."""
    parts = -(-n // _WIDEST_PART)
    width = -(-n // parts)
    splits = []
    for part in range(parts - 1):
        beyond = n - (part + 1) * width
        for flips in range(n + 1):
            ways = [
                math.comb(width, here) * math.comb(beyond, flips - here) if here <= flips else 0
                for here in range(_COLUMNS)
            ]
            splits += _alias_table(ways)
    shelves, patterns = [], list[int]()
    for part_width in (width, n - (parts - 1) * width):
        by_flips: list[list[int]] = [[] for _ in range(_COLUMNS)]
        for pattern in range(1 << part_width):
            by_flips[pattern.bit_count()].append(pattern)
        for shelf in by_flips:
            shelves.append((len(patterns), len(shelf)))
            patterns += shelf
    return {
        "fewest": fewest,
        "choices": most - fewest + 1,
        "parts": parts,
        "width": width,
        "shelves": np.array(shelves, Shelf.dtype),
        "patterns": np.array(patterns),
        "splits": np.array(splits, Split.dtype),
    }


def _alias_table(weights: list[int]) -> list[tuple[int, int]]:
    """Vose's method in whole numbers, so that an impossible outcome can never be drawn."""
    total = sum(weights)
    left = [weight * len(weights) for weight in weights]
    table = [(1 << _BAR_BITS, column) for column in range(len(weights))]
    small = [column for column, weight in enumerate(left) if weight < total]
    large = [column for column, weight in enumerate(left) if weight >= total]
    while small:
        column, alias = small.pop(), large.pop()
        table[column] = ((left[column] << _BAR_BITS) // total, alias)
        left[alias] -= total - left[column]
        (small if left[alias] < total else large).append(alias)
    return table
