"""From a file to a network: which reader takes it, and what `network=` makes of a path."""

import contextlib
import dataclasses
import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ...aliases import FilePath
from ...errors import InputError, flag, shown
from . import libraries
from .edge_columns import has_named_ends
from .edge_lists import konect_kind, says_directed, ties_of_edges, ties_of_neighbours
from .graphs import graph_of
from .matrices import find_matrix, ties_of_matrix
from .pajek import ties_of_pajek
from .seat_lists import read_seats
from .text_rows import split_rows
from .ties import Ties
from .unread import check_format, text_in

if TYPE_CHECKING:
    import networkx

_HEAD = 20_000  # characters, in which a format shows itself
_READERS: dict[str, Callable[[str], Ties]] = {
    r"<graphml\b": libraries.ties_of_graphml,
    r"<gexf\b": libraries.ties_of_gexf,
    r"^[ \t]*graph\s*\[": libraries.ties_of_gml,
    r"\A\s*%+ ?MatrixMarket": libraries.ties_of_matrix_market,
    r"^[ \t]*\*vertices\b": ties_of_pajek,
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
        ties = _read(text, path)
        if directed is not None:
            ties = dataclasses.replace(ties, is_directed=flag("directed", directed))
        return graph_of(ties, Path(path).name, ties.report(path))


def read_for_seats(path: FilePath, agents: int, may_resize: bool) -> Ties:
    """A list of seats' numbers is taken at its word, and any other file as `load_network` does."""
    text = text_in(path)
    with _naming(path):
        listed = None if _reader_of(text) else read_seats(text, agents)
        if listed is None:
            return _read(text, path)
        ties = _corrected(listed, text, path, may_resize)
    if len(ties.labels) == agents and not ties.zeros and ties.form != "a matrix":
        ties = _noting_lonely_seats(ties)
    return ties


def _corrected(listed: Ties, text: str, path: FilePath, may_resize: bool) -> Ties:
    """One-way edges, pairs that are not tied, and a tiny matrix all look like a list of seats."""
    if not (says_directed(text) or listed.remarks or len(listed.pairs) <= 4):
        return listed
    try:
        ties = _read(text, path)
    except InputError:
        return dataclasses.replace(listed, is_directed=says_directed(text))
    fits = may_resize or len(ties.labels) == len(listed.labels)
    if ties.form == "a matrix":
        return ties if fits else listed
    if not (ties.is_directed or ties.zeros):
        return listed
    if fits or not set(ties.labels) <= set(listed.labels):
        return ties
    pairs = [(ties.labels[one], ties.labels[other]) for one, other in ties.pairs]
    return dataclasses.replace(ties, labels=listed.labels, pairs=pairs, zeros=0)


def _noting_lonely_seats(ties: Ties) -> Ties:
    lonely = set(range(len(ties.labels))).difference(*ties.pairs)
    if not lonely:
        return ties
    return ties.noting(
        f"it gives no edge to {len(lonely):,} of the seats 0 to {len(ties.labels) - 1}, such as "
        f"seat {min(lonely)} (to seat only the file's own nodes, pass cmas_env.load_network(path) "
        "as network=, or give their number as agents)"
    )


def _reader_of(text: str) -> Callable[[str], Ties] | None:
    flags = re.IGNORECASE | re.MULTILINE
    found = (each for mark, each in _READERS.items() if re.search(mark, text[:_HEAD], flags))
    return next(found, None)


def _read(text: str, path: FilePath) -> Ties:
    if reader := _reader_of(text):
        return reader(text)
    suffix = Path(path).suffix.lower()
    check_format(text, suffix)
    rows, is_adjacency = split_rows(text), suffix == ".adjlist"
    if is_adjacency or not (konect_kind(text) or has_named_ends(rows.rows)):
        if not is_adjacency and (matrix := find_matrix(rows.rows)):
            return ties_of_matrix(matrix)
        if ties := ties_of_neighbours(text, rows, is_adjacency):
            return ties
    return ties_of_edges(text, rows)


@contextlib.contextmanager
def _naming(path: FilePath) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
