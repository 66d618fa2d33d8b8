"""From a file to a network: which reader takes it, and what `network=` makes of a path."""

import contextlib
import dataclasses
import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ...aliases import FilePath
from ...errors import InputError, flag, shown
from ...labels import as_matrix, is_labelled
from ..matrices import SquareTable, find_matrix
from ..tables import TextRow, split_rows, text_in
from . import libraries
from .edge_columns import has_named_ends
from .edge_lists import konect_kind, read_edges, read_neighbours, says_directed
from .pajek import read_pajek
from .seat_lists import read_seats
from .seated import MOST_EDGES, TAKE_A_PART, SeatedGraph, check_edge_count

if TYPE_CHECKING:
    import networkx

_HEAD = 20_000  # characters, in which a format shows itself
_MOST_LINES = 2 * MOST_EDGES + 1000  # an empty line may follow each edge
_READERS: dict[str, Callable[[str], SeatedGraph]] = {
    r"<graphml\b": libraries.read_graphml,
    r"<gexf\b": libraries.read_gexf,
    r"^[ \t]*graph\s*\[": libraries.read_gml,
    r"\A\s*%+ ?MatrixMarket": libraries.read_matrix_market,
    r"^[ \t]*\*vertices\b": read_pajek,
}
# Formats that are not read: what each is called, and how to convert it.
_UNREAD_BY_START = {
    r"\s*dl\b[\s,]*(n[rcm]?\b|format)": (
        "UCINET's DL format",
        "export it from UCINET as a Pajek file, or keep only the matrix or the edges below DATA:",
    ),
    r"\s*\*node (data|properties)": ("NetDraw's VNA format", "save it from NetDraw as Pajek"),
    r'(\s*(//|#).*\n)*\s*(strict\s+)?(di)?graph\b[\s\w"]*\{': (
        "Graphviz's DOT format",
        "install pydot, and pass networkx.nx_pydot.read_dot(path) as network=",
    ),
    r'\s*(\[\s*)?\{\s*"': (
        "JSON",
        "build a graph from it, as with networkx.node_link_graph, and pass that as network=",
    ),
    r"\s*nodedef>": ("the GDF format", "open it in Gephi, and export it as GraphML"),
    r"\s*\(tlp\b": ("Tulip's format", "open it in Gephi, and export it as GraphML"),
    r"\s*LEDA\.GRAPH": ("LEDA's format", "pass networkx.read_leda(path) as network="),
    r"\s*<[?!\w]": ("XML, but neither GraphML nor GEXF", "export it as one of those, or as CSV"),
}
_UNREAD_BY_SUFFIX = {
    ".g6": ("the graph6 format", "pass networkx.read_graph6(path) as network="),
    ".s6": ("the sparse6 format", "pass networkx.read_sparse6(path) as network="),
    ".sif": ("Cytoscape's SIF format", "export it from Cytoscape as GraphML"),
}


def load_network(path: FilePath, *, directed: bool | None = None) -> "networkx.Graph[int]":
    """Read a file that says who hears whom into a NetworkX graph, which the rule `network` takes.

    Args:
        path: A list of edges or of neighbours, an adjacency matrix, or a GraphML, GML, GEXF, Pajek
            or Matrix Market file. It may have up to 32 MB, 10,000 nodes and a million edges,
            counting each direction. An edge of weight 0 is no edge, and other weights are ignored.
        directed: True takes each listed edge one way only, and False takes it both ways. By default
            the file decides.

    Returns:
        A graph whose nodes are the seats 0, 1, 2 and so on. `graph.nodes[seat]["label"]` is what
        the file calls a seat. `graph.graph["reading"]` says how the file was understood, and is
        also logged. A directed network gives a `DiGraph`, in which v hears u along an edge from u
        to v.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"load_network takes the path of a file, not {shown(path)}")
    text = text_in(path)
    with _naming(path):
        seated = _read(text, path)
        if directed is not None:
            seated = dataclasses.replace(seated, is_directed=flag("directed", directed))
        return seated.to_networkx(Path(path).name, seated.report(path))


def read_for_seats(path: FilePath, agents: int, may_resize: bool) -> SeatedGraph:
    """A list of seats' numbers is taken at its word, and any other file as `load_network` does."""
    return _for_seats(text_in(path), path, agents, may_resize)


def read_edge_table(table: Any, agents: int, may_resize: bool) -> SeatedGraph | None:
    """A pandas table of edges, read as its CSV file would be. None for anything else."""
    if not is_labelled(table) or table.ndim != 2:
        return None
    has_index = any(table.index.names)  # as after a groupby; other indexes only number the edges
    names = [*table.index.names] * has_index + [*table.columns]
    has_header = not all(isinstance(name, int) for name in names)
    rows, columns = (set(map(str, axis)) for axis in table.axes)
    has_own_labels = table.index.dtype.kind not in "iu"
    if (has_own_labels and columns and columns <= rows) or (has_header and rows <= columns):
        return None  # a matrix, perhaps with totals
    is_square = (
        len(table) == len(table.columns) and as_matrix(table.to_numpy().tolist()) is not None
    )
    if not has_named_ends([TextRow(1, list(map(str, names)))]) and (is_square or len(names) > 3):
        return None
    check_edge_count(len(table))
    text = table.to_csv(index=has_index, header=has_header, lineterminator="\n")
    return _for_seats(text, "the network's table", agents, may_resize)


def _for_seats(text: str, path: FilePath, agents: int, may_resize: bool) -> SeatedGraph:
    with _naming(path):
        listed = None if _reader_of(text) else read_seats(text, agents)
        if listed is None:
            return _read(text, path)
        seated = _corrected(listed, text, path, may_resize)
    if len(seated.labels) == agents and not seated.zeros and seated.form != "a matrix":
        seated = _noting_lonely_seats(seated)
    return seated


def _corrected(listed: SeatedGraph, text: str, path: FilePath, may_resize: bool) -> SeatedGraph:
    """One-way edges, pairs that are not tied, and a tiny matrix all look like a list of seats."""
    if not (says_directed(text) or listed.remarks or len(listed.pairs) <= 4):
        return listed
    try:
        seated = _read(text, path)
    except InputError:
        return dataclasses.replace(listed, is_directed=says_directed(text))
    fits = may_resize or len(seated.labels) == len(listed.labels)
    if seated.form == "a matrix":
        return seated if fits else listed
    if not (seated.is_directed or seated.zeros):
        return listed
    if fits or not set(seated.labels) <= set(listed.labels):
        return seated
    pairs = [(seated.labels[one], seated.labels[other]) for one, other in seated.pairs]
    return dataclasses.replace(seated, labels=listed.labels, pairs=pairs, zeros=0)


def _noting_lonely_seats(seated: SeatedGraph) -> SeatedGraph:
    lonely = set(range(len(seated.labels))).difference(*seated.pairs)
    if not lonely:
        return seated
    return seated.noting(
        f"it gives no edge to {len(lonely):,} of the seats 0 to {len(seated.labels) - 1}, such as "
        f"seat {min(lonely)} (to seat only the file's own nodes, pass cmas_env.load_network(path) "
        "as network=, or give their number as agents)"
    )


def _reader_of(text: str) -> Callable[[str], SeatedGraph] | None:
    flags = re.IGNORECASE | re.MULTILINE
    found = (each for mark, each in _READERS.items() if re.search(mark, text[:_HEAD], flags))
    return next(found, None)


def _read(text: str, path: FilePath) -> SeatedGraph:
    if reader := _reader_of(text):
        return reader(text)
    suffix = Path(path).suffix.lower()
    _check_format(text, suffix)
    rows, is_adjacency = split_rows(text), suffix == ".adjlist"
    if is_adjacency or not (konect_kind(text) or has_named_ends(rows.rows)):
        if not is_adjacency and (matrix := find_matrix(rows.rows)):
            return _of_matrix(matrix)
        if seated := read_neighbours(text, rows, is_adjacency):
            return seated
    return read_edges(text, rows)


def _of_matrix(table: SquareTable) -> SeatedGraph:
    values, labels = table.values, table.labels or list(range(len(table.values)))
    is_tied = values != 0
    check_edge_count(int(np.count_nonzero(is_tied)) - len(values))
    edges = ((labels[u], labels[v], values[u, v]) for u, v in np.argwhere(is_tied).tolist())
    return SeatedGraph.of(
        "a matrix", labels, edges, bool((is_tied != is_tied.T).any()), table.remarks
    )


def _check_format(text: str, suffix: str) -> None:
    found = (
        each
        for start, each in _UNREAD_BY_START.items()
        if re.match(start, text[:2000], re.IGNORECASE)
    )
    if known := next(found, _UNREAD_BY_SUFFIX.get(suffix)):
        raise InputError(f"it is in {known[0]}, which is not read; {known[1]}")
    if text.count("\n") > _MOST_LINES:
        raise InputError(f"it has more lines than the limit of {MOST_EDGES:,} edges; {TAKE_A_PART}")


@contextlib.contextmanager
def _naming(path: FilePath) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
