"""What every reader of networks gives: nodes on seats, their edges, and how they were read."""

import dataclasses
import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...errors import InputError, shown
from ...labels import counted_order, number_of
from ..tables import counted

if TYPE_CHECKING:
    import networkx

MOST_NODES = 10_000
MOST_EDGES = 1_000_000  # ordered pairs of seats; a club or a full network counts its seats
TAKE_A_PART = "take a part of it with NetworkX, and pass that graph as network="

Edge = tuple[Any, Any, Any]  # the labels of the speaker and the listener, and the weight


@dataclass(frozen=True)
class SeatedGraph:
    form: str  # as in "a list of edges"
    labels: Sequence[Any]  # by seat
    pairs: Sequence[tuple[int, int]]  # of seats, as listed; the second hears the first
    is_directed: bool = False
    remarks: tuple[str, ...] = ()  # what was ignored or assumed
    zeros: int = 0  # listed pairs that are no edges

    @classmethod
    def of(
        cls,
        form: str,
        labels: Sequence[Any],
        edges: Iterable[Edge],
        is_directed: bool,
        remarks: Iterable[str] = (),
    ) -> "SeatedGraph":
        """Labels that count from 0 or from 1 are seated by number, and others as they come."""
        check_node_count(len(labels))
        seated = [labels[at] for at in counted_order(labels) or range(len(labels))]
        seats = {label: seat for seat, label in enumerate(seated)}
        pairs, zeros, weights = [], 0, set()
        for speaker, listener, given in edges:
            if (weight := _weight(given)) == 0:
                zeros += 1
            else:
                pairs.append((seats[speaker], seats[listener]))
                weights.add(-1 if weight < 0 else 1 + (weight != 1))
        notes = [*remarks]
        if zeros:
            notes.append(f"left out {counted(zeros, 'edge')} of weight 0")
        if weights - {1}:
            which = "the weights, negative ones too" if -1 in weights else "the weights"
            notes.append(f"ignored {which}, so that all edges count alike")
        return cls(form, seated, pairs, is_directed, tuple(notes), zeros)

    @property
    def is_renumbered(self) -> bool:
        return any(number_of(label) != seat for seat, label in enumerate(self.labels))

    def arcs(self) -> list[tuple[int, int]]:
        """Every direction in which an edge runs."""
        backwards = () if self.is_directed else (pair[::-1] for pair in self.pairs)
        return [*self.pairs, *backwards]

    def named(self, labels: Sequence[Any]) -> "SeatedGraph":
        """The graph with the names that the file gives to its ids. Counted names set the seats."""
        order = counted_order(labels) or range(len(labels))
        seats = {old: new for new, old in enumerate(order)}
        pairs = [(seats[one], seats[other]) for one, other in self.pairs]
        return dataclasses.replace(self, labels=[labels[at] for at in order], pairs=pairs)

    def noting(self, *remarks: str) -> "SeatedGraph":
        return dataclasses.replace(self, remarks=(*self.remarks, *remarks))

    def described(self) -> str:
        loops = sum(one == other for one, other in self.pairs)
        arcs = len({pair for pair in self.arcs() if pair[0] != pair[1]})
        check_edge_count(arcs)
        edges = (
            counted(arcs, "one-way edge")
            if self.is_directed
            else counted(arcs // 2, "two-way edge")
        )
        remarks = [*self.remarks, *[f"ignored {counted(loops, 'self-loop')}"] * (loops > 0)]
        return "; ".join(
            [
                f"{self.form}, with {counted(len(self.labels), 'node')} and {edges}",
                *(remarks or ["nothing ignored"]),
                f"seat 0 is node {shown(self.labels[0])}",
            ]
        )

    def report(self, source: Any) -> str:
        """Log the reading, as a warning if the user may expect something else."""
        reading = self.described()
        level = logging.WARNING if self.remarks or self.is_renumbered else logging.INFO
        logging.getLogger("cmas_env").log(level, f"{source}: {reading}.", extra={"can_wait": True})
        return reading

    def to_networkx(self, name: str, reading: str) -> "networkx.Graph[int]":
        import networkx

        graph = (networkx.DiGraph if self.is_directed else networkx.Graph)(
            name=name, reading=reading
        )
        graph.add_nodes_from((seat, {"label": label}) for seat, label in enumerate(self.labels))
        graph.add_edges_from(pair for pair in self.pairs if pair[0] != pair[1])
        return graph


def seated_graph(graph: Any, form: str = "a graph", remarks: Iterable[str] = ()) -> SeatedGraph:
    edges = graph.edges(data="weight", default=1)
    return SeatedGraph.of(form, list(graph.nodes), edges, graph.is_directed(), remarks)


def check_node_count(count: int) -> None:
    if count == 0:
        raise InputError("the network has no nodes")
    if count > MOST_NODES:
        raise InputError(
            f"the network has {count:,} nodes, but the limit is {MOST_NODES:,}; {TAKE_A_PART}"
        )


def check_edge_count(count: int) -> None:
    if count > MOST_EDGES:
        raise InputError(
            f"a network has at most {MOST_EDGES:,} edges, counting each direction; {TAKE_A_PART}"
        )


def _weight(given: Any) -> float:
    """A graph's weight can be anything. One that is no number is ignored as the others are."""
    try:
        return float(given)
    except (TypeError, ValueError, OverflowError):
        return float("nan")
