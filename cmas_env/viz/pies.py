"""A strategy as the paper's six circles."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Patch, Wedge
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, flag, shown, whole_number
from ..game.open_rules import OpenRule
from ..game.players import Player, Routine, resolve
from ..game.policies import Policy
from ..game.rules import make_rules
from ..game.strategy import Strategy
from . import palette
from .canvas import Picture, checked_axes, png_of, width_in_points
from .choices import SEARCH_NAMES, STORE_NAMES, measure_habits

MOST_EPISODES = 100_000
_CENTRES = (0.5, 1.5, 2.5, 3.5, 4.8, 5.8)
_WIDTH, _RADIUS, _BAND_RADIUS, _BAND = 6.3, 0.365, 0.465, 0.065
_ARROWS = ("↓↓", "↓↑", "↑↓", "↑↑", "↓", "↑")
_WORDS = ("low, low", "low, high", "high, low", "high, high", "low", "high")
_INCHES = (6.4, 2.3)
_ROOM_FOR_WORDS = 300  # points


def draw_strategy(
    player: Player,
    ax: Axes | None = None,
    occupancy: ArrayLike | Literal[False] | None = None,
    *,
    legend: bool | None = None,
    preset: str = "sparse",
    opponents: Player = "mixed",
    episodes: int = 64,
    seed: int = 0,
    **rules: Any,
) -> Axes:
    """Draw a circle for each row of S1 and S2, with a slice for each choice. Returns the axes.

    A table is drawn as it is. Any other player plays `episodes` episodes, as in `evaluate`, and
    the slices are the shares of what it chose; a state in which it never chose stays empty.

    The dark band around a circle is the share of steps spent in its state. `occupancy` gives the
    six shares (the four S1 states, then a low and a high new point). None measures them, and
    False leaves the bands out.

    Axes about 4.5 times as wide as high suit it, from 1.5 inches wide. Narrow ones get the
    paper's arrows (↓ low, ↑ high) for labels. `legend` defaults to whether `ax` is None.
    """
    checked = make_rules(preset, rules, ("occupancy", "legend", "opponents", "episodes", "seed"))
    resolved = resolve(player, checked)
    if isinstance(resolved, OpenRule) or (isinstance(resolved, Policy) and checked.has_open_moves):
        raise InputError("these circles show the paper's choices, which open moves do not make")
    episodes = whole_number("episodes", episodes, 1, MOST_EPISODES)
    has_legend = ax is None if legend is None else flag("legend", legend)
    bands = None if occupancy is None or occupancy is False else _checked_occupancy(occupancy)
    ax = checked_axes(ax, _INCHES)

    if isinstance(resolved, Strategy) and occupancy is not None:
        rows = [*resolved.s1, *resolved.s2]
    else:
        habits = measure_habits(resolved, checked, opponents, episodes, seed)
        source = resolved if isinstance(resolved, Strategy) else habits
        rows = [*source.s1, *source.s2]
        bands = habits.occupancy if occupancy is None else bands

    is_tree_search = resolved in (Routine.TREE_SEARCH, Routine.MATCHED_TREE_SEARCH)
    for index, (x, row) in enumerate(zip(_CENTRES, rows, strict=True)):
        if index >= 4:
            _draw_pie(ax, x, row, palette.STORE)
        elif is_tree_search:
            _draw_pie(ax, x, np.ones(1), [palette.TREE_SEARCH])
        else:
            _draw_pie(ax, x, row, palette.SEARCH)
        if bands is not None:
            _draw_band(ax, x, bands[index])
    _label(ax, bands)
    if has_legend:
        _add_legend(ax, is_tree_search, bands is not None)
    return ax


def notebook_picture(strategy: Strategy) -> bytes:
    figure = Picture(figsize=_INCHES, layout="constrained")
    ax = draw_strategy(strategy, figure.add_subplot(), legend=True)
    title = "Bands: on the sparse preset, against mixed opponents"
    ax.set_title(title, size=8, color=palette.MUTED)
    return png_of(figure)


def _checked_occupancy(occupancy: ArrayLike) -> NDArray[np.float64]:
    try:
        shares = np.asarray(occupancy, float)
    except (TypeError, ValueError):
        shares = np.empty(0)
    if shares.shape != (6,) or not ((shares >= 0) & (shares <= 1 + 1e-6)).all():
        raise InputError(
            "occupancy must be six shares from 0 to 1 (four S1 states, then a low and a high new "
            f"point), not {shown(occupancy)}"
        )
    return shares


def _slice(x: float, radius: float, start: float, end: float, **style: Any) -> Wedge:
    """From one share of the circle to another, clockwise from the top."""
    return Wedge((x, 0), radius, 90 - 360 * end, 90 - 360 * start, **style)


def _draw_pie(ax: Axes, x: float, shares: NDArray[np.float64], colours: Sequence[str]) -> None:
    if not shares.any():
        ax.add_patch(Circle((x, 0), _RADIUS, fill=False, ec=palette.MUTED, ls=":", lw=0.8))
    ends = np.cumsum(shares)
    # Small slices go last and have an outline, so that even the thinnest sliver shows.
    for column in np.argsort(-shares)[: np.count_nonzero(shares)]:
        colour, end = colours[column], ends[column]
        ax.add_patch(_slice(x, _RADIUS, end - shares[column], end, color=colour, lw=0.4))


def _draw_band(ax: Axes, x: float, share: float) -> None:
    ax.add_patch(_slice(x, _BAND_RADIUS, 0, 1, width=_BAND, fc=palette.FAINT, lw=0))
    if share > 0:
        ax.add_patch(_slice(x, _BAND_RADIUS, 0, share, width=_BAND, fc=palette.INK, lw=0))


def _label(ax: Axes, bands: NDArray[np.float64] | None) -> None:
    width = width_in_points(ax, 4.5)
    has_words = width >= _ROOM_FOR_WORDS
    size = float(np.clip(width / (46 if has_words else 20), 6, 10))
    style: dict[str, Any] = {"ha": "center", "size": size, "color": palette.INK}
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
    keys = list(zip(SEARCH_NAMES + STORE_NAMES, palette.SEARCH + palette.STORE, strict=True))
    keys = [("tree search", palette.TREE_SEARCH)] if is_tree_search else keys
    handles = [Patch(color=colour, label=name) for name, colour in keys]
    if has_bands:
        handles.append(Patch(fill=False, ec=palette.INK, lw=2, label="band: share of steps"))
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
