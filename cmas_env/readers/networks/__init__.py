"""Users' own networks, and the files that hold them."""

from .reading import load_network, read_edge_table, read_for_seats
from .seated import SeatedGraph, check_edge_count, seated_graph

__all__ = [
    "SeatedGraph",
    "check_edge_count",
    "load_network",
    "read_edge_table",
    "read_for_seats",
    "seated_graph",
]
