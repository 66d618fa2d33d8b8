"""Agents, trails, evaluated points and memories, as the sphere and the flat map mark them."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from .. import palette
from .badges import Badges, disc
from .lattice import Floats
from .scene import Marks
from .shading import fitness_colormap

MOST_NUMBERED = 24  # agents; more are dots
FAR_SIDE_ALPHA = 0.45
FAN = 0.024  # of the width of the picture


def _marker(shape: str, size: float, face: str, edge: str, width: float) -> dict[str, Any]:
    return {"marker": shape, "ms": size, "mfc": face, "mec": edge, "mew": width, "ls": ""}


_STYLES = {
    "evaluated": _marker("^", 6, "white", palette.INK, 0.7),
    "trail": _marker("o", 5, palette.INK, "white", 0.7) | {"ls": "-", "c": palette.INK, "lw": 1.2},
    "public best": _marker("s", 17, "none", palette.SEARCH[0], 1.8),
    "private best": _marker("D", 14, "none", palette.SEARCH[1], 1.8),
    "other agents": _marker("o", 11, "white", palette.INK, 0.8),
    "agent": _marker("o", 13, palette.INK, "white", 1.2),
}


class Markers:
    """The artists for placed `Marks`. They are made once and moved, which makes frames quick."""

    def __init__(self, ax: Axes, agents: int, followed: int, scale: float) -> None:
        self._fan = FAN * float(np.ptp(ax.get_xlim()))
        self._lines = {}
        for order, name in enumerate(("evaluated", "trail", "public best", "private best")):
            style = _STYLES[name]
            sizes = {key: style[key] * scale for key in ("ms", "mew", "lw") if key in style}
            (self._lines[name],) = ax.plot([], [], zorder=4 + order, clip_on=False, **style | sizes)
            self._lines[name].set_in_layout(False)
        self._seats = sorted(range(agents), key=lambda seat: seat == followed)
        self._grounds = [palette.INK if seat == followed else "white" for seat in self._seats]
        self._inks = ["white" if seat == followed else palette.INK for seat in self._seats]
        other, own = disc(11 if agents <= MOST_NUMBERED else 5), disc(13)
        shapes = [own if seat == followed else other for seat in self._seats]
        numbers = [str(seat) * (1 < agents <= MOST_NUMBERED) for seat in self._seats]
        self._agents = Badges(ax, shapes, numbers, scale, zorder=9)

    @property
    def artists(self) -> list[Artist]:
        return [*self._lines.values(), self._agents]

    def show(self, spots: Marks, trail_line: Floats, is_seen: NDArray[np.bool_]) -> None:
        """A spot of NaN is left out. `trail_line` is (moves, spots on each, 2).

        `is_seen` is by agent; one that is not in sight is drawn faintly.
        """
        groups = (spots.evaluated, trail_line.reshape(-1, 2), spots.bests[:1], spots.bests[1:])
        for line, group in zip(self._lines.values(), groups, strict=True):
            line.set_data(*group.T)
        self._lines["trail"].set_markevery(trail_line.shape[1])
        if self._seats:
            alphas = np.where(is_seen[self._seats], 1, FAR_SIDE_ALPHA)
            self._agents.show(
                self._fanned(spots.agents[self._seats]), self._grounds, self._inks, alphas
            )

    def _fanned(self, spots: Floats) -> Floats:
        """Agents on one spot peep out from under the top one, like cards in a hand."""
        if len(spots) > MOST_NUMBERED:
            return spots
        above = np.triu((spots[:, None] == spots).all(axis=-1), 1).sum(axis=1)
        return spots - np.outer(above, [self._fan, 0])


def add_key(
    ax: Axes, places: Marks, limits: tuple[float, float] | None, size: float, below: float = 0.0
) -> None:
    """A legend under `ax` and a scale beside it. `limits` is None for the ground of a game."""
    counts = {
        "agent": len(places.agents),
        "other agents": len(places.agents) - 1,
        "trail": len(places.trail),
        "evaluated": len(places.evaluated),
        "public best": len(places.bests),
        "private best": len(places.bests),
    }
    handles: list[Artist] = [
        Line2D([], [], label=name, **_no_larger(_STYLES[name], 0.9 * size))
        for name, count in counts.items()
        if count > 0
    ]
    if limits is None:
        handles.append(Patch(color=palette.RAISED, label="raised by visits"))
        handles.append(Patch(color=palette.SUNK, label="sunk by crowding"))
    if handles:
        ax.legend(
            handles=handles,
            loc="upper center",
            bbox_to_anchor=(0.52, -below),
            ncols=4,
            frameon=False,
            fontsize=size,
            handlelength=1.2,
            handletextpad=0.5,
            columnspacing=1.2,
            borderaxespad=0,
        )
    shades = ScalarMappable(Normalize(*limits or (0, 1)), fitness_colormap())
    scale = ax.figure.colorbar(shades, cax=ax.inset_axes((1.015, 0.3, 0.022, 0.4)))
    scale.ax.set_title("fitness", size=size, loc="left", color=palette.INK)
    scale.ax.tick_params(labelsize=size, length=2, color=palette.MUTED, labelcolor=palette.MUTED)
    scale.ax.spines[:].set_visible(False)


def _no_larger(style: dict[str, Any], size: float) -> dict[str, Any]:
    return {**style, "ms": min(style["ms"], size)}
