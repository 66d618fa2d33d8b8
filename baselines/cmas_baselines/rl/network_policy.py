"""A trained network that plays with NumPy alone, and its JSON file."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike, NDArray

from cmas_env.errors import InputError, one_of, shown
from cmas_env.files import FilePath, JsonKind, read_json, write_json_by_rows
from cmas_env.game.actions import (
    ALL_ACTIONS,
    OBSERVATION_SIZE,
    PLAIN_ACTIONS,
    OpenActions,
    checked_observations,
)
from cmas_env.game.policies import misfit
from cmas_env.game.rules import Rules, make_rules

from ..notes.kinds import COLUMNS
from ..notes.notebooks import Notebooks
from ..notes.players import NoteKeeper

FORMAT = 2  # a network for the paper's moves is still written as format 1
_LARGEST_WEIGHT = 1e9
_ROWS_A_BLOCK = 64  # so few that BLAS wakes no threads, and the work stays in the cache
_WIDE = 64  # units; a narrower network takes more rows a block
_ACTIVATIONS: dict[str, Callable[[NDArray[Any]], NDArray[Any]]] = {
    "relu": lambda values: np.maximum(values, 0.0, out=values),
    "tanh": lambda values: np.tanh(values, out=values),
}


class Layer(NamedTuple):
    weights: NDArray[np.float64]  # (inputs, outputs)
    biases: NDArray[np.float64]


class Perceptron:
    """It computes in double precision, so that the order of a batch's sums decides no action."""

    def __init__(self, layers: Sequence[tuple[ArrayLike, ArrayLike]], activation: str) -> None:
        self.layers = _checked_layers(layers)
        self.activation = one_of("activation", activation, _ACTIVATIONS)

    @property
    def sizes(self) -> list[int]:
        return [len(self.layers[0].weights), *(len(layer.biases) for layer in self.layers)]

    def outputs(self, inputs: NDArray[Any]) -> NDArray[np.float64]:
        rows, activate = inputs.reshape(-1, self.sizes[0]), _ACTIVATIONS[self.activation]
        outputs = np.empty((len(rows), self.sizes[-1]))
        size = _ROWS_A_BLOCK * max(1, _WIDE // max(self.sizes)) ** 2
        for start in range(0, len(rows), size):
            values = rows[start : start + size].astype(np.float64)
            for index, (weights, biases) in enumerate(self.layers):
                values = (activate(values) if index else values) @ weights
                values += biases
            outputs[start : start + size] = values
        return outputs.reshape(*inputs.shape[:-1], self.sizes[-1])

    def write(self, path: FilePath, head: dict[str, Any]) -> None:
        layers = [
            {"weights": weights.tolist(), "biases": biases.tolist()}
            for weights, biases in self.layers
        ]
        write_json_by_rows(path, {**head, "activation": self.activation, "layers": layers})

    def __repr__(self) -> str:
        return f"{type(self).__name__}({' -> '.join(map(str, self.sizes))}, {self.activation})"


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
                f"layer 1 needs weights of shape ({OBSERVATION_SIZE}, outputs), or for open moves "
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
    def load(cls, path: FilePath) -> "NetworkPolicy | NotesPolicy":
        return read_json(path, POLICY_FILE)

    def save(self, path: FilePath) -> None:
        fits_format_1 = self.sizes[0] == OBSERVATION_SIZE
        head = {"format": 1} if fits_format_1 else {"format": FORMAT, "notes": None}
        self.write(path, {**head, "command": self.command})


class NotesPolicy(NoteKeeper):
    """One network rates each row of the notes twice: to share its point, and to keep it."""

    __name__ = "policy"

    def __init__(self, network: Perceptron, kind: str, command: str = "") -> None:
        super().__init__(kind, make_rules("open", {}), knows_rules=False)
        self.network, self.command = network, command
        if (network.sizes[0], network.sizes[-1]) != (COLUMNS[kind], 2):
            raise InputError(f"a network on {kind} notes has {COLUMNS[kind]} inputs and 2 outputs")

    def save(self, path: FilePath) -> None:
        self.network.write(path, {"format": FORMAT, "notes": self.kind, "command": self.command})

    def _choose(
        self, notes: NDArray[np.float32], notebooks: Notebooks, is_greedy: bool
    ) -> NDArray[Any]:
        return np.asarray(self.network.outputs(notes).reshape(len(notes), -1).argmax(axis=1))


def _from_json(content: dict[str, Any]) -> NetworkPolicy | NotesPolicy:
    try:
        layers = [(layer["weights"], layer["biases"]) for layer in content["layers"]]
        activation = str(content["activation"]).strip().lower()  # torch writes ReLU
    except (KeyError, TypeError):
        raise InputError(
            'a policy needs an "activation", and "layers" with "weights" and "biases"'
        ) from None
    command, notes = str(content.get("command", "")), content.get("notes")
    if content["format"] == 1 or notes is None:
        return NetworkPolicy(layers, activation, command)
    return NotesPolicy(Perceptron(layers, activation), str(notes).strip().lower(), command)


POLICY_FILE = JsonKind("a policy", "layers", FORMAT, 64 << 20, _from_json)


def _checked_layers(layers: Sequence[tuple[ArrayLike, ArrayLike]]) -> list[Layer]:
    checked: list[Layer] = []
    for number, (weights, biases) in enumerate(layers, 1):
        where = f"layer {number}"
        layer = Layer(
            _numbers(f"{where}'s weights", weights), _numbers(f"{where}'s biases", biases)
        )
        inputs = checked[-1].biases.size if checked else (layer.weights.shape or (0,))[0]
        if layer.biases.ndim != 1 or layer.weights.shape != (inputs, layer.biases.size):
            raise InputError(
                f"{where} needs weights of shape ({inputs}, outputs) and a bias for each output, "
                f"not shapes {layer.weights.shape} and {layer.biases.shape}"
            )
        checked.append(layer)
    if not checked:
        raise InputError("a policy needs at least one layer")
    return checked


def _numbers(what: str, values: ArrayLike) -> NDArray[np.float64]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{what} have rows of different lengths") from None
    if array.dtype.kind not in "iuf" or not (np.abs(array) <= _LARGEST_WEIGHT).all():
        raise InputError(f"{what} must be numbers within ±{_LARGEST_WEIGHT:g}, not {shown(values)}")
    return np.array(array, np.float64, order="C")
