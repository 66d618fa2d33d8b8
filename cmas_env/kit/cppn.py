"""Compositional pattern-producing networks: their nodes, their links and their values."""

import functools
import graphlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, TypeVar

from ..errors import InputError, one_of, real_number, shown, whole_number
from ..readers.cells import number_in
from .game import BuiltIn

ACTIVATIONS: dict[str, Callable[[float], float]] = {
    "sigmoid": lambda z: 0.5 + 0.5 * math.tanh(z / 2),
    "gaussian": lambda z: math.exp(-z * z),
    "sine": lambda z: 0.5 + 0.5 * math.sin(z),
    "linear": lambda z: 0.5 + 0.5 * max(-1.0, min(z, 1.0)),
}
MOST_BYTES = 16 << 20  # of a file
_LARGEST_WEIGHT = 1e6

Kind = TypeVar("Kind", bound="Cppn")


class Node(NamedTuple):
    id: int
    bias: float
    activation: str


class Link(NamedTuple):
    source: int
    target: int
    weight: float


@dataclass(frozen=True)
class Cppn(BuiltIn):
    """`nodes` are the outputs and the hidden nodes. A node's value lies in [0, 1]."""

    inputs: ClassVar[tuple[int, ...]]  # their ids: −1, −2, …
    output_ids: ClassVar[tuple[int, ...]]

    nodes: tuple[Node, ...]
    links: tuple[Link, ...]

    @property
    def size(self) -> tuple[int, int]:
        """The number of nodes, the inputs included, and the number of links."""
        return len(self.inputs) + len(self.nodes), len(self.links)

    @functools.cached_property
    def wiring(self) -> list[tuple[Node, list[tuple[int, float]]]]:
        """The nodes that affect an output, in the order in which they are computed.

        Each comes with a pair (source, weight) for each of its incoming links. A source is given by
        its place in a list of the inputs and then these nodes.
        """
        nodes, incoming = {node.id: node for node in self.nodes}, self._incoming()
        places = {key: place for place, key in enumerate(self.inputs)}
        wiring, waiting = [], list(self.output_ids)
        while waiting:
            key = waiting[-1]
            if unknown := [link.source for link in incoming[key] if link.source not in places]:
                if len(waiting) > len(self.links) + len(self.output_ids):
                    raise InputError("the links run in a circle")
                waiting += unknown
            elif waiting.pop() not in places:
                places[key] = len(places)
                wiring.append((nodes[key], [(places[one], size) for one, _, size in incoming[key]]))
        return wiring

    def outputs(self, patterns: Sequence[Sequence[float]]) -> list[Sequence[float]]:
        """Return the values of the outputs for `patterns`, which has a row of inputs each.

        The result has the shape (outputs, patterns), and its values lie in [0, 1].
        """
        values: list[Sequence[float]] = list(zip(*patterns, strict=True))
        by_id = {}
        for node, incoming in self.wiring:
            # Plain floats in a fixed order: NumPy's sums differ from processor to processor.
            sums = [node.bias] * len(patterns)
            for source, weight in incoming:
                sums = [z + weight * x for z, x in zip(sums, values[source], strict=False)]
            by_id[node.id] = list(map(ACTIVATIONS[node.activation], sums))
            values.append(by_id[node.id])
        return [by_id[key] for key in self.output_ids]

    def to_json(self) -> dict[str, Any]:
        """Return the network as a dict that `json.dumps` takes."""
        return {
            "nodes": [node._asdict() for node in self.nodes],
            "links": [link._asdict() for link in self.links],
        }

    @classmethod
    def from_json(cls: type[Kind], content: dict[str, Any]) -> Kind:
        """Make a network from `content`, a dict as `to_json` returns it."""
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
                whole_number("a link's source", source, min(cls.inputs)),
                whole_number("a link's target", target, 0),
                _weight("weight", weight),
            )
            for source, target, weight in _members(content, "links", Link._fields)
        )
        network = cls(nodes, links)
        network._check_wiring()
        return network

    def _incoming(self) -> dict[int, list[Link]]:
        incoming: dict[int, list[Link]] = {node.id: [] for node in self.nodes}
        for link in self.links:
            incoming[link.target].append(link)
        return incoming

    def _check_wiring(self) -> None:
        known = {node.id for node in self.nodes}
        if len(known) < len(self.nodes):
            raise InputError("two nodes have the same id")
        ends = {end for link in self.links for end in (link.source, link.target)}
        if missing := {*self.output_ids, *ends} - known - set(self.inputs):
            raise InputError(f"node {min(missing)} is missing")
        sources = {key: [link.source for link in each] for key, each in self._incoming().items()}
        try:
            graphlib.TopologicalSorter(sources).prepare()
        except graphlib.CycleError as error:
            raise InputError(f"the links run in a circle: {shown(error.args[1])}") from None


def check_input_names(content: dict[str, Any], key: str, names: Sequence[str], what: str) -> None:
    """A file lists them, so that inputs in another order cannot pass unseen."""

    def letters(name: Any) -> str:
        return "".join(filter(str.isalpha, str(name).lower()))

    given = content.get(key)
    if not isinstance(given, list) or list(map(letters, given)) != list(map(letters, names)):
        raise InputError(
            f'{what} lists its {len(names)} "{key}" as they are saved, not as {shown(given)}'
        )


def _weight(name: str, value: Any) -> float:
    return real_number(f"a {name}", value, -_LARGEST_WEIGHT, _LARGEST_WEIGHT)


def _as_number(value: Any) -> Any:
    """Other programs write 3 as 3.0, or as text."""
    number = number_in(value) if isinstance(value, str) else value
    if not isinstance(number, float) or math.isnan(number):
        return value
    return int(number) if number.is_integer() else number


def _members(content: dict[str, Any], name: str, fields: tuple[str, ...]) -> list[list[Any]]:
    try:
        return [[_as_number(member[field]) for field in fields] for member in content[name]]
    except (KeyError, TypeError):
        raise InputError(f'a network needs "{name}", each with {", ".join(fields)}') from None
