"""Where seats, ties and words go in the picture of one step. As on the page, y runs downwards."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...rules import Rules
from ..ground.lattice import Floats
from .shapes import NO_SHAPE, arrow, boxes, line
from .ties import TieKind, Ties, links_of, possible_ties

SIZE = (480, 440)
DISC = 13  # the radius of a seat in the ring
_MOST_IN_RING, _MOST_LINKS_IN_RING = 16, 66  # more lines than those of 12 seats are a tangle
_MOST_NAMED = 40
_KEY_Y, _KEY_TEXT, _KEY_SAMPLE = 428, 12, 26


class Label(NamedTuple):
    text: str
    x: float
    y: float
    size: float
    anchor: str  # "start", "middle" or "end"
    seat: int | None = None


class Layout(ABC):
    """Ties differ in shape as well as in colour."""

    discs: Floats = np.empty((0, 2))  # by seat, if seats are drawn

    def __init__(self, rules: Rules) -> None:
        self.links, self._has_network = links_of(rules), rules.network is not None
        entries: list[tuple[TieKind | None, str]] = [
            (tie, tie.words) for tie in possible_ties(rules)
        ]
        entries += [(None, "link")] * self._has_network
        widths = [_KEY_SAMPLE + 26 + 0.49 * _KEY_TEXT * len(words) for _, words in entries]
        lefts = np.cumsum([(SIZE[0] - sum(widths)) / 2 + 8, *widths]).tolist()
        self._key = {tie: (words, x) for (tie, words), x in zip(entries, lefts, strict=False)}

    def shapes(self, ties: Ties, tie: TieKind) -> Floats:
        """The shapes of one kind of tie, with its sample in the key."""
        return np.vstack([self.between(np.argwhere(ties == tie), tie), self.sample(tie)])

    def backdrop(self) -> Floats:
        """Where ties could be."""
        return np.vstack([self.between(np.argwhere(self.links), None), self.sample(None)])

    def sample(self, tie: TieKind | None) -> Floats:
        return self._sample(tie, self._key[tie][1]) if tie in self._key else NO_SHAPE

    def labels(self, names: Sequence[str]) -> list[Label]:
        key = [
            Label(words, x + _KEY_SAMPLE + 5, _KEY_Y, _KEY_TEXT, "start")
            for words, x in self._key.values()
        ]
        return [*self._labels(names), *key]

    @abstractmethod
    def between(self, pairs: NDArray[np.intp], tie: TieKind | None) -> Floats:
        """The shapes of the ties from each teller to its hearer, or for None of their links."""

    @abstractmethod
    def _sample(self, tie: TieKind | None, left: float) -> Floats: ...

    @abstractmethod
    def _labels(self, names: Sequence[str]) -> list[Label]: ...


class RingLayout(Layout):
    """The seats stand clockwise on a circle, with lines between them."""

    def __init__(self, rules: Rules) -> None:
        super().__init__(rules)
        angles = 2 * np.pi * np.arange(rules.agents) / rules.agents
        self._outwards = np.column_stack([np.sin(angles), -np.cos(angles)])
        self.discs = self._outwards * (140, 164) + (SIZE[0] / 2, 208)

    def between(self, pairs: NDArray[np.intp], tie: TieKind | None) -> Floats:
        shapes = [NO_SHAPE]
        for teller, hearer in pairs:
            start, end = self.discs[teller], self.discs[hearer]
            if tie in (TieKind.ONE_WAY, TieKind.STOPPED):
                along = (end - start) / np.hypot(*(end - start))
                aside = 3 * along[::-1] * (-1, 1)  # an offer may run against a report
                ends = start + DISC * along + aside, end - (DISC + 5) * along + aside
                shapes.append(self._stroke(*ends, tie))
            elif teller < hearer and (tie or self._has_network):
                shapes.append(self._stroke(start, end, tie))
        return np.vstack(shapes)

    def _stroke(self, start: Floats, end: Floats, tie: TieKind | None) -> Floats:
        if tie in (TieKind.ONE_WAY, TieKind.STOPPED):
            width, head = (2, 12) if tie == TieKind.ONE_WAY else (1.4, 9)
            return arrow(start, end, width, head, is_dashed=tie == TieKind.STOPPED)
        return line(start, end, (4.5 if len(self.discs) <= 8 else 3) if tie else 2)

    def _sample(self, tie: TieKind | None, left: float) -> Floats:
        return self._stroke(np.array([left, _KEY_Y]), np.array([left + _KEY_SAMPLE, _KEY_Y]), tie)

    def _labels(self, names: Sequence[str]) -> list[Label]:
        spots = self.discs + (DISC + 5, DISC + 11) * self._outwards
        sides = np.sign(self._outwards[:, 0].round(2)).astype(int).tolist()
        return [
            Label(names[seat], x, y, 13, ("middle", "start", "end")[sides[seat]], seat)
            for seat, (x, y) in enumerate(spots.tolist())
        ]


class GridLayout(Layout):
    """A row for each seat that tells, and a column for each seat that is told."""

    def __init__(self, rules: Rules) -> None:
        super().__init__(rules)
        self.pitch = 372 / rules.agents
        self.corner = (100.0 if rules.agents <= _MOST_NAMED else 66.0, 36.0)

    def between(self, pairs: NDArray[np.intp], tie: TieKind | None) -> Floats:
        corners = self.corner + self.pitch * pairs[:, ::-1]
        return np.asarray(corners[:, None] + self.pitch * _cell(tie, self.pitch))

    def _sample(self, tie: TieKind | None, left: float) -> Floats:
        return np.asarray((left + _KEY_SAMPLE - 13, _KEY_Y - 6.5) + 13 * _cell(tie, 13))

    def _labels(self, names: Sequence[str]) -> list[Label]:
        (left, top), seats = self.corner, range(len(names))
        middles = [self.pitch * (seat + 0.5) for seat in seats]
        numbered = seats[:: next(gap for gap in (1, 2, 4, 8) if gap * self.pitch > 17)]
        if len(names) <= _MOST_NAMED:
            rows, size = {seat: f"{names[seat]} {seat}" for seat in seats}, min(self.pitch - 1, 11)
        else:
            rows, size = {seat: str(seat) for seat in numbered}, 10
        return [
            Label("The seat in a row tells the seat in a column.", left + 186, 10, 12, "middle"),
            *(Label(str(seat), left + middles[seat], top - 8, 10, "middle") for seat in numbered),
            *(Label(rows[seat], left - 4, top + middles[seat], size, "end", seat) for seat in rows),
        ]


def layout_of(rules: Rules) -> Layout:
    is_sparse = links_of(rules).sum() <= 2 * _MOST_LINKS_IN_RING
    return RingLayout(rules) if rules.agents <= _MOST_IN_RING and is_sparse else GridLayout(rules)


def _cell(tie: TieKind | None, pitch: float) -> Floats:
    """A square, a triangle or a dash, in a cell of size 1."""
    low = 0.06 if pitch > 6 else 0  # gaps between tiny cells would only shimmer
    high = 1 - low
    if tie == TieKind.ONE_WAY:
        return np.array([[(low, low), (high, 0.5), (high, 0.5), (low, high)]])
    return boxes(0.2, 0.36, 0.8, 0.64) if tie == TieKind.STOPPED else boxes(low, low, high, high)
