"""The whole space as a grid in Gray-code order, where cells that touch are one bit apart."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ...drawing.canvas import width_in_points
from ...errors import InputError
from .. import palette
from .lattice import Floats, Points
from .markers import Markers, add_key
from .scene import Ground, Marks
from .shading import ground_colours

MOST_MAPPED_BITS = 16
_MOST_TICKS = 8


def check_fits_map(n: int) -> None:
    if n > MOST_MAPPED_BITS:
        raise InputError(
            f"the flat map shows every point, so n is at most {MOST_MAPPED_BITS}, not {n}"
        )


def gray_code(bits: int) -> Points:
    index = np.arange(1 << bits, dtype=np.uint64)
    return index ^ index >> np.uint64(1)


def column_bits(n: int) -> int:
    return (n + 1) // 2


def grid(n: int) -> Points:
    """(rows, columns): the low half of a point's bits picks its column, and the rest its row."""
    low = column_bits(n)
    return gray_code(n - low)[:, None] << np.uint64(low) | gray_code(low)


class MapView:
    """Shows one state of the ground after another on the same axes."""

    def __init__(self, ax: Axes, n: int, agents: int, followed: int) -> None:
        self._ax, self._grid = ax, grid(n)
        self._cells = np.argsort(self._grid, axis=None)
        self._scale = float(np.clip(width_in_points(ax, 1) / 300, 0.7, 1.3))
        self._image = ax.imshow(np.zeros((*self._grid.shape, 3)), interpolation="nearest")
        ax.set_autoscale_on(False)
        low = column_bits(n)
        for axis, first, bits in ((ax.xaxis, 0, low), (ax.yaxis, low, n - low)):
            ticks = np.arange(1 << bits)[:: max(1, (1 << bits) // _MOST_TICKS)]
            codes = [f"{code:0{bits}b}" if bits else "" for code in gray_code(bits)[ticks]]
            axis.set_ticks(ticks, codes, size=min(7.5, 40 / low) * self._scale, c=palette.MUTED)
            span = f"bits {first + bits - 1} to {first}, in Gray-code order" if bits else ""
            axis.set_label_text(span, size=8.5 * self._scale, color=palette.INK)
        ax.tick_params(length=2, color=palette.MUTED)
        ax.spines[:].set_visible(False)
        self._markers = Markers(ax, agents, followed, 0.9 * self._scale)

    @property
    def artists(self) -> list[Artist]:
        return [self._image, *self._markers.artists]

    def show(self, ground: Ground, marks: Marks) -> None:
        colours = ground_colours(*ground(self._grid.ravel()))
        self._image.set_data(colours.reshape(*self._grid.shape, 3))
        places = marks.placed(self._place)
        # Neighbours may lie far apart here, so lines between a trail's points would mislead.
        trail = np.stack([places.trail, places.trail * np.nan], axis=1)
        self._markers.show(places, trail, np.ones(len(places.agents), bool))

    def add_key(self, marks: Marks, limits: tuple[float, float] | None = None) -> None:
        add_key(self._ax, marks, limits, 8.5 * self._scale, below=0.12)

    def _place(self, points: Points) -> Floats:
        row, column = np.divmod(self._cells[points], self._grid.shape[1])
        return np.column_stack([column, row]).astype(float)
