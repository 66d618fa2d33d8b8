"""Pajek's .net files. NetworkX's reader takes arcs and edges in one file for the same kind."""

import re

from ...errors import InputError, shown
from ..cells import label_in, weight_in
from ..tables import TextRow
from .seated import Edge, SeatedGraph, check_node_count

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SECTIONS = ("*vertices", "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def read_pajek(text: str) -> SeatedGraph:
    sections, remarks = _sections(text)
    (opening, vertices), *lists = sections
    count = label_in("".join(opening.cells[1:2]))
    if opening.cells[0].lower() != "*vertices" or not isinstance(count, int) or count < 0:
        raise opening.fault("expected *Vertices and their number")
    check_node_count(count)
    names = {_vertex(row, 0, count): row.cells[1] for row in vertices if len(row.cells) > 1}
    edges: list[Edge] = []
    both_ways: list[Edge] = []
    for heading, rows in lists:
        kind = heading.cells[0].lower()
        (both_ways if kind.startswith("*edges") else edges).extend(_edges(heading, rows, count))
    if sum(len(heading.cells) > 1 and bool(rows) for heading, rows in lists) > 1:
        remarks.append("joined its several relations")
    is_directed = bool(edges)
    edges += both_ways + [(v, u, weight) for u, v, weight in both_ways if is_directed]
    seated = SeatedGraph.of("a Pajek file", range(1, count + 1), edges, is_directed, remarks)
    return seated.named([label_in(names.get(vertex, str(vertex))) for vertex in seated.labels])


def _sections(text: str) -> tuple[list[tuple[TextRow, list[TextRow]]], list[str]]:
    sections: list[tuple[TextRow, list[TextRow]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        row = TextRow(number, [quoted or bare for quoted, bare in _WORD.findall(line)])
        word = "".join(row.cells[:1]).lower()
        if sections and word.startswith("*") and word not in _SECTIONS[1:]:
            return sections, [f"ignored all from {shown(row.cells[0])} on line {number}"]
        if word in _SECTIONS:
            sections.append((row, []))
        elif sections and word and word[0] not in "%#":
            sections[-1][1].append(row)
    if not sections:
        raise InputError("expected a line with *Vertices and their number")
    return sections, []


def _edges(heading: TextRow, rows: list[TextRow], count: int) -> list[Edge]:
    kind = heading.cells[0].lower()
    if kind == "*matrix":
        if len(rows) != count or any(len(row.cells) != count for row in rows):
            raise heading.fault(f"expected {count} rows of {count} numbers below it")
        return [
            (speaker, at + 1, weight)
            for speaker, row in enumerate(rows, 1)
            for at in range(count)
            if (weight := _number(row, at))
        ]
    if kind.endswith("list"):
        return [
            (_vertex(row, 0, count), _vertex(row, at, count), 1)
            for row in rows
            for at in range(1, len(row.cells))
        ]
    # A colour or a label may stand in place of the weight.
    weights = (weight_in("".join(row.cells[2:3])) for row in rows)
    return [
        (_vertex(row, 0, count), _vertex(row, 1, count), 1 if weight is None else weight)
        for row, weight in zip(rows, weights, strict=True)
    ]


def _number(row: TextRow, at: int) -> float:
    if (number := weight_in(row.cells[at])) is None:
        raise row.fault(f"{shown(row.cells[at])} is no number")
    return number


def _vertex(row: TextRow, at: int, count: int) -> int:
    vertex = label_in("".join(row.cells[at : at + 1]))
    if not isinstance(vertex, int) or not 1 <= vertex <= count:
        raise row.fault(f"expected vertices' numbers from 1 to {count}")
    return vertex
