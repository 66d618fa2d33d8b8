"""The forms that actions and observations take: their spaces, and their checks."""

from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ..errors import InputError, shown
from ..labels import by_labels


class Store(IntEnum):
    """Whether an agent shares or hides a point. These are the columns of a `Strategy`'s `s2`.

    Attributes:
        PUBLIC (0): Share the point, by storing it in the public memory.
        PRIVATE (1): Hide the point, by storing it only in the agent's private memory.
    """

    PUBLIC = 0
    PRIVATE = 1


def observation_space(*shape: int) -> "spaces.Box[Any]":
    return spaces.Box(0.0, 1.0, shape, np.float32)


def as_array(actions: Any, shape: tuple[int, ...]) -> NDArray[Any]:
    """What cannot be one becomes an array of objects, which the caller refuses."""
    if type(actions) is np.ndarray:
        return actions
    actions = by_labels(actions, "the actions", *map(range, shape), once=True) if shape else actions
    try:
        return np.asarray(actions)
    except (ValueError, TypeError, RuntimeError):
        return np.asarray(None)


def checked_actions(
    actions: Any, shape: tuple[int, ...], count: int, whose: str, beyond: str
) -> NDArray[Any]:
    array = as_array(actions, shape)
    # The usual case in one pass: without its sign, a negative number is too large.
    if array.dtype == np.int64 and array.shape == shape and array.view(np.uint64).max() < count:
        return array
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
        raise InputError(message + beyond * (wrong in range(count, 2 * count)))
    return array


Shape = tuple[int, ...]


class Decision(Enum):
    """How a network's outputs become an action."""

    HIGHEST = auto()
    HIGHEST_AS_BITS = auto()  # the number of the highest output, written in bits
    ABOVE_A_HALF = auto()
    ONE_BIT_A_ROW = auto()  # the network is asked for each row of the observation


@dataclass(frozen=True)
class Choice:
    """One of `count` actions."""

    count: int
    beyond: str = ""  # what to say of an action that is too high

    @property
    def core_shape(self) -> Shape:
        return ()

    def space(self) -> spaces.Space[Any]:
        return spaces.Discrete(self.count)

    def batch_space(self, batch: Shape) -> spaces.Space[Any]:
        return spaces.MultiDiscrete(np.full(batch, self.count))

    def checked(self, actions: Any, batch: Shape, whose: str = "the actions") -> NDArray[Any]:
        """The actions as an array, still in the user's form."""
        return checked_actions(actions, batch, self.count, whose, self.beyond)

    def for_core(self, actions: Any, batch: Shape, whose: str = "the actions") -> NDArray[Any]:
        return self.checked(actions, batch, whose)

    def one_for_core(self, action: Any, whose: str = "the action") -> Any:
        if (type(action) is int or isinstance(action, np.integer)) and 0 <= action < self.count:
            return action
        return int(self.checked(action, (), whose))


@dataclass(frozen=True)
class Switches:
    """`size` bits, each 0 or 1."""

    size: int

    @property
    def core_shape(self) -> Shape:
        return (self.size,)

    def space(self) -> spaces.Space[Any]:
        return spaces.MultiBinary(self.size)

    def batch_space(self, batch: Shape) -> spaces.Space[Any]:
        return spaces.Box(0, 1, (*batch, self.size), np.int8)  # as Gymnasium batches MultiBinary

    def checked(self, actions: Any, batch: Shape, whose: str = "the actions") -> NDArray[Any]:
        shape = *batch, self.size
        array = as_array(actions, shape)
        if array.dtype.kind not in "biuf":
            raise InputError(f"{whose}: expected zeros and ones, not {shown(actions)}")
        if array.shape != shape:
            raise InputError(
                f"{whose}: expected zeros and ones of shape {shape}, not shape {array.shape}"
            )
        if array.dtype == np.int8 and not array.tobytes().translate(None, b"\0\1"):
            return array  # the space's own type, in a tenth of the time
        if not (is_bit := (array == 0) | (array == 1)).all():
            raise InputError(f"{whose}: {array[~is_bit].flat[0].item()} is neither 0 nor 1")
        return array

    def for_core(self, actions: Any, batch: Shape, whose: str = "the actions") -> NDArray[Any]:
        return self.checked(actions, batch, whose)

    def one_for_core(self, action: Any, whose: str = "the action") -> Any:
        return self.checked(action, (), whose)


class NumberedSwitches(Choice):
    """`Switches` as one number, whose bit i is switch i."""

    @property
    def core_shape(self) -> Shape:
        return (self.count.bit_length() - 1,)

    def for_core(self, actions: Any, batch: Shape, whose: str = "the actions") -> NDArray[Any]:
        numbers = self.checked(actions, batch, whose).astype(np.int64)
        return np.asarray(numbers[..., None] >> np.arange(*self.core_shape) & 1)

    def one_for_core(self, action: Any, whose: str = "the action") -> Any:
        return self.for_core(action, (), whose)


ActionFormat = Choice | Switches


def plain_action_space(space: Any) -> Any:
    """Some trainers need bits as `MultiDiscrete`. A model of theirs plays as one on bits does."""
    is_bits = isinstance(space, spaces.MultiDiscrete) and space.nvec.ndim == 1
    return spaces.MultiBinary(len(space.nvec)) if is_bits and (space.nvec == 2).all() else space
