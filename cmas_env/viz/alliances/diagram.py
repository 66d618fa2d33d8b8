"""The ties of one step on matplotlib axes."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.text import Text

from ...drawing.canvas import width_in_points
from ...rules import Rules
from .. import palette
from .layout import DISC, SIZE, Label, layout_of
from .shapes import Fill
from .ties import TieKind, Ties

_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


class DiagramView:
    """Shows one step after another on the same axes."""

    def __init__(self, ax: Axes, rules: Rules, followed: int) -> None:
        self._ax, self._layout = ax, layout_of(rules)
        self._scale = width_in_points(ax, SIZE[0] / SIZE[1]) / SIZE[0]
        ax.set(xlim=(0, SIZE[0]), ylim=(SIZE[1], 0), aspect="equal")
        ax.set_axis_off()
        Fill(ax, palette.NO_TIE, "links").show(self._layout.backdrop())
        self._fills = {tie: Fill(ax, tie.colour, tie.words) for tie in TieKind}
        self._discs: list[Artist] = []
        for seat, (x, y) in enumerate(self._layout.discs):
            ground, ink = (palette.INK, "white") if seat == followed else ("white", palette.INK)
            disc = Circle((x, y), DISC, fc=ground, ec=palette.INK, lw=1.2 * self._scale, zorder=2)
            number = self._write(Label(str(seat), x, y, 13, "middle"), ink)
            self._discs += [ax.add_patch(disc), number]
        self._names: dict[int, Text] = {}
        for label in self._layout.labels([""] * rules.agents):
            text = self._write(label, palette.MUTED if label.seat is None else palette.INK)
            if label.seat is not None:
                self._names[label.seat] = text
                text.set_fontweight("bold" if label.seat == followed else "normal")

    @property
    def artists(self) -> list[Artist]:
        return [*self._fills.values(), *self._discs, *self._names.values()]

    def show(self, ties: Ties, names: Sequence[str]) -> None:
        for tie, fill in self._fills.items():
            fill.show(self._layout.shapes(ties, tie))
        for label in self._layout.labels(names):
            if label.seat is not None:
                self._names[label.seat].set_text(label.text)

    def _write(self, label: Label, colour: str) -> Text:
        return self._ax.text(
            label.x,
            label.y,
            label.text,
            size=label.size * self._scale,
            color=colour,
            ha=_ALIGNMENTS[label.anchor],
            va="center_baseline",
            parse_math=False,
            usetex=False,
            in_layout=False,
        )
