"""A feed-forward network in NumPy."""

import copy
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cmas_env.aliases import FilePath
from cmas_env.errors import InputError, one_of, shown
from cmas_env.files import write_json_by_rows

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
    """A network in double precision, so that the order of a batch's sums decides no action."""

    _noise: Any = None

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
        if self._noise:  # the highest output, or a lone one's sign, is then a sample
            draw = self._noise.gumbel if self.sizes[-1] > 1 else self._noise.logistic
            outputs += draw(size=outputs.shape)
        return outputs.reshape(*inputs.shape[:-1], self.sizes[-1])

    def with_noise(self, noise: Any = np.random) -> "Perceptron":
        """A twin that takes its outputs for logits. `noise` has NumPy's `gumbel` and `logistic`."""
        twin = copy.copy(self)
        twin._noise = noise
        return twin

    def write(self, path: FilePath, head: dict[str, Any]) -> None:
        layers = [
            {"weights": weights.tolist(), "biases": biases.tolist()}
            for weights, biases in self.layers
        ]
        write_json_by_rows(path, {**head, "activation": self.activation, "layers": layers})

    def __repr__(self) -> str:
        return f"{type(self).__name__}({' -> '.join(map(str, self.sizes))}, {self.activation})"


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
