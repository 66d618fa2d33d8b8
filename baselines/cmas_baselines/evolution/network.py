"""A CPPN, and the strategy that it draws."""

import graphlib
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from cmas_env.errors import InputError, one_of, real_number, shown, whole_number
from cmas_env.files import FilePath, JsonKind, read_json, write_json_by_rows
from cmas_env.game.strategy import Strategy

FORMAT = 1
INPUTS = (-1, -2, -3, -4)  # public low/high, private low/high, exploit/explore, public/private
OUTPUTS = (0, 1)  # the first fills S1, and the second S2
ACTIVATIONS: dict[str, Callable[[float], float]] = {
    "sigmoid": lambda z: 0.5 + 0.5 * math.tanh(z / 2),
    "gaussian": lambda z: math.exp(-z * z),
    "sine": lambda z: 0.5 + 0.5 * math.sin(z),
    "linear": lambda z: 0.5 + 0.5 * max(-1.0, min(z, 1.0)),
}
_S1_CELLS = tuple(itertools.product((-1.0, 1.0), repeat=4))
_S2_CELLS = tuple((state, 0.0, 0.0, store) for state in (-1.0, 1.0) for store in (-1.0, 1.0))
_TINY = 1e-6
_LARGEST_WEIGHT = 1e6


class Node(NamedTuple):
    id: int
    bias: float
    activation: str


class Link(NamedTuple):
    source: int
    target: int
    weight: float


@dataclass(frozen=True)
class Network:
    """`nodes` are the outputs and the hidden nodes. A node's value lies in [0, 1]."""

    nodes: tuple[Node, ...]
    links: tuple[Link, ...]

    @property
    def size(self) -> tuple[int, int]:
        """Its nodes, the inputs included, and its links."""
        return len(INPUTS) + len(self.nodes), len(self.links)

    def strategy(self) -> Strategy:
        first, second = self.outputs(_S1_CELLS + _S2_CELLS)
        return Strategy(
            [_shares(first[start : start + 4]) for start in range(0, 16, 4)],
            [_shares(second[16:18]), _shares(second[18:])],
        )

    def outputs(self, patterns: Sequence[Sequence[float]]) -> list[Sequence[float]]:
        """Each output's value for each pattern of the inputs."""
        incoming: dict[int, list[Link]] = {node.id: [] for node in self.nodes}
        for link in self.links:
            incoming[link.target].append(link)
        nodes = {node.id: node for node in self.nodes}
        values: dict[int, Sequence[float]] = dict(
            zip(INPUTS, zip(*patterns, strict=True), strict=True)
        )
        sources = {key: [link.source for link in links] for key, links in incoming.items()}
        for key in graphlib.TopologicalSorter(sources).static_order():
            if key in nodes:
                # Plain floats in a fixed order: NumPy's sums differ from processor to processor.
                sums = [nodes[key].bias] * len(patterns)
                for source, _, weight in incoming[key]:
                    sums = [z + weight * x for z, x in zip(sums, values[source], strict=True)]
                values[key] = list(map(ACTIVATIONS[nodes[key].activation], sums))
        return [values[key] for key in OUTPUTS]

    def to_json(self) -> dict[str, Any]:
        return {
            "nodes": [node._asdict() for node in self.nodes],
            "links": [link._asdict() for link in self.links],
        }

    @classmethod
    def from_json(cls, content: dict[str, Any]) -> "Network":
        nodes = tuple(
            Node(
                whole_number("a node's id", key, 0),
                _weight("bias", bias),
                one_of("activation", str(activation).lower(), ACTIVATIONS),
            )
            for key, bias, activation in _members(content, "nodes", Node._fields)
        )
        links = tuple(
            Link(
                whole_number("a link's source", source, min(INPUTS)),
                whole_number("a link's target", target, 0),
                _weight("weight", weight),
            )
            for source, target, weight in _members(content, "links", Link._fields)
        )
        network = cls(nodes, links)
        network._check_wiring()
        return network

    def save(self, path: FilePath) -> None:
        write_json_by_rows(path, {"format": FORMAT, **self.to_json()})

    @classmethod
    def load(cls, path: FilePath) -> "Network":
        return read_json(path, NETWORK_FILE)

    def _check_wiring(self) -> None:
        known = {node.id for node in self.nodes}
        if len(known) < len(self.nodes):
            raise InputError("two nodes have the same id")
        ends = {end for link in self.links for end in (link.source, link.target)}
        if missing := {*OUTPUTS, *ends} - known - set(INPUTS):
            raise InputError(f"node {min(missing)} is missing")
        try:
            self.outputs(_S2_CELLS)
        except graphlib.CycleError as error:
            raise InputError(f"the links run in a circle: {shown(error.args[1])}") from None


NETWORK_FILE = JsonKind("a network", "nodes", FORMAT, 16 << 20, Network.from_json)


def _shares(row: Sequence[float]) -> list[float]:
    if max(row) < _TINY:
        return [1 / len(row)] * len(row)
    total = math.fsum(row)
    return [value / total for value in row]


def _weight(name: str, value: Any) -> float:
    return real_number(f"a {name}", value, -_LARGEST_WEIGHT, _LARGEST_WEIGHT)


def _members(content: dict[str, Any], name: str, fields: tuple[str, ...]) -> list[list[Any]]:
    try:
        return [[member[field] for field in fields] for member in content[name]]
    except (KeyError, TypeError):
        raise InputError(f'a network needs "{name}", each with {", ".join(fields)}') from None
