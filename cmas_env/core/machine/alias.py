"""Walker's alias method: an outcome with given weights, from one look-up.

A table has a power of two of columns. Each holds the chance of its own outcome in its high bits,
and the outcome that takes the rest in its low bits.
"""

from typing import Any

from .bits import either
from .jit import inlined

_BITS = 31  # of a column, and of the random word that a draw uses


@inlined
def pick(tables: Any, table: int, columns: int, word: int) -> int:
    """Draw from one of several tables of the same size."""
    entry, word = tables[table * columns + (word & columns - 1)], word & (1 << _BITS) - 1
    return either(word < entry, word, entry) & columns - 1


def columns_for(outcomes: int) -> int:
    return 1 << (outcomes - 1).bit_length()


def alias_table(weights: list[int]) -> list[int]:
    """Vose's construction in whole numbers, so that an impossible outcome is never drawn."""
    columns, total = columns_for(len(weights)), sum(weights)
    left = [weight * columns for weight in weights] + [0] * (columns - len(weights))
    table = list(range(columns))
    small = [column for column, weight in enumerate(left) if weight < total]
    large = [column for column, weight in enumerate(left) if weight >= total]
    while small:
        column, alias = small.pop(), large.pop()
        # One unit less makes a chance of zero negative, and so below every word.
        table[column] = (left[column] << _BITS) // total - columns & -columns | alias
        left[alias] -= total - left[column]
        (small if left[alias] < total else large).append(alias)
    return table
