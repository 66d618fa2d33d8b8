"""Users' own networks, and the files that hold them."""

from .graphs import ties_of_graph
from .matrices import read_matrix
from .reading import load_network, read_for_seats
from .ties import Ties, check_edge_count

__all__ = [
    "Ties",
    "check_edge_count",
    "load_network",
    "read_for_seats",
    "read_matrix",
    "ties_of_graph",
]
