"""The picture of a sweep."""

import itertools
import math

import numpy as np
from matplotlib.figure import Figure

from cmas_env.players.results import marked

from ..reports.charts import add_heading, new_figure, plain, series_style
from ..reports.tidy import Row, where
from ..scoring.statistics import margin
from .grid import Sweep

MOST_PANELS = 36
_MOST_TICKS = 10


def sweep_figure(sweep: Sweep, rows: list[Row]) -> Figure:
    """The first varied rule runs along each panel, and the others make the panels."""
    first, *others = list(sweep.varied) or [""]
    labels = list(sweep.varied.get(first, [""]))
    combinations = list(itertools.product(*(sweep.varied[name] for name in others)))
    shown = combinations[:MOST_PANELS]
    columns = len(shown) if len(shown) <= 3 else math.ceil(math.sqrt(len(shown)))
    lines = math.ceil(len(shown) / columns)
    figure, axes = new_figure(lines, columns, (2.8 + 3.2 * columns, 1.0 + 3.1 * lines), sharey=True)
    for ax, values in zip(axes.flat, shown, strict=False):
        panel = dict(zip(others, values, strict=True))
        for index, player in enumerate(sweep.players):
            own = where(rows, player=player, **panel)
            nudge = 0.25 * ((index + 0.5) / len(sweep.players) - 0.5)
            ax.errorbar(
                np.arange(len(own)) + nudge,
                [row["mean"] for row in own],
                np.nan_to_num([margin(row["sem"], sweep.episodes) for row in own]),
                markersize=4.5,
                linewidth=1.3,
                **series_style(index),
            )
        stride = math.ceil(len(labels) / _MOST_TICKS)
        ax.set_xticks(range(0, len(labels), stride), map(plain, labels[::stride]))
        ax.set(xlabel=first, ylabel="score" * (not ax.get_subplotspec().colspan.start))
        ax.set_title("\n".join(f"{name} = {plain(panel[name])}" for name in panel), fontsize=10)
    for ax in axes.flat[len(shown) :]:
        ax.set_visible(False)
    labels_of = [
        marked(plain(player), all(row["comparable"] for row in where(rows, player=player)))
        for player in sweep.players
    ]
    figure.legend(axes[0, 0].containers, labels_of, loc="outside right center", frameon=False)
    cut = f" (the first {len(shown)} of {len(combinations):,} panels)" * (shown != combinations)
    add_heading(
        figure,
        f"The score of one agent, in seat 0, {sweep.conditions}. Means with 95% intervals, over "
        f"{sweep.episodes:,} episodes{cut}.",
    )
    return figure
