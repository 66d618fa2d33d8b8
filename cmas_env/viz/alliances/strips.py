"""One seat's ties over the episode: a strip for each of its neighbours."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...rules import Rules
from .. import palette
from ..ground.lattice import Floats
from .shapes import NO_SHAPE, Fill, boxes
from .ties import TieKind, Ties, links_of

MOST_STRIPS = 32
_MOST_NAMED = 16
_FULL_ROWS = 6  # fewer strips make the chart lower, and not the strips taller
# The top and bottom of a tie from the followed seat, and of one to it, in a row of height 1.
BANDS = {
    TieKind.STOPPED: ((0.24, 0.38), (0.62, 0.76)),
    TieKind.ONE_WAY: ((0.12, 0.5), (0.5, 0.88)),
    TieKind.MUTUAL: ((0.12, 0.88), (0.5, 0.5)),
}


class StripsView:
    """The strips grow from left to right as the episode goes on."""

    def __init__(self, ax: Axes, rules: Rules, followed: int) -> None:
        neighbours = np.flatnonzero(links_of(rules)[followed]).tolist()
        self._seats = neighbours[:MOST_STRIPS]
        rows, height = range(len(self._seats)), max(len(self._seats), 1)
        ax.set(xlim=(0.5, rules.steps + 0.5), ylim=(height, 0), yticks=[])
        box = ax.get_position()
        ax.set_position(box.shrunk(1, min(height / _FULL_ROWS, 1)).anchored("N", box))
        ax.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5], min_n_ticks=1))
        ax.set_xlabel("step", size=8.5, color=palette.MUTED, labelpad=1)
        ax.tick_params(labelsize=8.5, length=2, color=palette.MUTED, labelcolor=palette.MUTED)
        ax.spines[["left", "top", "right"]].set_visible(False)
        ax.spines["bottom"].set_color(palette.MUTED)
        whom = "each neighbour" if neighbours else "no neighbours"
        if len(neighbours) > MOST_STRIPS:
            whom = f"{MOST_STRIPS} of its {len(neighbours)} neighbours"
        ax.set_title(f"Seat {followed} and {whom}", size=9, color=palette.INK, loc="left", pad=15)
        halves = f"upper half: from seat {followed}    lower half: to seat {followed}"
        ax.annotate(
            halves, (0, 1), (0, 3), "axes fraction", "offset points", size=8, c=palette.MUTED
        )
        self._past = Fill(ax, palette.NO_TIE, "links")
        self._fills = {tie: Fill(ax, tie.colour, tie.words) for tie in TieKind}
        self._is_named = len(rows) <= _MOST_NAMED
        beside = ax.get_yaxis_transform()
        self._labels = {
            self._seats[row]: ax.text(-0.015, row + 0.5, "", size=8, transform=beside)
            for row in rows[:: 1 if self._is_named else 2]
        }
        for label in self._labels.values():
            label.set(color=palette.INK, ha="right", va="center_baseline", parse_math=False)

    @property
    def artists(self) -> list[Artist]:
        return [self._past, *self._fills.values(), *self._labels.values()]

    def show(self, history: Ties, names: Sequence[str]) -> None:
        """`history` is `both_ways` at each step so far, from step 0."""
        rows, (top, bottom) = np.arange(len(self._seats)), BANDS[TieKind.MUTUAL][0]
        self._past.show(boxes(0.5, rows + top, len(history) - 0.5, rows + bottom))
        for tie, fill in self._fills.items():
            fill.show(_runs(history[:, :, self._seats], tie))
        for seat, label in self._labels.items():
            label.set_text(f"{names[seat]} {seat}" if self._is_named else str(seat))


def _runs(history: Ties, tie: TieKind) -> Floats:
    """A box for each stretch of steps through which a tie lasted."""
    shapes = [NO_SHAPE]
    for way, (top, bottom) in enumerate(BANDS[tie]):
        rows, steps = np.nonzero(np.diff(tie == history[:, way].T, prepend=False, append=False))
        rows, edges = rows[::2], steps - 0.5
        shapes.append(boxes(edges[::2], rows + top, edges[1::2], rows + bottom))
    return np.vstack(shapes)
