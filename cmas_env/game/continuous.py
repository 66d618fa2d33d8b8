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
    """An evolved player of sparse and dense: a small network that rates the eight actions.

    The network is asked once for each action. Its inputs, with the ids −1 to −16, are the
    observation's 13 values and whether the action explores, starts from the private memory and
    hides its find. All are stretched from [0, 1] to [−1, 1]. The agent takes the action that node 0
    rates highest, or on a tie the one with the lowest number.

    `cmas_baselines.evolution.evolve(encoding="continuous")` makes one.

    Attributes:
        nodes: The output and hidden nodes, each with an `id`, a `bias` and an `activation`.
        links: The links, each with a `source`, a `target` and a `weight`. Inputs have negative ids.
    """

    inputs = tuple(range(-1, -len(INPUT_NAMES) - 1, -1))
    output_ids = (0,)

    def policy(self) -> Callable[[ArrayLike], NDArray[np.int64]]:
        """Return a function from observations of shape (…, 13) to their actions.

        It is for a loop of your own. As a player, the strategy itself is far faster.
        """
        return self._actions

    def to_json(self) -> dict[str, Any]:
        """Return the network and the names of its inputs, as a dict that `json.dumps` takes."""
        return {"inputs": list(INPUT_NAMES), **super().to_json()}

    def save(self, path: FilePath) -> None:
        """Write the strategy to the JSON file `path`."""
        write_json_by_rows(path, {"format": FORMAT, **self.to_json()})

    @classmethod
    def load(cls, path: FilePath) -> "ContinuousStrategy":
        """Read a strategy from the JSON file `path`."""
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
