"""A list of edges between nodes with any labels, or a list of each node's neighbours."""

import collections
import itertools
import re
from collections.abc import Iterable

from ...errors import InputError, shown
from ..cells import is_missing, is_number, is_total, label_in, weight_in
from ..tables import TextRow, TextRows, skipped
from .edge_columns import ADD_A_HEADER, EdgeColumns, cell_at, find_columns, is_title
from .seated import Edge, SeatedGraph

_HEAD = 5000  # characters, in which a comment or a title may say what the edges are
_DIRECTED = re.compile(
    r"""^[\s"]*[#%][\s#%]*(asym\b|directed\b(?!\W*(false|no|0|by)\b))"""
    r"|(?<!not )(?<!not a )(?<!non-)\bdirected (graph|network|edge)"
    r"|^\s*\w+\s*(->|→)\s*\w+[\s;,]*$",
    re.IGNORECASE | re.MULTILINE,
)
_KONECT = re.compile(r"\s*%\s*(sym|asym|bip)\b")


def says_directed(text: str) -> bool:
    return bool(_DIRECTED.search(text[:_HEAD]))


def konect_kind(text: str) -> str | None:
    match = _KONECT.match(text)
    return match[1] if match else None


def read_edges(text: str, rows: TextRows) -> SeatedGraph:
    if konect_kind(text) == "bip":
        raise InputError(
            "it is a bipartite network whose two sides are numbered alike; give each side names "
            "of its own, and delete the first line"
        )
    columns = find_columns(rows, konect_kind(text) is not None)
    body, counts, declared = _without_counts(columns)
    labels = _labels(body, columns.ends)
    nodes = list(dict.fromkeys(labels.values()))
    remarks = [*columns.remarks, *counts, *rows.remarks]
    if all(isinstance(node, int) for node in nodes):
        nodes = list(declared) or sorted(nodes)
    else:
        late = [row.line for row in rows.comments if row.line > body[0].line]
        remarks += [*skipped(late, "comments"), *_near_namesakes(nodes)]
    edges: list[Edge] = []
    kinds = [_direction(row, columns.direction) for row in body]
    is_directed = "directed" in kinds or ("undirected" not in kinds and says_directed(text))
    width = max(len(columns.header), max(columns.ends) + 2, *(len(row.cells) for row in body[:1]))
    for row, kind in zip(body, kinds, strict=True):
        if len(row.cells) > width or (columns.weight is None and _has_surplus(row, columns)):
            raise row.fault(
                "it has more cells than the other lines; put a name in quotes if it holds the "
                "separator, or end the file's name with .adjlist if it lists each node's neighbours"
            )
        one, other = (labels[row.cells[at]] for at in columns.ends)
        edges.append((one, other, _weight(row, columns)))
        if is_directed and kind == "undirected":
            edges.append((other, one, edges[-1][2]))
    return SeatedGraph.of("a list of edges", nodes, edges, is_directed, remarks)


def read_neighbours(text: str, rows: TextRows, is_expected: bool) -> SeatedGraph | None:
    """None unless every node has its own line, and the lines cannot all be edges."""
    body = rows.rows
    if body and is_number(body[-1].cells[0]):
        body = list(itertools.dropwhile(is_title, body))
    widths = {len(row.cells) for row in body}
    if not body or not (is_expected or (len(widths) > 1 and not widths <= {2, 3})):
        return None
    lists = [TextRow(line, [cells[0].removesuffix(":"), *cells[1:]]) for line, cells in body]
    heads = {row.cells[0] for row in lists}
    strays = [row for row in lists if not heads.issuperset(row.cells)]
    if not is_expected and (strays or len(heads) < len(lists)):
        return None
    labels = _labels([TextRow(line, [cell]) for line, cells in lists for cell in cells], (0,))
    nodes = list(dict.fromkeys([*(labels[row.cells[0]] for row in lists), *labels.values()]))
    if all(isinstance(node, int) for node in nodes):
        nodes.sort()
    elif strays:  # a title would pass for a node and its neighbours
        raise strays[0].fault("give each of these nodes a line of its own, or delete this line")
    edges = ((labels[cells[0]], labels[cell], 1) for _, cells in lists for cell in cells[1:])
    titles = skipped([row.line for row in rows.rows[: -len(body)]])
    return SeatedGraph.of("a list of neighbours", nodes, edges, says_directed(text), titles)


def _has_surplus(row: TextRow, columns: EdgeColumns) -> bool:
    return len(row.cells) > max(len(columns.header), 2) and (
        bool(columns.header) or len(row.cells) != len(columns.body[-1].cells)
    )


def _without_counts(columns: EdgeColumns) -> tuple[list[TextRow], list[str], range]:
    """A first line may give the numbers of nodes and of edges, and so say which nodes exist."""
    first, *rest = columns.body
    *sizes, edges = map(label_in, first.cells)
    is_count = len(sizes) == 1 or (len(sizes) == 2 and sizes[0] == sizes[1])
    if not columns.header and is_count and edges == len(rest) > 1 and isinstance(sizes[0], int):
        nodes = {label_in(cell) for row in rest for cell in row.cells[:2]}
        declared = range(0 not in nodes, sizes[0] + (0 not in nodes))
        if all(isinstance(node, int) and node in declared for node in nodes) and (
            len(declared) <= 2 * len(nodes)
        ):
            remark = (
                f"took line {first.line} for the numbers of nodes and edges (under a header "
                "source,target it would be an edge)"
            )
            return rest, [remark], declared
    return columns.body, [], range(0)


def _labels(body: list[TextRow], ends: tuple[int, ...]) -> dict[str, int | str]:
    """Each end's label, by its spelling. A slip among numbers must not become a node."""
    uses = collections.Counter(cell_at(row, at) for row in body for at in ends)
    is_numeric = 2 * sum(uses[cell] for cell in uses if is_number(cell)) >= uses.total()
    labels = {cell: label_in(cell) if is_numeric else cell for cell in uses}
    for cell, label in labels.items():
        if not cell:
            problem = "expected two nodes"
        elif is_missing(cell):
            problem = f"{shown(cell)} marks a missing value; name the node, or delete the line"
        elif is_numeric and not (isinstance(label, int) and label >= 0):
            problem = (
                f"{shown(cell)} is no whole number from 0, as the other nodes are; correct or "
                "delete the line, or start every node's name with a letter"
            )
        elif is_total(cell) and uses[cell] == 1 and cell == body[-1].cells[0]:
            problem = "this looks like a total; delete the line, or rename the node"
        else:
            continue
        raise next(row for row in body if cell in (cell_at(row, at) for at in ends)).fault(problem)
    return labels


def _near_namesakes(nodes: Iterable[int | str]) -> list[str]:
    first: dict[str, int | str] = {}
    for node in nodes:
        if (other := first.setdefault(" ".join(str(node).casefold().split()), node)) != node:
            return [f"took {shown(other)} and {shown(node)} for different nodes"]
    return []


def _direction(row: TextRow, at: int | None) -> str:
    kind = "" if at is None else cell_at(row, at).lower().replace("mutual", "undirected")
    if kind not in ("", "directed", "undirected"):
        raise row.fault(f"expected Directed or Undirected, not {shown(kind)}")
    return kind


def _weight(row: TextRow, columns: EdgeColumns) -> float:
    if columns.weight is None:
        return 1
    cell = cell_at(row, columns.weight)
    name = "".join(columns.header[columns.weight :][:1]).lower()
    if not cell and name in ("", "weight"):
        return 1
    if (weight := weight_in(cell)) is None:
        mend = "write 1 for an edge and 0 for none" if name else ADD_A_HEADER
        raise row.fault(f"the weight {shown(cell)} is no number; {mend}")
    return weight
