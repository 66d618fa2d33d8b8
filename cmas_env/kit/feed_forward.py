"""Feed-forward networks, packed for the compiled code. Importing this module loads Numba."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core import feed_forward as compiled
from ..core.machine.packing import CACHE_LINE, Bytes, pack
from ..core.state import CPPN_ACTIVATIONS
from .cppn import Cppn
from .spaces import Decision

_DECISIONS = {
    Decision.HIGHEST: compiled.HIGHEST,
    Decision.HIGHEST_AS_BITS: compiled.HIGHEST_AS_BITS,
    Decision.ABOVE_A_HALF: compiled.ABOVE_A_HALF,
    Decision.ONE_BIT_A_ROW: compiled.ONE_BIT_A_ROW,
}


class NodeSpec(NamedTuple):
    """A node's value is `activation(bias + response × the weighted sum of its sources)`."""

    key: Any
    activation: int
    bias: float
    response: float
    links: Iterable[tuple[Any, float]]  # the source's key, and the weight


class PackedNetwork:
    """`nodes` come after their sources. An output that is no node is always 0."""

    def __init__(
        self,
        inputs: Sequence[Any],
        nodes: Sequence[NodeSpec],
        outputs: Sequence[Any],
        decision: Decision = Decision.HIGHEST,
    ) -> None:
        known = {node.key for node in nodes}
        nodes = [*nodes, *(NodeSpec(key, 0, 0, 0, ()) for key in outputs if key not in known)]
        input_of = {key: place for place, key in enumerate(inputs)}
        neuron_of = {node.key: place for place, node in enumerate(nodes)}
        weights, neurons, links = [], [], list[tuple[float, int]]()
        for node in nodes:
            weights.append(own := [0.0] * len(inputs))
            for source, weight in node.links:
                if source in input_of:
                    own[input_of[source]] += weight
                else:
                    links.append((weight, neuron_of[source]))
            neurons.append((node.bias, node.response, node.activation, len(links)))
        fields = {
            "inputs": len(inputs),
            "decision": _DECISIONS[decision],
            "neurons": np.array(neurons, compiled.Neuron.dtype),
            "links": np.array(links, compiled.Synapse.dtype),
            "outputs": np.array([neuron_of[key] for key in outputs]),
            "input_weights": np.transpose(weights).ravel(),
        }
        self.size = len(nodes)
        self.lines: Bytes = pack(compiled.FeedForward, fields).reshape(-1, CACHE_LINE)

    @classmethod
    def rating(cls, network: Cppn) -> "PackedNetwork":
        """An evolved network whose one output is left without activation, so it cannot saturate."""
        first = len(network.inputs)
        nodes = [
            NodeSpec(
                place,
                compiled.OWN_ACTIVATIONS + CPPN_ACTIVATIONS.index(node.activation),
                node.bias,
                1.0,
                links,
            )
            for place, (node, links) in enumerate(network.wiring, first)
        ]
        nodes[-1] = nodes[-1]._replace(activation=compiled.NEAT_ACTIVATIONS.index("identity"))
        return cls(range(first), nodes, [nodes[-1].key])

    def pick_rows(self, tables: NDArray[np.float32]) -> NDArray[np.int64]:
        """For each of (tables, rows, inputs): the first of its rows with the highest output."""
        picked = np.empty(len(tables), np.int64)
        lines = np.require(self.lines, requirements="W")  # a copy may come read-only
        compiled.pick_rows(lines, tables.reshape(len(tables), -1), picked, np.empty(self.size))
        return picked


def neat_nodes(network: Any) -> list[NodeSpec] | None:
    """The nodes of a neat-python `FeedForwardNetwork`, or None if only its own code can tell."""
    kind = type(network)
    if (kind.__module__, kind.__name__) != ("neat.nn.feed_forward", "FeedForwardNetwork"):
        return None
    codes = {f"{name}_activation": code for code, name in enumerate(compiled.NEAT_ACTIVATIONS)}
    nodes, known = [], set(network.input_nodes)
    for key, activation, aggregation, bias, response, links in network.node_evals:
        code = codes.get(_name_in("neat.activations", activation))
        is_sum = (
            aggregation is sum or _name_in("neat.aggregations", aggregation) == "sum_aggregation"
        )
        if code is None or not is_sum or key in known or not known.issuperset(dict(links)):
            return None
        nodes.append(NodeSpec(key, code, bias, response, links))
        known.add(key)
    return None if "activate" in vars(network) else nodes


def _name_in(module: str, function: Any) -> str:
    return function.__name__ if getattr(function, "__module__", None) == module else ""


class NetworkPool:
    """The networks of a roster, by player, which all act in one compiled call."""

    def __init__(self, networks: Sequence[PackedNetwork | None]) -> None:
        present = [each for each in networks if each is not None]
        ends = iter(np.cumsum([0, *(len(each.lines) for each in present)]).tolist())
        self._lines = np.concatenate([each.lines for each in present])
        self._starts = np.array([next(ends) if each else compiled.NO_NETWORK for each in networks])
        self._most_neurons = max(each.size for each in present)

    def act(self, seated: NDArray[Any], observations: NDArray[Any], actions: NDArray[Any]) -> None:
        """Overwrite the actions of the seats that hold a network. All start with the same axes."""
        compiled.act(
            self._lines,
            self._starts[seated].ravel(),
            observations.reshape(seated.size, -1),
            actions.reshape(seated.size, -1),
            np.empty(self._most_neurons),
        )
