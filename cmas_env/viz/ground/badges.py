"""Short texts on small shapes, as one artist: a tenth of the cost of a `Text` for each."""

import functools
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba_array
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D, IdentityTransform

from .lattice import Floats

_LETTERS = 7.5  # points


class Badges(PathCollection):
    """Each of `shapes`, in points, bears one of `texts`. Later badges cover earlier ones."""

    def __init__(
        self, ax: Axes, shapes: Sequence[Path], texts: Sequence[str], scale: float, zorder: float
    ) -> None:
        pairs = zip(shapes, map(_lettering, texts), strict=True)
        super().__init__(
            [path for pair in pairs for path in pair],
            sizes=[scale**2],
            offsets=np.zeros((1, 2)),
            offset_transform=ax.transData,
            transform=IdentityTransform(),
            linewidths=[0.8 * scale, 0],
            zorder=zorder,
            clip_on=False,
            in_layout=False,
        )
        ax.add_collection(self, autolim=False)

    def show(
        self, spots: Floats, grounds: Sequence[str], inks: Sequence[str], alphas: Floats
    ) -> None:
        """A spot of NaN hides its badge. A shape is outlined in its text's colour."""
        ground, ink = (to_rgba_array(colours, alphas) for colours in (grounds, inks))
        self.set_offsets(np.repeat(spots, 2, axis=0))
        self.set_facecolor(np.stack([ground, ink], axis=1).reshape(-1, 4))  # type: ignore[arg-type]
        self.set_edgecolor(np.repeat(ink, 2, axis=0))  # type: ignore[arg-type]


def disc(diameter: float) -> Path:
    return Path.circle(radius=diameter / 2)


def plate(text: str) -> Path:
    width, height = _lettering(text).get_extents().width + 4, _LETTERS + 2
    return Path.unit_rectangle().transformed(Affine2D().translate(-0.5, -0.5).scale(width, height))


@functools.lru_cache(maxsize=256)
def _lettering(text: str) -> Path:
    if not text:
        return Path(np.zeros((1, 2)))
    outline = TextPath((0, 0), text, _LETTERS, FontProperties(family=["DejaVu Sans"]), usetex=False)
    middle = outline.get_extents().get_points().mean(axis=0)
    return outline.transformed(Affine2D().translate(*-middle))
