"""The picture of a learning curve."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cmas_env.drawing.colours import SERIES

from ..reports.charts import add_heading, new_figure
from ..reports.tidy import Row
from ..runs.records import Evolved
from .run import Champion
from .settings import FIXED_PLAYERS


def evolution_figure(champion: Champion[Evolved], heading: str) -> Figure:
    coevolved = "benchmark" in champion.curve[0]
    figure, axes = new_figure(1, 1 + coevolved, (10 if coevolved else 6.5, 4), sharey=True)
    add_heading(figure, heading)
    draw_curve(axes[0, 0], champion.curve)
    if coevolved:
        axes[0, 0].set_title("Against the population and past champions")
        axes[0, 1].set_title(f"Against fixed players ({FIXED_PLAYERS})")
        _draw_line(axes[0, 1], champion.curve, "benchmark", "benchmark_sem", "best genome", 0)
    label = "champion, on fresh episodes"
    axes[0, -1].axhline(champion.score, color="0.3", linestyle="--", linewidth=1, label=label)
    for ax in axes.flat:
        ax.legend(loc="lower right")
    return figure


def draw_curve(ax: Axes, curve: Sequence[Row]) -> None:
    _draw_line(ax, curve, "best", None, "best genome", 0)
    _draw_line(ax, curve, "mean", "sem", "population's mean ± standard error", 1)


def _draw_line(
    ax: Axes, curve: Sequence[Row], column: str, error: str | None, label: str, colour: int
) -> None:
    generations = [row["generation"] for row in curve]
    values = np.array([row[column] for row in curve])
    marker = "o" if len(curve) == 1 else ""
    ax.plot(generations, values, color=SERIES[colour], linewidth=1.2, marker=marker, label=label)
    if error:
        spread = np.array([row[error] for row in curve])
        low, high = values - spread, values + spread
        ax.fill_between(generations, low, high, color=SERIES[colour], alpha=0.25, linewidth=0)
    ax.set(xlabel="generation", ylabel="score")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
