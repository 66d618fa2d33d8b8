"""The actions and observations of sparse and dense, as users see them."""

from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ...errors import InputError
from ...labels import by_labels, is_labelled


class Column(IntEnum):
    """Where each value lies in an observation of the sparse, dense and open tasks.

    Write, for example, `observation[Column.CROWDING]`. The open task adds the bits of three points,
    which `OpenActions.source_columns` locates.

    Attributes:
        PUBLIC_BEST (0): The fitness that the public memory has stored for its best point.
        PRIVATE_BEST (1): The same for the agent's private memory.
        PUBLIC_IS_HIGH (2): 1 if the public best is at least the rule `threshold`, and otherwise 0.
        PRIVATE_IS_HIGH (3): The same for the private best.
        REWARD (4): The last reward. Before the first step it is the starting point's fitness.
        FOUND (5): 1 if the last search or move found a better point than it started from.
        TIME (6): The part of the episode that has passed.
        PUBLIC_AGE (7): The steps since the public best was read, scaled to age / (age + 1).
        PRIVATE_AGE (8): The same for the private best.
        CROWDING (9): The number c of visits near the agent's point, scaled to c / (c +
            `intensity_visits`).
        PUBLIC_TO_PRIVATE (10): The share of bits in which the two best points differ.
        OWN_TO_PUBLIC (11): The same for the agent's point and the best public point.
        OWN_TO_PRIVATE (12): The same for the agent's point and the best private point.
    """

    PUBLIC_BEST = 0
    PRIVATE_BEST = 1
    PUBLIC_IS_HIGH = 2
    PRIVATE_IS_HIGH = 3
    REWARD = 4
    FOUND = 5
    TIME = 6
    PUBLIC_AGE = 7
    PRIVATE_AGE = 8
    CROWDING = 9
    PUBLIC_TO_PRIVATE = 10
    OWN_TO_PUBLIC = 11
    OWN_TO_PRIVATE = 12


OBSERVATION_SIZE = len(Column)  # open moves add the bits of three points
PLAIN_ACTIONS, ALL_ACTIONS = 8, 16


class Search(IntEnum):
    """The ways to search on sparse and dense, where an action is `2 * search + store`.

    A search starts from the best point in the public memory, or in the agent's private one. To
    exploit is to try points that differ in one bit, and to explore is to try distant points. These
    are also the columns of a `Strategy`'s table `s1`.

    Attributes:
        EXPLOIT_PUBLIC (0): Search near the best public point.
        EXPLOIT_PRIVATE (1): Search near the best private point.
        EXPLORE_PUBLIC (2): Search far from the best public point.
        EXPLORE_PRIVATE (3): Search far from the best private point.
    """

    EXPLOIT_PUBLIC = 0
    EXPLOIT_PRIVATE = 1
    EXPLORE_PUBLIC = 2
    EXPLORE_PRIVATE = 3


def checked_observations(
    observations: ArrayLike,
    dtype: DTypeLike | None = None,
    shape: tuple[int, ...] = (OBSERVATION_SIZE,),
) -> NDArray[Any]:
    """One observation, or a batch of them."""
    if is_labelled(observations):
        columns: Any = list(Column) if shape == (OBSERVATION_SIZE,) else range(shape[-1])
        observations = by_labels(observations, "the observation", None, columns, once=True)
    batch = np.asarray(observations, dtype)
    if batch.shape[-len(shape) :] != shape:
        size = " × ".join(map(str, shape))
        raise InputError(f"for this player an observation has {size} values, not {batch.shape}")
    return batch


def s1_states(observations: NDArray[Any]) -> NDArray[np.int64]:
    """The row of S1 that each observation stands for."""
    is_high = observations[..., [Column.PUBLIC_IS_HIGH, Column.PRIVATE_IS_HIGH]] > 0.5
    return np.asarray(2 * is_high[..., 0] + is_high[..., 1])
