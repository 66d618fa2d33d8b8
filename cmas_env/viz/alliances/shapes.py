"""Lines, arrows and boxes as (pieces, 4 corners, 2), which matplotlib and the page fill alike."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.path import Path
from numpy.typing import ArrayLike

from ..ground.lattice import Floats

NO_SHAPE: Floats = np.empty((0, 4, 2))
_DASH = 9


def boxes(left: ArrayLike, top: ArrayLike, right: ArrayLike, bottom: ArrayLike) -> Floats:
    corners = np.broadcast_arrays(left, top, right, top, right, bottom, left, bottom)
    return np.stack(corners, axis=-1).reshape(-1, 4, 2).astype(float)


def line(start: Floats, end: Floats, width: float) -> Floats:
    return _laid(boxes(0, -width / 2, np.hypot(*(end - start)), width / 2), start, end)


def arrow(start: Floats, end: Floats, width: float, head: float, is_dashed: bool) -> Floats:
    length = float(np.hypot(*(end - start)))
    neck = length - head
    starts = np.arange(0, neck, _DASH) if is_dashed else np.zeros(1)
    ends = np.minimum(starts + _DASH / 2, neck) if is_dashed else neck + 1
    tip = [[(neck, -0.4 * head), (length, 0), (length, 0), (neck, 0.4 * head)]]
    return _laid(np.vstack([boxes(starts, -width / 2, ends, width / 2), tip]), start, end)


def _laid(shape: Floats, start: Floats, end: Floats) -> Floats:
    """Turned and moved, so that its x axis runs from `start` towards `end`."""
    x, y = (end - start) / np.hypot(*(end - start))
    return np.asarray(start + shape @ [[x, y], [-y, x]])


class Fill(PathCollection):
    def __init__(self, ax: Axes, colour: str, name: str) -> None:
        super().__init__([], facecolors=colour, linewidths=0, gid=name, snap=False)
        ax.add_collection(self, autolim=False)

    def show(self, shapes: Floats) -> None:
        codes = np.tile([Path.MOVETO, *[Path.LINETO] * 3, Path.CLOSEPOLY], len(shapes))
        self.set_paths([Path(shapes[:, [0, 1, 2, 3, 0]].reshape(-1, 2), codes)])
