"""Every value of the NK landscape that a seed fixes. A test holds them equal to the core's."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .interactions import Interactions, fixed_reads, most_read

CONTRIBUTION_BITS = 24  # contributions are whole numbers, so that their sum is exact in any order
_LANDSCAPE, _READS, _SHOCKS = 1, -2, -3  # random streams, as in the core


class ListedNk:
    """The landscape of a seed, before or after any shocks."""

    def __init__(self, n: int, k: int, seed: int, interactions: Interactions) -> None:
        self._n, self._widest, self._shocks = n, most_read(interactions, k), 0
        self._key = int(_derived(seed, _LANDSCAPE)[0])
        self._keys = [self._key] * n  # by contribution
        stream = int(_derived(self._key, _READS)[0])
        self.reads = fixed_reads(interactions, n, k) or [
            (bit, *_sample([*range(bit), *range(bit + 1, n)], k, int(_derived(stream, bit)[0])))
            for bit in range(n)
        ]

    def shock(self, contributions: int) -> None:
        """Draw so many tables anew."""
        self._shocks += 1
        key = _derived(_derived(self._key, _SHOCKS), self._shocks)
        for bit in _sample(list(range(self._n)), contributions, int(_derived(key, _READS)[0])):
            self._keys[bit] = int(key[0])

    def values(self) -> NDArray[np.float32]:
        n, low_bits = self._n, self._n // 2
        lows, highs = np.arange(1 << low_bits), np.arange(1 << n - low_bits) << low_bits
        totals = np.zeros((len(highs), len(lows)), np.int32)
        for bit, (key, read) in enumerate(zip(self._keys, self.reads, strict=True)):
            slots = (bit << self._widest) + np.arange(1 << len(read))
            table = (_derived(key, slots) >> np.uint64(64 - CONTRIBUTION_BITS)).astype(np.int32)
            # Most rows read the same entries, so each distinct row is looked up once.
            patterns, rows = np.unique(_patterns(highs, read), return_inverse=True)
            totals += table[patterns[:, None] | _patterns(lows, read)][rows]
        return totals.ravel().astype(np.float32) * np.float32(1 / (n << CONTRIBUTION_BITS))


def _sample(free: list[int], count: int, key: int) -> list[int]:
    """Without replacement."""
    words = _derived(key, np.arange(count)).tolist()
    return [free.pop((word >> 32) * len(free) >> 32) for word in words]


def _patterns(points: NDArray[np.int64], read: tuple[int, ...]) -> NDArray[np.int64]:
    """The bits that a contribution reads, as a number."""
    return np.asarray(sum((points >> bit & 1) << place for place, bit in enumerate(read)))


def _derived(key: ArrayLike, index: ArrayLike) -> NDArray[np.uint64]:
    """Words of the SplitMix64 sequence that starts at `key`."""
    steps = (np.array(index, np.int64, ndmin=1) + 1).view(np.uint64)
    word = np.asarray(key, np.uint64) + steps * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        word = (word ^ word >> np.uint64(shift)) * np.uint64(factor)
    return np.asarray(word ^ word >> np.uint64(31))
