"""Continuous strategies: a CPPN that is asked at every step, in place of two tables."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..files import FilePath, JsonKind, read_json, write_json_by_rows
from .actions import OBSERVATION_SIZE, PLAIN_ACTIONS, checked_observations
from .cppn import MOST_BYTES, Cppn, check_input_names

FORMAT = 1
INPUT_NAMES = (
    "public best",
    "private best",
    "public best is high",
    "private best is high",
    "last reward",
    "last search found",
    "time",
    "public best's age",
    "private best's age",
    "crowding",
    "public best to private best",
    "own point to public best",
    "own point to private best",
    "explores",
    "starts privately",
    "stores privately",
)
_COORDINATES = [[action >> bit & 1 for bit in (2, 1, 0)] for action in range(PLAIN_ACTIONS)]


class ContinuousStrategy(Cppn):
    """It plays the action, of the paper's eight, that node 0 rates highest; of equals, the lowest.

    Input −i is the ith of `INPUT_NAMES`, stretched from [0, 1] to [−1, 1].
    """

    inputs = tuple(range(-1, -len(INPUT_NAMES) - 1, -1))
    output_ids = (0,)

    def policy(self) -> Callable[[ArrayLike], NDArray[np.int64]]:
        """A plain function from an observation, or a batch, to actions. The core is far faster."""
        return self._actions

    def to_json(self) -> dict[str, Any]:
        return {"inputs": list(INPUT_NAMES), **super().to_json()}

    def save(self, path: FilePath) -> None:
        write_json_by_rows(path, {"format": FORMAT, **self.to_json()})

    @classmethod
    def load(cls, path: FilePath) -> "ContinuousStrategy":
        return read_json(path, CONTINUOUS_FILE)

    def __repr__(self) -> str:
        return "ContinuousStrategy({} nodes, {} links)".format(*self.size)

    def _actions(self, observations: ArrayLike) -> Any:
        batch = checked_observations(observations, np.float32)
        rows = batch.reshape(-1, OBSERVATION_SIZE).tolist()
        patterns = [[2.0 * x - 1 for x in row + action] for row in rows for action in _COORDINATES]
        ratings = self.outputs(patterns)[0] if rows else []
        return np.reshape(ratings, (*batch.shape[:-1], PLAIN_ACTIONS)).argmax(axis=-1)


def _from_json(content: dict[str, Any]) -> ContinuousStrategy:
    check_input_names(content, "inputs", INPUT_NAMES, "a continuous strategy")
    return ContinuousStrategy.from_json(content)


CONTINUOUS_FILE = JsonKind("a continuous strategy", "inputs", FORMAT, MOST_BYTES, _from_json)
