"""A trained network that plays with NumPy alone, and its JSON file."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cmas_env.errors import InputError, one_of, shown
from cmas_env.files import FilePath, JsonKind, read_json, write_json_by_rows
from cmas_env.game.actions import ALL_ACTIONS, OBSERVATION_SIZE, PLAIN_ACTIONS, checked_observations

FORMAT = 1
_LARGEST_WEIGHT = 1e9
_ROWS_A_BLOCK = 64  # so few that BLAS wakes no threads, and the work stays in the cache
_ACTIVATIONS: dict[str, Callable[[NDArray[Any]], NDArray[Any]]] = {
    "relu": lambda values: np.maximum(values, 0.0, out=values),
    "tanh": lambda values: np.tanh(values, out=values),
}


class Layer(NamedTuple):
    weights: NDArray[np.float64]  # (inputs, outputs)
    biases: NDArray[np.float64]


class NetworkPolicy:
    """Plays the action of the highest output, for one observation or a batch of them.

    It computes in double precision, so that the order in which a batch is summed decides no action.
    """

    def __init__(
        self, layers: Sequence[tuple[ArrayLike, ArrayLike]], activation: str, command: str = ""
    ) -> None:
        self.layers = _checked_layers(layers)
        self.activation = one_of("activation", activation, _ACTIVATIONS)
        self.command = command

    def __call__(self, observations: ArrayLike) -> Any:
        batch = checked_observations(observations, np.float64)
        rows = batch.reshape(-1, OBSERVATION_SIZE)
        actions = np.empty(len(rows), np.int64)
        for start in range(0, len(rows), _ROWS_A_BLOCK):
            block = slice(start, start + _ROWS_A_BLOCK)
            actions[block] = self._outputs(rows[block]).argmax(axis=1)
        return actions.reshape(batch.shape[:-1])[()]

    def _outputs(self, values: NDArray[Any]) -> NDArray[Any]:
        activate = _ACTIVATIONS[self.activation]
        for index, (weights, biases) in enumerate(self.layers):
            values = (activate(values) if index else values) @ weights
            values += biases
        return values

    def save(self, path: FilePath) -> None:
        layers = [
            {"weights": weights.tolist(), "biases": biases.tolist()}
            for weights, biases in self.layers
        ]
        head = {"format": FORMAT, "command": self.command, "activation": self.activation}
        write_json_by_rows(path, {**head, "layers": layers})

    @classmethod
    def load(cls, path: FilePath) -> "NetworkPolicy":
        return read_json(path, POLICY_FILE)

    def __repr__(self) -> str:
        sizes = [OBSERVATION_SIZE, *(len(layer.biases) for layer in self.layers)]
        return f"NetworkPolicy({' → '.join(map(str, sizes))}, {self.activation})"


def _from_json(content: dict[str, Any]) -> NetworkPolicy:
    try:
        layers = [(layer["weights"], layer["biases"]) for layer in content["layers"]]
        activation = str(content["activation"]).strip().lower()  # torch writes ReLU
    except (KeyError, TypeError):
        raise InputError(
            'a policy needs an "activation", and "layers" with "weights" and "biases"'
        ) from None
    return NetworkPolicy(layers, activation, str(content.get("command", "")))


POLICY_FILE = JsonKind("a policy", "layers", FORMAT, 64 << 20, _from_json)


def _checked_layers(layers: Sequence[tuple[ArrayLike, ArrayLike]]) -> list[Layer]:
    checked, inputs = [], OBSERVATION_SIZE
    for number, (weights, biases) in enumerate(layers, 1):
        where = f"layer {number}"
        layer = Layer(
            _numbers(f"{where}'s weights", weights), _numbers(f"{where}'s biases", biases)
        )
        if layer.biases.ndim != 1 or layer.weights.shape != (inputs, layer.biases.size):
            raise InputError(
                f"{where} needs weights of shape ({inputs}, outputs) and a bias for each output, "
                f"not shapes {layer.weights.shape} and {layer.biases.shape}"
            )
        checked.append(layer)
        inputs = layer.biases.size
    if inputs not in (PLAIN_ACTIONS, ALL_ACTIONS):
        raise InputError(f"the last layer needs {PLAIN_ACTIONS} or {ALL_ACTIONS} outputs")
    return checked


def _numbers(what: str, values: ArrayLike) -> NDArray[np.float64]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{what} have rows of different lengths") from None
    if array.dtype.kind not in "iuf" or not (np.abs(array) <= _LARGEST_WEIGHT).all():
        raise InputError(f"{what} must be numbers within ±{_LARGEST_WEIGHT:g}, not {shown(values)}")
    return np.array(array, np.float64, order="C")
