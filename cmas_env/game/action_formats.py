"""The forms that a seat's action takes: its space, its checks, and what the core gets."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ..errors import InputError, shown
from .actions import as_array, checked_action, checked_actions

Shape = tuple[int, ...]


@dataclass(frozen=True)
class Choice:
    """One of `count` actions."""

    count: int

    @property
    def core_shape(self) -> Shape:
        return ()

    def space(self) -> spaces.Space[Any]:
        return spaces.Discrete(self.count)

    def batch_space(self, batch: Shape) -> spaces.Space[Any]:
        return spaces.MultiDiscrete(np.full(batch, self.count))

    def checked(self, actions: Any, batch: Shape, whose: str = "the actions") -> NDArray[Any]:
        """The actions as an array, still in the user's form."""
        return checked_actions(actions, batch, self.count, whose)

    def for_core(self, actions: Any, batch: Shape, whose: str = "the actions") -> NDArray[Any]:
        return self.checked(actions, batch, whose)

    def one_for_core(self, action: Any, whose: str = "the action") -> Any:
        if type(action) is int and 0 <= action < self.count:  # spares most steps a call
            return action
        return checked_action(action, self.count, whose)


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
