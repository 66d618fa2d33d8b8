"""The picture of a landscape's file."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cmas_env.drawing.colours import SERIES
from cmas_env.readers.landscapes.reading import Reading

from .charts import new_figure, plain
from .landscape import LandscapeSummary

_MOST_DOTS = 5000


def landscape_figure(survey: LandscapeSummary, reading: Reading) -> Figure:
    figure, ((slope, spread),) = new_figure(1, 2, (9, 3.8), sharey=True, width_ratios=(3, 1))
    known, random = np.flatnonzero(np.isfinite(reading.values)), np.random.default_rng(0)
    values = reading.values[known]
    distances = np.zeros(len(known), np.int8)
    for bit in range(survey.n):
        distances += ((known ^ survey.best_number) >> bit & 1).astype(np.int8)
    shown = random.choice(len(known), min(len(known), _MOST_DOTS), replace=False)
    across = distances[shown] + random.uniform(-0.2, 0.2, len(shown)) * (distances[shown] > 0)
    size, alpha = (24, 0.8) if len(shown) < 200 else (6, 0.35)
    label = "points" if len(shown) == len(known) else f"{len(shown):,} of the points"
    slope.scatter(across, values[shown], size, SERIES[0], alpha=alpha, linewidths=0, label=label)
    counts = np.bincount(distances)
    reached = np.flatnonzero(counts)
    means = np.bincount(distances, values)[reached] / counts[reached]
    slope.plot(reached, means, color=SERIES[1], label="their mean")
    slope.set(
        xlabel=f"bits from the best point, {plain(survey.best_point)}", ylabel="the file's value"
    )
    slope.xaxis.set_major_locator(MaxNLocator(integer=True))
    slope.legend(frameon=False)
    spread.hist(values, 30, orientation="horizontal", color=SERIES[0])
    spread.set(xlabel="points")
    spread.xaxis.set_major_locator(MaxNLocator(3, integer=True))
    return figure
