"""Actions and observations as users see them."""

from enum import IntEnum
from typing import Any, NamedTuple, overload

import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ..errors import InputError, shown, whole_number
from ..labels import by_labels, is_labelled
from .columns import Column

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


class Store(IntEnum):
    """Whether an agent shares or hides a point. These are the columns of a `Strategy`'s `s2`.

    Attributes:
        PUBLIC (0): Share the point, by storing it in the public memory.
        PRIVATE (1): Hide the point, by storing it only in the agent's private memory.
    """

    PUBLIC = 0
    PRIVATE = 1


class Source(IntEnum):
    """The point from which a move on the open task starts.

    Attributes:
        PUBLIC (0): The best point in the public memory.
        PRIVATE (1): The best point in the agent's private memory.
        OWN (2): The point that the agent is on.
    """

    PUBLIC = 0
    PRIVATE = 1
    OWN = 2


class OpenAction(NamedTuple):
    """The three parts of an action of the open task, as `OpenActions.read` returns them.

    Attributes:
        source: The point from which the move starts.
        move: The number of the bit that is flipped, or "jump", or "stay".
        store: Whether the visited point is shared or hidden.
    """

    source: Source
    move: int | str
    store: Store


class OpenActions:
    """A helper that builds the numbered actions of the open task from their parts, and reads them.

    An action has a `Source` to start from, a move, and a `Store` that shares or hides the visited
    point. Given arrays of parts, `flip`, `jump` and `stay` return an array of actions.

    Args:
        n: The number of bits of a point.

    Attributes:
        count: The number of actions, which is 6 · (n + 2).

    Example:
        >>> actions = cmas_env.OpenActions(n=20)
        >>> actions.flip(cmas_env.Source.PRIVATE, 3, cmas_env.Store.PUBLIC)
        50
        >>> actions.read(50).move
        3
    """

    def __init__(self, n: int = 20) -> None:
        self.n = whole_number("n", n, 1, 64)
        self.count = len(Source) * (self.n + 2) * len(Store)

    @overload
    def flip(self, source: int, bit: int, store: int) -> int: ...
    @overload
    def flip(self, source: ArrayLike, bit: ArrayLike, store: ArrayLike) -> NDArray[np.int64]: ...
    def flip(self, source: Any, bit: Any, store: Any) -> Any:
        """Return the action that visits `source` with `bit` flipped, and stores it in `store`."""
        return self._action(source, _part("bit", bit, self.n), store)

    @overload
    def jump(self, source: int, store: int) -> int: ...
    @overload
    def jump(self, source: ArrayLike, store: ArrayLike) -> NDArray[np.int64]: ...
    def jump(self, source: Any, store: Any) -> Any:
        """Return the action that visits a random point far from `source`, to store in `store`."""
        return self._action(source, self.n, store)

    @overload
    def stay(self, source: int, store: int) -> int: ...
    @overload
    def stay(self, source: ArrayLike, store: ArrayLike) -> NDArray[np.int64]: ...
    def stay(self, source: Any, store: Any) -> Any:
        """Return the action that visits `source` itself, and stores it in `store`."""
        return self._action(source, self.n + 1, store)

    def source_columns(self, source: int) -> slice:
        """Return the slice of an observation that holds the bits of `source`, from bit 0 up."""
        first = OBSERVATION_SIZE + int(_part("source", source, len(Source))) * self.n
        return slice(first, first + self.n)

    def read(self, action: int) -> OpenAction:
        """Return the source, the move and the store that `action` stands for."""
        pair, store = divmod(checked_action(action, self.count), 2)
        source, move = divmod(pair, self.n + 2)
        named = move if move < self.n else ("jump", "stay")[move - self.n]
        return OpenAction(Source(source), named, Store(store))

    def _action(self, source: ArrayLike, move: Any, store: ArrayLike) -> Any:
        pair = _part("source", source, len(Source)) * (self.n + 2) + move
        action = 2 * pair + _part("store", store, len(Store))
        return action if action.ndim else int(action)


def _part(name: str, values: ArrayLike, count: int) -> NDArray[np.int64]:
    array = np.asarray(values)
    if array.dtype.kind not in "biu" or ((array < 0) | (array >= count)).any():
        raise InputError(
            f"{name} must be a whole number from 0 to {count - 1}, not {shown(values)}"
        )
    return array.astype(np.int64)


def observation_space(*shape: int) -> "spaces.Box[Any]":
    return spaces.Box(0.0, 1.0, shape, np.float32)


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


def as_array(actions: Any, shape: tuple[int, ...]) -> NDArray[Any]:
    """What cannot be one becomes an array of objects, which the caller refuses."""
    if type(actions) is np.ndarray:
        return actions
    actions = by_labels(actions, "the actions", *map(range, shape), once=True) if shape else actions
    try:
        return np.asarray(actions)
    except (ValueError, TypeError, RuntimeError):
        return np.asarray(None)


def checked_action(action: Any, count: int, whose: str = "the action") -> int:
    if (type(action) is int or isinstance(action, np.integer)) and 0 <= action < count:
        return int(action)
    return int(checked_actions(action, (), count, whose))


def checked_actions(
    actions: Any, shape: tuple[int, ...], count: int, whose: str = "the actions"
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
        if wrong in range(count, ALL_ACTIONS):
            message += (
                "; actions 8 to 15, and tables whose S2 rows differ, need conditional_store=True"
            )
        raise InputError(message)
    return array
