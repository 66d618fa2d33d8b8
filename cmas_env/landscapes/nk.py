"""Every value of the NK landscape that a seed fixes. A test holds them equal to the core's."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, whole_number

MOST_K = 16
CONTRIBUTION_BITS = 24  # contributions are whole numbers, so that their sum is exact in any order
LANDSCAPE_STREAM = 1  # of the random streams that a seed names


def nk_values(n: int, k: int, landscape_seed: int) -> NDArray[np.float32]:
    k = whole_number("k", k, 0, MOST_K)
    if k >= n:
        raise InputError(f"k must be below n, but k = {k} and n = {n}")
    key = _derived(whole_number("landscape_seed", landscape_seed, 0, 2**63 - 1), LANDSCAPE_STREAM)
    low_bits = n // 2
    lows, highs = np.arange(1 << low_bits), np.arange(1 << n - low_bits) << low_bits
    totals = np.zeros((len(highs), len(lows)), np.int32)
    for bit in range(n):
        slots = (bit << k + 1) + np.arange(2 << k)
        table = (_derived(key, slots) >> np.uint64(64 - CONTRIBUTION_BITS)).astype(np.int32)
        read = [(bit + place) % n for place in range(k + 1)]
        # Most rows read the same entries, so each distinct row is looked up once.
        patterns, rows = np.unique(_patterns(highs, read), return_inverse=True)
        totals += table[patterns[:, None] | _patterns(lows, read)][rows]
    return totals.ravel().astype(np.float32) * np.float32(1 / (n << CONTRIBUTION_BITS))


def _patterns(points: NDArray[np.int64], read: list[int]) -> NDArray[np.int64]:
    """The bits that a contribution reads, as a number."""
    return np.asarray(sum((points >> bit & 1) << place for place, bit in enumerate(read)))


def _derived(key: ArrayLike, index: ArrayLike) -> NDArray[np.uint64]:
    """Words of the SplitMix64 sequence that starts at `key`."""
    steps = np.array(index, np.uint64, ndmin=1) + np.uint64(1)
    word = np.asarray(key, np.uint64) + steps * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        word = (word ^ word >> np.uint64(shift)) * np.uint64(factor)
    return np.asarray(word ^ word >> np.uint64(31))
