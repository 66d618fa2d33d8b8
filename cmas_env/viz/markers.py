"""Agents, trails, evaluated points and memories, as the sphere and the flat map mark them."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from . import palette
from .ground import fitness_colormap
from .lattice import Floats
from .scene import Marks

MOST_NUMBERED = 12  # agents; more are dots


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
    """The artists for `Marks`. They are made once and moved, which is what makes frames quick."""

    def __init__(self, ax: Axes, agents: int, scale: float = 1.0) -> None:
        self._lines = {}
        for order, (name, style) in enumerate(_STYLES.items()):
            sizes = {key: style[key] * scale for key in ("ms", "mew", "lw") if key in style}
            (self._lines[name],) = ax.plot([], [], zorder=4 + order, clip_on=False, **style | sizes)
            self._lines[name].set_in_layout(False)
        if agents > MOST_NUMBERED:
            self._lines["other agents"].set_markersize(5 * scale)
        self._numbers = [
            ax.text(0, 0, str(seat), ha="center", va="center_baseline", size=7.5 * scale)
            for seat in range(agents if 1 < agents <= MOST_NUMBERED else 0)
        ]

    @property
    def artists(self) -> list[Artist]:
        return [*self._lines.values(), *self._numbers]

    def show(self, places: Marks, trail_line: Floats | None = None) -> None:
        """A place of NaN is out of sight. `trail_line` is (moves, points on each, 2)."""
        is_followed = np.arange(len(places.agents)) == places.followed
        groups = {
            "evaluated": places.evaluated,
            "trail": places.trail if trail_line is None else trail_line.reshape(-1, 2),
            "public best": places.bests[:1],
            "private best": places.bests[1:],
            "other agents": places.agents[~is_followed],
            "agent": places.agents[is_followed],
        }
        for name, spots in groups.items():
            self._lines[name].set_data(*spots.T)
        self._lines["trail"].set_markevery(1 if trail_line is None else trail_line.shape[1])
        for seat, number in enumerate(self._numbers):
            spot = places.agents[seat]
            # Of agents on one spot, only the top one shows its number.
            rivals = places.agents[is_followed | (np.arange(len(is_followed)) > seat)]
            is_covered = not is_followed[seat] and (rivals == spot).all(axis=1).any()
            number.set_visible(bool(np.isfinite(spot).all()) and not is_covered)
            number.set_position(tuple(np.nan_to_num(spot)))
            number.set_color("white" if is_followed[seat] else palette.INK)
            number.set_zorder(10 if is_followed[seat] else 8.5)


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
        Line2D([], [], label=name, **_STYLES[name] | {"ms": min(_STYLES[name]["ms"], 0.9 * size)})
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
