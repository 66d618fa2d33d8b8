"""Where points lie on the sphere: Appendix A of the paper.

A *place* is (x, y) on a flat chart around the focus: its length is the angle from the focus,
π · distance / n, and its direction is the longitude.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Points = NDArray[np.uint64]
Floats = NDArray[np.floating[Any]]

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_FADING = 0.8  # of a point's say in the order of bits, with each move along the route


def bits_of(points: ArrayLike, n: int) -> NDArray[np.int8]:
    """(…, n): bit i of each point at index i."""
    shifted = np.asarray(points, np.uint64)[..., None] >> np.arange(n, dtype=np.uint64)
    return (shifted & np.uint64(1)).astype(np.int8)


@dataclass(frozen=True)
class Lattice:
    """`order` lists the bits as they follow each other round the sphere. The paper's is 0, 1, …"""

    focus: int
    order: tuple[int, ...]

    @classmethod
    def around(cls, focus: int, n: int) -> "Lattice":
        return cls(focus, tuple(range(n)))

    @classmethod
    def along(cls, focus: int, n: int, behind: Points, ahead: Points) -> "Lattice":
        """The lattice on which a route runs from left to right. Its halves start at the focus.

        Bits that lead back gather on the left, and those that lead on gather on the right. Each
        bit keeps to its side of the route, so that the ground changes little from move to move.
        """

        def pull(points: Points) -> Floats:
            return _FADING ** np.arange(len(points)) @ bits_of(points ^ np.uint64(focus), n)

        leftward, half = pull(behind) - pull(ahead), n // 2
        far_side = np.argsort(leftward[:half], kind="stable")
        near_side = np.argsort(-leftward[half:], kind="stable") + half
        return cls(focus, (*far_side.tolist(), *near_side.tolist()))

    @property
    def n(self) -> int:
        return len(self.order)

    @cached_property
    def nodes(self) -> Points:
        """(n + 1, n): node j of ring d flips d bits from the j-th on. A pole fills its row."""
        flips = np.uint64(1) << np.array(self.order, np.uint64)
        masks = np.bitwise_or.accumulate(flips[_runs(self.n)], axis=0)
        return np.asarray(np.vstack([np.zeros(self.n, np.uint64), masks]) ^ np.uint64(self.focus))

    def locate(self, points: ArrayLike) -> tuple[NDArray[np.int64], Floats]:
        """Each point's ring, and its position on it: j at node j, and between nodes in a cell."""
        masks = np.asarray(points, np.uint64) ^ np.uint64(self.focus)
        flipped = bits_of(masks, self.n)[:, self.order]
        rings = flipped.sum(axis=1, dtype=np.int64)
        before = np.cumsum(np.hstack([np.zeros((len(masks), 1), int), *[flipped] * 3]), axis=1)

        def shared(shift: int, longer: int) -> NDArray[np.int64]:
            """(points, j): the flips that a point shares with node j + shift, `longer` rings on."""
            first = np.arange(self.n) + shift
            last = first + np.maximum(rings[:, None] + longer, 0)
            return np.asarray(np.take_along_axis(before, last, 1) - before[:, first])

        beside = shared(0, 0)
        is_node = beside == rings[:, None]
        # A cell's corners are fixed in size, so the nearest are those that share the most flips.
        closeness = beside + shared(1, 0) + shared(1, -1) + shared(0, 1)
        # The paper leaves ties, and the spot within a cell, open. A hash spreads points over them.
        scrambled = masks * _GOLDEN
        scrambled = (scrambled ^ scrambled >> np.uint64(29)) * _GOLDEN
        tie_break = (scrambled[:, None] * (2 * np.arange(self.n, dtype=np.uint64) + 1)) / 2.0**65
        in_cell = (closeness + tie_break).argmax(axis=1) + 0.15 + 0.7 * (scrambled / 2.0**64)
        return rings, np.where(is_node.any(axis=1), is_node.argmax(axis=1), in_cell)

    def places(self, points: ArrayLike) -> Floats:
        """(points, 2)."""
        return place_of(*self.locate(points), self.n)


def place_of(ring: ArrayLike, position: ArrayLike, n: int) -> Floats:
    """A node lies at the longitude of the middle of the bits that it flips."""
    ring = np.asarray(ring)
    longitude = 2 * np.pi * (np.asarray(position) + ring / 2) / n
    return np.asarray(
        np.stack([np.cos(longitude), np.sin(longitude)], -1) * (np.pi * ring / n)[..., None]
    )


def edges(n: int) -> NDArray[np.int64]:
    """(edges, 2 ends, 2): ring and position. A position counts on past either end of its ring."""
    ring, position = np.divmod(np.arange(n * n), n)
    upper = np.stack([ring, position], -1)
    flips_next = np.stack([upper, upper + np.array([1, 0])], 1)
    flips_previous = np.stack([upper, upper + np.array([1, -1])], 1)
    return np.vstack([flips_next, flips_previous[(ring > 0) & (ring < n - 1)]])


def _runs(n: int) -> NDArray[np.int64]:
    return np.add.outer(np.arange(n), np.arange(n)) % n
