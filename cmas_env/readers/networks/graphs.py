"""From a NetworkX graph to seats, and back."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from .ties import Ties

if TYPE_CHECKING:
    import networkx


def ties_of_graph(graph: Any, form: str = "a graph", remarks: Iterable[str] = ()) -> Ties:
    edges = graph.edges(data="weight", default=1)
    return Ties.of(form, list(graph.nodes), edges, graph.is_directed(), remarks)


def graph_of(ties: Ties, name: str, reading: str) -> "networkx.Graph[int]":
    import networkx

    graph = (networkx.DiGraph if ties.is_directed else networkx.Graph)(name=name, reading=reading)
    graph.add_nodes_from((seat, {"label": label}) for seat, label in enumerate(ties.labels))
    graph.add_edges_from(pair for pair in ties.pairs if pair[0] != pair[1])
    return graph
