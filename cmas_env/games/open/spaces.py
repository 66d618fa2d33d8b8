"""The actions of the open task, as users see them."""

from enum import IntEnum
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...errors import InputError, shown, whole_number
from ...kit.spaces import Choice, Store
from ..paper.spaces import OBSERVATION_SIZE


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
        pair, store = divmod(int(Choice(self.count).one_for_core(action)), 2)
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
