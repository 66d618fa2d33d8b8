"""Many shapes of one colour as one artist, which keeps a frame of 128 seats quick."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.path import Path

from ..ground.lattice import Floats


class Fill(PathCollection):
    def __init__(self, ax: Axes, colour: str, name: str) -> None:
        super().__init__([], facecolors=colour, linewidths=0, gid=name, snap=False)
        ax.add_collection(self, autolim=False)

    def show(self, shapes: Floats) -> None:
        codes = np.tile([Path.MOVETO, *[Path.LINETO] * 3, Path.CLOSEPOLY], len(shapes))
        self.set_paths([Path(shapes[:, [0, 1, 2, 3, 0]].reshape(-1, 2), codes)])
