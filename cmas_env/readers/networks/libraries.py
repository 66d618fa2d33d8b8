"""The formats that NetworkX and SciPy read. Each is imported only when its format is met."""

import contextlib
import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from ...errors import InputError, shown
from ..cells import NUMBER, label_in
from .seated import SeatedGraph, check_edge_count, check_node_count, seated_graph

_NAMES = ("label", "name", "Label", "Name")
_GML_GRAPH = re.compile(r"^\s*graph\s*\[", re.MULTILINE)
_BOOKKEEPING = {"id", "key", "weight", "networkx_key", *_NAMES}


def read_graphml(text: str) -> SeatedGraph:
    import networkx

    if len(re.findall(r"<(?:\w+:)?graph[\s>]", re.sub(r"(?s)<!--.*?-->", "", text))) > 1:
        raise InputError("it holds several graphs, or nested ones; save each in a file of its own")
    with _reading("GraphML"):
        graph = networkx.read_graphml(_xml(text))
    default = graph.graph.get("edge_default", {}).get("weight", 1)
    for *_, attributes in graph.edges(data=True):
        attributes.setdefault("weight", default)
    return _named(graph, "a GraphML file")


def read_gexf(text: str) -> SeatedGraph:
    import networkx

    # Older releases of NetworkX know no version 1.3, whose nodes and edges are written alike.
    text = re.sub(r"http://(www\.)?gexf\.net/1\.[23](draft)?", "http://www.gexf.net/1.2draft", text)
    with _reading("GEXF"):
        return _named(networkx.read_gexf(_xml(text)), "a GEXF file")


def read_gml(text: str) -> SeatedGraph:
    import networkx

    if "multigraph" not in text:  # published files repeat edges without saying so
        text = _GML_GRAPH.sub(r"\g<0> multigraph 1 ", text, count=1)
    with _reading("GML"):
        graph = networkx.parse_gml(text, label="id")
    for *_, attributes in graph.edges(data=True):
        if "value" in attributes:
            attributes.setdefault("weight", attributes.pop("value"))
    return _named(graph, "a GML file")


def read_matrix_market(text: str) -> SeatedGraph:
    from scipy import io as scipy_io
    from scipy import sparse

    banner, *lines = (" ".join(line.split()) for line in text.strip().split("\n"))
    data = [line for line in lines if line and line[0] != "%"]
    content = "\n".join(["%%MatrixMarket" + banner.lower().partition("market")[2], *data, ""])
    with _reading("Matrix Market"):
        rows, columns, entries, layout, field, symmetry = scipy_io.mminfo(
            io.BytesIO(content.encode())
        )
    if rows != columns:
        raise InputError(
            f"its matrix has {rows:,} rows and {columns:,} columns; a network needs a square one"
        )
    check_node_count(rows)
    check_edge_count(entries - rows)
    # SciPy passes over whatever follows the numbers that it expects.
    form = " ".join(
        ["[0-9]+"] * 2 * (layout == "coordinate") + [NUMBER.pattern] * (field != "pattern")
    )
    if odd := next((line for line in data[1:] if not re.fullmatch(form, line)), None):
        raise InputError(f"{shown(odd)} is no entry of a real {layout} matrix of the kind {field}")
    with _reading("Matrix Market"):
        matrix = sparse.coo_matrix(scipy_io.mmread(io.BytesIO(content.encode())))
    edges = zip((matrix.row + 1).tolist(), (matrix.col + 1).tolist(), matrix.data, strict=True)
    return SeatedGraph.of("a Matrix Market file", range(1, rows + 1), edges, symmetry == "general")


@contextlib.contextmanager
def _reading(form: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file fails in many ways
        raise InputError(
            f"it cannot be read as {form} ({' '.join(str(error).split())[:200]}); correct that, "
            "or export its edges as CSV with the columns source and target"
        ) from None


def _xml(text: str) -> io.BytesIO:
    """The text is decoded already, so its declared encoding no longer holds."""
    return io.BytesIO(re.sub(r"^\s*<\?xml[^>]*\?>", "", text).encode(errors="replace"))


def _named(graph: Any, form: str) -> SeatedGraph:
    """Nodes are seated by their ids, and labelled with their names where all have one."""
    of_edges = {name for *_, attributes in graph.edges(data=True) for name in attributes}
    of_nodes = {name for _, attributes in graph.nodes(data=True) for name in attributes}
    ignored = sorted(map(str, (of_edges | of_nodes) - _BOOKKEEPING))
    remarks = [f"ignored the attributes {shown(ignored)}"] if ignored else []
    for name in _NAMES:
        labels = {node: label_in(str(each)) for node, each in graph.nodes(data=name, default="")}
        if "" not in labels.values() and len(set(labels.values())) == len(labels):
            break
    else:
        labels = {node: label_in(str(node)) for node in graph}
    seated = seated_graph(graph, form, remarks)
    return seated.named([labels[node] for node in seated.labels])
