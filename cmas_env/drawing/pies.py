"""The paper's six circles: one for each row of a strategy's two tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Patch, Wedge
from numpy.typing import NDArray

from . import colours
from .canvas import Canvas, png_of, width_in_points
from .colours import SEARCH_NAMES, STORE_NAMES

_CENTRES = (0.5, 1.5, 2.5, 3.5, 4.8, 5.8)
_WIDTH, _RADIUS, _BAND_RADIUS, _BAND = 6.3, 0.365, 0.465, 0.065
_ARROWS = ("↓↓", "↓↑", "↑↓", "↑↑", "↓", "↑")
_WORDS = ("low, low", "low, high", "high, low", "high, high", "low", "high")
INCHES = (6.4, 2.3)
_ROOM_FOR_WORDS = 300  # points


def draw_pies(
    ax: Axes,
    rows: Sequence[NDArray[np.float64]],
    bands: NDArray[np.float64] | None,
    has_legend: bool,
    is_tree_search: bool = False,
) -> None:
    """`rows` are those of S1 and then of S2. `bands` are the shares of steps spent in each."""
    for index, (x, row) in enumerate(zip(_CENTRES, rows, strict=True)):
        if index >= 4:
            _draw_pie(ax, x, row, colours.STORE)
        elif is_tree_search:
            _draw_pie(ax, x, np.ones(1), [colours.TREE_SEARCH])
        else:
            _draw_pie(ax, x, row, colours.SEARCH)
        if bands is not None:
            _draw_band(ax, x, bands[index])
    _label(ax, bands)
    if has_legend:
        _add_legend(ax, is_tree_search, bands is not None)


def notebook_picture(rows: Sequence[NDArray[np.float64]]) -> bytes:
    figure = Canvas(figsize=INCHES, layout="constrained")
    draw_pies(figure.add_subplot(), rows, None, has_legend=True)
    return png_of(figure)


def _slice(x: float, radius: float, start: float, end: float, **style: Any) -> Wedge:
    """From one share of the circle to another, clockwise from the top."""
    return Wedge((x, 0), radius, 90 - 360 * end, 90 - 360 * start, **style)


def _draw_pie(ax: Axes, x: float, shares: NDArray[np.float64], fills: Sequence[str]) -> None:
    if not shares.any():
        ax.add_patch(Circle((x, 0), _RADIUS, fill=False, ec=colours.MUTED, ls=":", lw=0.8))
    ends = np.cumsum(shares)
    # Small slices go last and have an outline, so that even the thinnest sliver shows.
    for column in np.argsort(-shares)[: np.count_nonzero(shares)]:
        colour, end = fills[column], ends[column]
        ax.add_patch(_slice(x, _RADIUS, end - shares[column], end, color=colour, lw=0.4))


def _draw_band(ax: Axes, x: float, share: float) -> None:
    ax.add_patch(_slice(x, _BAND_RADIUS, 0, 1, width=_BAND, fc=colours.FAINT, lw=0))
    if share > 0:
        ax.add_patch(_slice(x, _BAND_RADIUS, 0, share, width=_BAND, fc=colours.INK, lw=0))


def _label(ax: Axes, bands: NDArray[np.float64] | None) -> None:
    width = width_in_points(ax, 4.5)
    has_words = width >= _ROOM_FOR_WORDS
    size = float(np.clip(width / (46 if has_words else 20), 6, 10))
    style: dict[str, Any] = {"ha": "center", "size": size, "color": colours.INK}
    for index, x in enumerate(_CENTRES):
        label = (_WORDS if has_words else _ARROWS)[index]
        if has_words and bands is not None:
            label += "\n" + _percent(bands[index])
        ax.text(x, -0.53, label, va="top", **style)
    if has_words:
        ax.text(2, 0.56, "Search, by (public, private) best point", va="bottom", **style)
        ax.text(5.3, 0.56, "Store, by new point", va="bottom", **style)
    ax.set(xlim=(0, _WIDTH), ylim=(-0.88, 0.76 if has_words else 0.5), aspect="equal")
    ax.set_axis_off()


def _percent(share: float) -> str:
    if 0 < share < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


def _add_legend(ax: Axes, is_tree_search: bool, has_bands: bool) -> None:
    keys = list(zip(SEARCH_NAMES + STORE_NAMES, colours.SEARCH + colours.STORE, strict=True))
    keys = [("tree search", colours.TREE_SEARCH)] if is_tree_search else keys
    handles = [Patch(color=colour, label=name) for name, colour in keys]
    if has_bands:
        handles.append(Patch(fill=False, ec=colours.INK, lw=2, label="band: share of steps"))
    ax.legend(
        handles=handles,
        loc="upper center",
        bbox_to_anchor=(0.5, -0.02),
        ncols=4,
        frameon=False,
        fontsize=float(np.clip(width_in_points(ax, 4.5) / 46, 6, 9)),
        handlelength=0.9,
        handleheight=0.9,
        columnspacing=1.4,
    )
