"""Actions and observations as users see them."""

from enum import IntEnum
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ..errors import InputError, flag, shown

OBSERVATION_SIZE = 13
PLAIN_ACTIONS, ALL_ACTIONS = 8, 16


class Search(IntEnum):
    """The columns of S1. An action is `2 * search + store`."""

    EXPLOIT_PUBLIC = 0
    EXPLOIT_PRIVATE = 1
    EXPLORE_PUBLIC = 2
    EXPLORE_PRIVATE = 3


class Store(IntEnum):
    """The columns of S2."""

    PUBLIC = 0
    PRIVATE = 1


def action_count(conditional_store: bool) -> int:
    return ALL_ACTIONS if flag("conditional_store", conditional_store) else PLAIN_ACTIONS


def observation_space(*shape: int) -> spaces.Space[Any]:
    return spaces.Box(0.0, 1.0, shape or (OBSERVATION_SIZE,), np.float32)


def checked_observations(observations: ArrayLike, dtype: DTypeLike | None = None) -> NDArray[Any]:
    """One observation, or a batch of them."""
    batch = np.asarray(observations, dtype)
    if batch.shape[-1:] != (OBSERVATION_SIZE,):
        raise InputError(f"an observation has {OBSERVATION_SIZE} values, not {batch.shape}")
    return batch


def s1_states(observations: NDArray[Any]) -> NDArray[np.int64]:
    """The row of S1 that each observation stands for."""
    return np.asarray(2 * (observations[..., 2] > 0.5) + (observations[..., 3] > 0.5))


def checked_action(action: Any, count: int, whose: str = "the action") -> int:
    if (type(action) is int or isinstance(action, np.integer)) and 0 <= action < count:
        return int(action)
    return int(checked_actions(action, (), count, whose))


def checked_actions(
    actions: Any, shape: tuple[int, ...], count: int, whose: str = "the actions"
) -> NDArray[Any]:
    try:
        array = np.asarray(actions)
    except (ValueError, TypeError, RuntimeError):
        array = np.asarray(None)
    if array.dtype.kind not in "iuf":
        raise InputError(f"{whose}: expected whole numbers below {count}, not {shown(actions)}")
    if array.shape != shape:
        expected = f"an array of shape {shape}" if shape else "one number"
        raise InputError(f"{whose}: expected {expected}, not shape {array.shape}")
    valid = (array >= 0) & (array < count)
    if array.dtype.kind == "f":
        valid &= array == np.floor(array)
    if not valid.all():
        wrong = array[~valid].flat[0].item()
        message = f"{whose}: {wrong} is not a whole number from 0 to {count - 1}"
        if wrong in range(count, ALL_ACTIONS):
            message += (
                "; actions 8 to 15, and tables whose S2 rows differ, need conditional_store=True"
            )
        raise InputError(message)
    return array
