"""The picture of `cmas simulate`."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cmas_env.drawing.colours import SERIES
from cmas_env.play.summary import MEASURES, RunningMean
from cmas_env.players.results import marked

from ..reports.charts import add_heading, new_figure, plain, series_style
from ..scoring.statistics import margin
from .histories import Histories

MOST_PANELS, _PANELS_ABREAST = 12, 4
_REWARD, _PERFORMANCE, _DISTINCT = range(len(MEASURES))
Panels = dict[str, dict[str, RunningMean]]  # by title, and then by the line's label


def histories_figure(histories: Histories) -> Figure:
    """Performance above, and diversity below. All panels share their axes."""
    everything = _panels(histories)
    panels = {
        title: dict(itertools.islice(lines.items(), len(SERIES)))
        for title, lines in itertools.islice(everything.items(), MOST_PANELS)
    }
    curves = [each for lines in panels.values() for each in lines.values()]
    knows_top = not any(np.isnan(each.mean[_PERFORMANCE]).any() for each in curves)
    bands = math.ceil(len(panels) / _PANELS_ABREAST)
    columns = math.ceil(len(panels) / bands)
    size = 3.2 + 3.2 * columns, 0.6 + 5.2 * bands
    figure, axes = new_figure(2 * bands, columns, size, sharex=True)
    pairs = list(zip(axes[::2].flat, axes[1::2].flat, strict=True))
    labels = list(dict.fromkeys(label for lines in panels.values() for label in lines))
    for upper, lower in pairs[len(panels) :]:
        upper.set_visible(False)
        lower.set_visible(False)
    for (title, lines), (upper, lower) in zip(panels.items(), pairs, strict=False):
        if upper is not axes[0, 0]:
            upper.sharey(axes[0, 0])
            lower.sharey(axes[1, 0])
        for label, curve in lines.items():
            style = {"color": series_style(labels.index(label))["color"], "label": label}
            _draw(upper, curve, _PERFORMANCE if knows_top else _REWARD, style)
            _draw(lower, curve, _DISTINCT, style)
        upper.set_title(title, size=10)
        lower.set_xlabel("step")
        lower.tick_params(labelbottom=True)
        lower.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    for upper, lower in zip(axes[::2, 0], axes[1::2, 0], strict=True):
        upper.set_ylabel("reward / highest base fitness" if knows_top else "reward")
        lower.set_ylabel("distinct points of its seats")
    axes[1, 0].set_ylim(0, None)
    handles = {line.get_label(): line for ax in axes.flat for line in ax.lines}
    figure.legend(handles.values(), handles.keys(), loc="outside right center", frameon=False)
    total = sum(map(len, everything.values()))
    cut = f" (the first {len(curves)} of {total:,} curves)" * (total > len(curves))
    episodes = curves[0].count
    what = (
        f"Means with 95% intervals, over {episodes:,} episodes" if episodes > 1 else "One episode"
    )
    add_heading(figure, f"All seats {histories.conditions}. {what}{cut}.")
    return figure


def _panels(histories: Histories) -> Panels:
    """The values of the last varied rule lie in one panel. If nothing varies, the players do."""
    panels: Panels = {}
    for words, curve in _curves_in_words(histories):
        lines, label = panels.setdefault("\n".join(words[:-1]), {}), words[-1]
        while label in lines:  # long names are shortened, and may then be alike
            label += "'"
        lines[label] = curve
    return panels


def _curves_in_words(histories: Histories) -> Iterator[tuple[list[str], RunningMean]]:
    for setting, summary in zip(histories.settings, histories.summaries, strict=True):
        values = [f"{name} = {plain(value)}" for name, value in setting.items()]
        for name, curve in summary.curves.items():
            label = marked(plain(name), not any(name in each for each in histories.unfair))
            yield [label, *values], curve


def _draw(ax: Any, curve: RunningMean, measure: int, style: dict[str, Any]) -> None:
    mean = curve.mean[measure]
    time = np.arange(1, len(mean) + 1)
    ax.plot(time, mean, marker="o" * (len(mean) == 1), **style)
    if curve.count > 1:
        reach = margin(1, curve.count) * curve.sem[measure]
        limits = ax.dataLim.frozen()  # the wide bands of a few episodes would flatten the curves
        ax.fill_between(time, mean - reach, mean + reach, color=style["color"], alpha=0.2, lw=0)
        ax.dataLim.set(limits)
