"""Who hears whom. docs/teams.md lists the forms that users may give."""

import functools
import logging
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import InputError, shown, unknown
from ..labels import by_labels, say
from .edge_lists import read_edges

MOST_EDGES = 1_000_000  # ordered pairs of seats; a club or a full network counts its seats
_NAMES = ("full", "line", "ring", "star", "clubs:4")


@dataclass(frozen=True)
class Hearing:
    """Seats that hear the same seats form a group, which has one public memory."""

    groups: tuple[tuple[int, ...], ...] = field(repr=False)  # the seats that each one hears
    group_of: tuple[int, ...] = field(repr=False)  # by seat
    name: str = field(compare=False)

    @property
    def is_full(self) -> bool:
        return len(self.groups) == 1

    @property
    def has_like_seats(self) -> bool:
        """As in a ring or in equal clubs. Other symmetries are not looked for."""
        seats = range(len(self.group_of))
        if sum(map(len, self.groups)) == len(seats) and all(
            self.group_of[seat] == index
            for index, group in enumerate(self.groups)
            for seat in group
        ):
            return len(set(map(len, self.groups))) == 1
        around = set(self.heard_by(0))
        return all(
            {(other - seat) % len(seats) for other in self.heard_by(seat)} == around
            for seat in seats
        )

    def others(self, seat: int) -> list[int]:
        """All other seats, from the next one up and round again."""
        return [*range(seat + 1, len(self.group_of)), *range(seat)]

    def heard_by(self, seat: int) -> tuple[int, ...]:
        return self.groups[self.group_of[seat]]


def as_network(source: Any, agents: int) -> Hearing:
    if isinstance(source, Hearing):
        _check_size("network", len(source.group_of), agents)
        return source
    if isinstance(source, str | os.PathLike):
        return _named(source, agents)
    if hasattr(source, "is_directed") and hasattr(source, "edges"):
        return _of_graph(source, agents)
    return _of_matrix(source, agents)


@functools.lru_cache(maxsize=8)
def clubs(size: int, agents: int) -> Hearing:
    groups = tuple(tuple(range(at, min(at + size, agents))) for at in range(0, agents, size))
    return Hearing(groups, tuple(seat // size for seat in range(agents)), f"clubs:{size}")


def _named(source: "str | os.PathLike[str]", agents: int) -> Hearing:
    name = source.strip().lower() if isinstance(source, str) else ""
    line = [(seat, seat + 1) for seat in range(agents - 1)]
    shapes = {
        "line": line,
        "ring": [*line, (agents - 1, 0)],
        "star": [(0, seat) for seat in range(agents)],
    }
    if name == "full":
        return clubs(agents, agents)
    if name in shapes:
        return _of_pairs(_both_ways(shapes[name]), agents, name)
    if match := re.fullmatch(r"clubs(?::(.*))?", name):
        if not re.fullmatch(r"\s*0*[1-9][0-9]{0,8}", match[1] or ""):
            raise InputError(f"clubs need a size of at least 1, as in clubs:4, not {shown(source)}")
        return clubs(int(match[1]), agents)
    if isinstance(source, str) and not re.search(r"[./\\]", name) and not os.path.isfile(source):
        raise unknown("network", source, _NAMES)
    edges = read_edges(source, agents, MOST_EDGES // 2)
    if missing := set(range(agents)).difference(*edges):
        logging.getLogger("cmas_env").warning(
            f"{source} gives no edge to {len(missing):,} of the seats 0 to {agents - 1}, "
            f"such as seat {min(missing)}."
        )
    return _of_pairs(_both_ways(edges), agents, os.path.basename(source))


def _of_graph(graph: Any, agents: int) -> Hearing:
    for node in graph.nodes:
        if not isinstance(node, int | np.integer) or not 0 <= node < agents:
            raise InputError(
                f"the graph has the node {shown(node)}, but with {agents} agents its nodes are the "
                f"whole numbers 0 to {agents - 1}"
            )
    _check_size("graph", len(graph.nodes), agents)
    weighted = list(graph.edges(data="weight", default=1))
    edges = [(int(speaker), int(listener)) for speaker, listener, weight in weighted if weight != 0]
    zeros = len(weighted) - len(edges)
    remarks = [f"left out {zeros:,} edges of weight 0"] if zeros else []
    if any(weight not in (0, 1) for *_, weight in weighted):
        remarks.append("ignored the weights, so that all edges count alike")
    if remarks:
        say(f"network: {'; '.join(remarks)}.")
    return _of_pairs(edges if graph.is_directed() else _both_ways(edges), agents, "graph")


def _of_matrix(source: Any, agents: int) -> Hearing:
    source = by_labels(source, "network", range(agents), range(agents))
    try:
        matrix = np.asarray(source.toarray() if hasattr(source, "toarray") else source)
    except (TypeError, ValueError):
        matrix = np.asarray(None)
    if matrix.dtype.kind not in "biuf" or matrix.ndim != 2:
        raise InputError(
            "a network is a name such as 'ring', a square array of 0 and 1, a NetworkX graph or "
            f"the path of a list of edges, not {shown(source)}"
        )
    if matrix.shape != (agents, agents):
        raise InputError(
            f"with {agents} agents, a network's array has shape {(agents, agents)}, "
            f"not {matrix.shape}"
        )
    if (is_odd := (matrix != 0) & (matrix != 1)).any():
        row, column = np.argwhere(is_odd)[0]
        raise InputError(f"network[{row}][{column}] is {matrix[row, column]}, not 0 or 1")
    hears = matrix.T.astype(bool, order="C")
    np.fill_diagonal(hears, True)
    if hears.all():
        return clubs(agents, agents)
    _check_edges(int(np.count_nonzero(hears)) - agents)
    return _of_pairs(((u, v) for v, u in np.argwhere(hears).tolist()), agents, "matrix")


def _both_ways(edges: Iterable[tuple[int, int]]) -> Iterable[tuple[int, int]]:
    return (pair for one, other in edges for pair in ((one, other), (other, one)))


def _of_pairs(pairs: Iterable[tuple[int, int]], agents: int, name: str) -> Hearing:
    """In each pair the second seat hears the first."""
    heard, count = [{seat} for seat in range(agents)], 0
    for speaker, listener in pairs:
        count += speaker not in heard[listener]
        _check_edges(count)
        heard[listener].add(speaker)
    groups: dict[tuple[int, ...], int] = {}
    group_of = tuple(groups.setdefault(tuple(sorted(each)), len(groups)) for each in heard)
    return Hearing(tuple(groups), group_of, name)


def _check_size(what: str, size: int, agents: int) -> None:
    if size != agents:
        raise InputError(f"the {what} has {size:,} nodes, but there are {agents:,} agents")


def _check_edges(count: int) -> None:
    if count > MOST_EDGES:
        raise InputError(f"a network has at most {MOST_EDGES:,} edges, counting each direction")
