"""The picture of what alliance players do."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from cmas_env.drawing.colours import FAINT, INK, MUTED, TIES

from ..reports.charts import new_figure, plain
from .offers import CASES, OfferChances

_SHADES = LinearSegmentedColormap.from_list("offers", [FAINT, TIES[-1]])


def offers_figure(
    names: Sequence[str], chances: Sequence[OfferChances], scores: Sequence[float] = ()
) -> Figure:
    """A row for each player, with its worst-case score at the right if `scores` are given."""
    figure, ((ax,),) = new_figure(1, 1, (9, 1.1 + 0.32 * len(names)))
    table = np.array(chances)
    ax.pcolormesh(table, cmap=_SHADES, vmin=0, vmax=1, edgecolors="white", linewidth=2)
    for (row, column), chance in np.ndenumerate(table):
        text, colour = f"{chance:.0%}", "white" if chance > 0.65 else INK
        if np.isnan(chance):
            text, colour = "never arose", MUTED
        ax.text(column + 0.5, row + 0.5, text, color=colour, ha="center", va="center")
    headings = [textwrap.fill(case, 12) for case in CASES]
    headings += ["worst-case\nscore"] * bool(scores)
    for row, score in enumerate(scores):
        text = f"{score:.2f}".replace("-", "−")
        ax.text(len(CASES) + 0.7, row + 0.5, text, weight="bold", ha="right", va="center")
    ax.set_xticks(np.arange(len(headings)) + 0.5, headings)
    ax.set_yticks(np.arange(len(names)) + 0.5, map(plain, names))
    ax.set(xlim=(0, len(headings)), ylim=(len(names), 0))
    ax.set_title("The chance of an offer to a rival that makes its own at random")
    ax.tick_params(length=0, labeltop=True, labelbottom=False)
    ax.spines[:].set_visible(False)
    ax.grid(False)
    return figure
