"""Figures that need no pyplot, and so no window and no global state."""

import io
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ..errors import InputError, shown


class Canvas(Figure):
    """A figure that a notebook shows even if pyplot was never imported."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.agg = FigureCanvasAgg(self)

    def _repr_png_(self) -> bytes:
        return png_of(self)


def png_of(figure: Figure) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format="png", bbox_inches="tight", facecolor="white")
    return content.getvalue()


def checked_axes(ax: Axes | None, inches: tuple[float, float]) -> Axes:
    """The caller's axes, or those of a new figure."""
    if ax is None:
        return Canvas(figsize=inches, layout="constrained").add_subplot()
    if not isinstance(ax, Axes):
        raise InputError(f"ax must be one matplotlib Axes, not {shown(ax)}")
    return ax


def width_in_points(ax: Axes, aspect: float) -> float:
    """How wide a drawing of this width-to-height ratio comes out in `ax`."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return float(min(box.width, box.height * aspect) * 72 / ax.figure.dpi)
