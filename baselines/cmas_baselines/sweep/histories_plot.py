"""The picture of `cmas simulate`."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cmas_env.players.results import marked

from ..reports.charts import add_heading, new_figure, plain, series_style
from ..scoring.statistics import margin
from .histories import Histories

MOST_PANELS = 8


def histories_figure(histories: Histories) -> Figure:
    """A column for each setting: performance above, and diversity below."""
    settings = histories.settings[:MOST_PANELS]
    panels = [histories.curves(at) for at in range(len(settings))]
    knows_top = not any(
        np.isnan(each.over_top).any() for panel in panels for each in panel.values()
    )
    size = 3.2 + 3.2 * len(settings), 5.8
    figure, axes = new_figure(2, len(settings), size, sharex="col", sharey="row")
    for setting, panel, (upper, lower) in zip(settings, panels, axes.T, strict=True):
        for index, (name, curves) in enumerate(panel.items()):
            performance = curves.over_top if knows_top else curves.reward
            label = marked(plain(name), not any(name in each for each in histories.unfair))
            episodes, steps = performance.shape
            colour, time = series_style(index)["color"], np.arange(1, steps + 1)
            for ax, values in ((upper, performance), (lower, curves.distinct_points)):
                mean = values.mean(axis=0)
                ax.plot(time, mean, color=colour, label=label, marker="o" * (steps == 1))
                if episodes > 1:
                    reach = margin(1, episodes) * values.std(axis=0, ddof=1) / np.sqrt(episodes)
                    ax.fill_between(time, mean - reach, mean + reach, color=colour, alpha=0.2, lw=0)
        upper.set_title("\n".join(f"{name} = {plain(setting[name])}" for name in setting), size=10)
        lower.set_xlabel("step")
        lower.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes[0, 0].set_ylabel("reward / highest base fitness" if knows_top else "reward")
    axes[1, 0].set(ylabel="distinct points of its seats", ylim=(0, None))
    figure.legend(
        *axes[0, 0].get_legend_handles_labels(), loc="outside right center", frameon=False
    )
    total = len(histories.settings)
    cut = f" (the first {len(settings)} of {total:,} settings)" * (total > len(settings))
    add_heading(
        figure,
        f"All seats {histories.conditions}. Means with 95% intervals, over {episodes:,} "
        f"episodes{cut}.",
    )
    return figure
