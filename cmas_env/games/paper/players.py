"""The built-in players of the paper's game, and the networks that rate its actions."""

from collections.abc import Callable
from enum import Enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...aliases import ArrayLike, FilePath
from ...files import JsonKind, read_json, write_json_by_rows
from ...kit.cppn import MOST_BYTES, Cppn, check_input_names
from ...kit.game import BuiltIn
from .spaces import OBSERVATION_SIZE, PLAIN_ACTIONS, checked_observations
from .strategy import Strategy


class Routine(BuiltIn, Enum):
    """Built-in players that have code of their own in the core."""

    TREE_SEARCH = "rtts"
    MATCHED_TREE_SEARCH = "rtts-matched"
    RECIPROCATE = "reciprocate"


def _always(s1_row: list[float], s2_row: list[float]) -> Strategy:
    return Strategy([s1_row] * 4, [s2_row] * 2)


def constant(action: int) -> Strategy:
    """The table that always plays one of the paper's eight actions."""
    search, store = divmod(action, 2)
    return _always([float(search == each) for each in range(4)], [1 - store, store])


MANUAL = {
    "exploit-public": _always([1, 0, 0, 0], [1, 0]),
    "explore-public": _always([0, 0, 1, 0], [1, 0]),
    "exploit-private": _always([0, 1, 0, 0], [0, 1]),
    "explore-private": _always([0, 0, 0, 1], [0, 1]),
    "exploit-either": _always([0.5, 0.5, 0, 0], [0.5, 0.5]),
    "explore-either": _always([0, 0, 0.5, 0.5], [0.5, 0.5]),
}
OPPONENT_SETS = (*MANUAL, "each", "mixed")  # the paper's environments 1 to 8
PAPER_PLAYERS = (*MANUAL, "random", "rtts", "rtts-matched")
RANDOM_TABLE = _always([0.25] * 4, [0.5] * 2)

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

    A node applies its activation to z, its bias plus the weighted sum of its sources. "sigmoid" is
    1 / (1 + exp(−z)), "gaussian" is exp(−z²), "sine" is (1 + sin z) / 2, and "linear" is
    (1 + z) / 2, cut to [0, 1]. neat-python's own "sigmoid" is five times as steep.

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
