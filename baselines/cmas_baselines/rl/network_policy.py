"""A trained network that plays with NumPy alone, and its JSON file."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike, NDArray

from cmas_env import AllianceColumn
from cmas_env.aliases import FilePath
from cmas_env.errors import InputError
from cmas_env.files import JsonKind, read_json
from cmas_env.games.open.spaces import OpenActions
from cmas_env.games.paper.spaces import (
    ALL_ACTIONS,
    OBSERVATION_SIZE,
    PLAIN_ACTIONS,
    checked_observations,
)
from cmas_env.players.policies import misfit
from cmas_env.rules import Rules, make_rules

from ..notes.kinds import COLUMNS
from ..notes.notebooks import Notebooks
from ..notes.players import NoteKeeper
from ..tasks import Learner, task_of
from .perceptron import Layer, Perceptron

FORMAT = 3  # each policy is written in the lowest format that can hold it
_OPEN_FORMAT = 2

__all__ = [
    "POLICY_FILE",
    "Layer",
    "NetworkPolicy",
    "NotesPolicy",
    "OfferPolicy",
    "Perceptron",
    "TrainedPolicy",
]  # pickles name the layers here


class NetworkPolicy(Perceptron):
    """Plays the action of the highest output, for one observation or a batch of them."""

    def __init__(
        self, layers: Sequence[tuple[ArrayLike, ArrayLike]], activation: str, command: str = ""
    ) -> None:
        super().__init__(layers, activation)
        self.command = command
        bits, rest = divmod(self.sizes[0] - OBSERVATION_SIZE, 3)
        if rest or not 0 <= bits <= 64:
            raise InputError(
                f"layer 1 needs weights of shape ({OBSERVATION_SIZE}, outputs), or on open "
                f"({OBSERVATION_SIZE} + 3n, outputs), not {self.layers[0].weights.shape}"
            )
        counts = (OpenActions(bits).count,) if bits else (PLAIN_ACTIONS, ALL_ACTIONS)
        if self.sizes[-1] not in counts:
            raise InputError(f"the last layer needs {' or '.join(map(str, counts))} outputs")

    def __call__(self, observations: ArrayLike) -> Any:
        return self.outputs(checked_observations(observations, shape=(self.sizes[0],))).argmax(
            axis=-1
        )

    def predict(
        self,
        observation: ArrayLike,
        state: None = None,
        episode_start: object = None,
        deterministic: bool = True,
    ) -> tuple[Any, None]:
        return self(observation), None

    def fitted_to(self, rules: Rules) -> "NetworkPolicy":
        if (self.sizes[0],) != rules.observation_shape:
            raise misfit("the policy", (self.sizes[0],), spaces.Discrete(self.sizes[-1]), rules)
        return self

    @classmethod
    def load(cls, path: FilePath) -> "TrainedPolicy":
        return read_json(path, POLICY_FILE)

    def save(self, path: FilePath) -> None:
        fits_format_1 = self.sizes[0] == OBSERVATION_SIZE
        head = {"format": 1} if fits_format_1 else {"format": _OPEN_FORMAT, "notes": None}
        self.write(path, {**head, "command": self.command})


class NotesPolicy(NoteKeeper):
    """One network rates each row of the notes twice: to share its point, and to keep it."""

    __name__ = "policy"

    def __init__(self, network: Perceptron, kind: str, command: str = "") -> None:
        super().__init__(kind, make_rules("open", {}), knows_rules=False)
        self.network, self.command = network, command
        if (network.sizes[0], network.sizes[-1]) != (COLUMNS[kind], 2):
            raise InputError(f"a network on {kind} notes has {COLUMNS[kind]} inputs and 2 outputs")

    def with_noise(self, noise: Any = np.random) -> "NotesPolicy":
        return NotesPolicy(self.network.with_noise(noise), self.kind, self.command)

    def save(self, path: FilePath) -> None:
        self.network.write(
            path, {"format": _OPEN_FORMAT, "notes": self.kind, "command": self.command}
        )

    def _choose(
        self, notes: NDArray[np.float32], notebooks: Notebooks, is_greedy: bool
    ) -> NDArray[Any]:
        return np.asarray(self.network.outputs(notes).reshape(len(notes), -1).argmax(axis=1))


class OfferPolicy(Perceptron):
    """One network rates each neighbour's row, and the seat makes an offer where that is above 0."""

    __name__ = "policy"

    def __init__(
        self, layers: Sequence[tuple[ArrayLike, ArrayLike]], activation: str, command: str = ""
    ) -> None:
        super().__init__(layers, activation)
        self.command = command
        if (self.sizes[0], self.sizes[-1]) != (len(AllianceColumn), 1):
            raise InputError(
                f"a network on neighbours has {len(AllianceColumn)} inputs and 1 output"
            )

    def __call__(self, observations: ArrayLike) -> NDArray[np.int8]:
        rows = checked_observations(observations, shape=(len(AllianceColumn),))
        is_neighbour = rows[..., AllianceColumn.IS_NEIGHBOUR] > 0
        return np.asarray((self.outputs(rows)[..., 0] > 0) & is_neighbour, np.int8)

    def predict(
        self,
        observation: ArrayLike,
        state: None = None,
        episode_start: object = None,
        deterministic: bool = True,
    ) -> tuple[NDArray[np.int8], None]:
        return self(observation), None

    def fitted_to(self, rules: Rules) -> "OfferPolicy":
        if task_of(rules).learner is not Learner.NEIGHBOUR_ROWS:
            raise InputError(
                f"the policy chooses whom to tell, which nobody does on {rules.task}; "
                "choose the preset alliance"
            )
        return self

    def save(self, path: FilePath) -> None:
        self.write(path, {"format": FORMAT, "rows": "neighbours", "command": self.command})


TrainedPolicy = NetworkPolicy | NotesPolicy | OfferPolicy


def _from_json(content: dict[str, Any]) -> TrainedPolicy:
    try:
        layers = [(layer["weights"], layer["biases"]) for layer in content["layers"]]
        activation = str(content["activation"]).strip().lower()  # torch writes ReLU
    except (KeyError, TypeError):
        raise InputError(
            'a policy needs an "activation", and "layers" with "weights" and "biases"'
        ) from None
    command, notes = str(content.get("command", "")), content.get("notes")
    if content["format"] == FORMAT:
        if str(content.get("rows")).strip().lower() != "neighbours":
            raise InputError(f'a policy of format {FORMAT} needs "rows": "neighbours"')
        return OfferPolicy(layers, activation, command)
    if content["format"] == 1 or notes is None:
        return NetworkPolicy(layers, activation, command)
    return NotesPolicy(Perceptron(layers, activation), str(notes).strip().lower(), command)


POLICY_FILE = JsonKind("a policy", "layers", FORMAT, 64 << 20, _from_json)
