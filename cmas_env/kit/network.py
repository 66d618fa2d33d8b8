"""Who hears whom. docs/networks.md lists the forms that users may give."""

import functools
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import InputError, shown, unknown
from ..labels import as_matrix, by_labels, is_labelled
from ..readers.networks import (
    SeatedGraph,
    check_edge_count,
    read_edge_table,
    read_for_seats,
    seated_graph,
)

_NAMES = ("full", "line", "ring", "star", "clubs:4")


@dataclass(frozen=True)
class SeatNetwork:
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


def as_network(source: Any, agents: int, may_resize: bool = False) -> SeatNetwork:
    """With `may_resize`, a file, a graph or an array that has its own size overrules `agents`."""
    if isinstance(source, SeatNetwork):
        _check_size("network", len(source.group_of), agents, may_resize)
        return source
    if isinstance(source, str | os.PathLike):
        return _named(source, agents, may_resize)
    if hasattr(source, "is_directed") and hasattr(source, "edges"):
        seated = seated_graph(source)
        _check_size("graph", len(seated.labels), agents, may_resize)
        if seated.remarks or seated.is_renumbered:
            seated.report("network")
        return _of_seated(seated, "graph")
    if edges := read_edge_table(source, agents, may_resize):
        _check_size("network's table", len(edges.labels), agents, may_resize)
        edges.report("network")
        return _of_seated(edges, "table")
    return _of_matrix(source, agents, may_resize)


@functools.lru_cache(maxsize=8)
def clubs(size: int, agents: int) -> SeatNetwork:
    groups = tuple(tuple(range(at, min(at + size, agents))) for at in range(0, agents, size))
    return SeatNetwork(groups, tuple(seat // size for seat in range(agents)), f"clubs:{size}")


def _named(source: "str | os.PathLike[str]", agents: int, may_resize: bool) -> SeatNetwork:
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
    seated = read_for_seats(source, agents, may_resize)
    _check_size(f"network in {source}", len(seated.labels), agents, may_resize)
    seated.report(source)
    return _of_seated(seated, os.path.basename(source))


def _of_seated(seated: SeatedGraph, name: str) -> SeatNetwork:
    return _of_pairs(seated.arcs(), len(seated.labels), name)


def _of_matrix(source: Any, agents: int, may_resize: bool) -> SeatNetwork:
    seats = range(len(source) if may_resize and is_labelled(source) else agents)
    source = by_labels(source, "network", seats, seats)
    if (matrix := as_matrix(source)) is None:
        raise InputError(
            "a network is a name such as 'ring', a square array of 0 and 1, a NetworkX graph or "
            f"the path of a file, not {shown(source)}"
        )
    if may_resize and matrix.shape[0] == matrix.shape[1] > 0:
        agents = len(matrix)
    if matrix.shape != (agents, agents):
        mend = "; networkx.Graph(pairs) makes a graph of edges" * (matrix.shape[1] == 2)
        raise InputError(
            f"with {agents} agents, a network's array has shape {(agents, agents)}, "
            f"not {matrix.shape}{mend}"
        )
    if (is_odd := (matrix != 0) & (matrix != 1)).any():
        row, column = np.argwhere(is_odd)[0]
        raise InputError(
            f"network[{row}][{column}] is {matrix[row, column]}, not 0 or 1; to ignore weights, "
            "pass network > 0"
        )
    hears = matrix.T.astype(bool, order="C")
    np.fill_diagonal(hears, True)
    if hears.all():
        return clubs(agents, agents)
    check_edge_count(int(np.count_nonzero(hears)) - agents)
    return _of_pairs(((u, v) for v, u in np.argwhere(hears).tolist()), agents, "matrix")


def _both_ways(edges: Iterable[tuple[int, int]]) -> Iterable[tuple[int, int]]:
    return (pair for one, other in edges for pair in ((one, other), (other, one)))


def _of_pairs(pairs: Iterable[tuple[int, int]], agents: int, name: str) -> SeatNetwork:
    """In each pair the second seat hears the first."""
    heard, count = [{seat} for seat in range(agents)], 0
    for speaker, listener in pairs:
        count += speaker not in heard[listener]
        check_edge_count(count)
        heard[listener].add(speaker)
    groups: dict[tuple[int, ...], int] = {}
    group_of = tuple(groups.setdefault(tuple(sorted(each)), len(groups)) for each in heard)
    return SeatNetwork(tuple(groups), group_of, name)


def _check_size(what: str, size: int, agents: int, may_resize: bool) -> None:
    if size != agents and not may_resize:
        raise InputError(
            f"the {what} has {size:,} nodes, but there are {agents:,} agents; "
            f"set agents to {size}, or leave it out"
        )
