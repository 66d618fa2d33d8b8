"""Seeds of episodes."""

import hashlib

import numpy as np
from numpy.typing import NDArray

from ..errors import whole_number

_KINDS_OF_OPPONENT = 7
GOLDEN_STEP = np.uint64(0x9E3779B97F4A7C15)  # between the words of a stream


def derived_seed(*parts: int | str) -> int:
    """A 63-bit seed that depends on all the parts, and on nothing else."""
    digest = hashlib.blake2b("/".join(map(str, parts)).encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> 1


def world_seed(seed: int) -> int:
    """A user's seed, of any size, as the core takes it."""
    seed = whole_number("seed", seed, 0)
    return seed if seed < 2**63 else derived_seed(seed)


def scrambled(words: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """SplitMix64's mixing, whose high bits look random even for words that count up."""
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        words = (words ^ words >> np.uint64(shift)) * np.uint64(factor)
    return words


def episode_seeds(seed: int, purpose: str, episodes: int, first: int = 0) -> NDArray[np.int64]:
    """Seeds hashed from (seed, purpose, index), small enough to survive JSON and JavaScript.

    A world's opponents follow from its seed modulo 7. Seed i leaves the remainder of i, so a run
    takes the kinds in turn, and `reset(seed=…)` still replays any of its episodes.
    """
    index = np.arange(first, first + episodes, dtype=np.uint64)
    key = np.uint64(derived_seed(whole_number("seed", seed, 0), purpose))
    hashed = (scrambled(key + index * GOLDEN_STEP) >> np.uint64(14)).astype(np.int64)
    return hashed * _KINDS_OF_OPPONENT + index.astype(np.int64) % _KINDS_OF_OPPONENT
