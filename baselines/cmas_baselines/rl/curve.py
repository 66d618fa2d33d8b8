"""The picture of a training run."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from ..charts import COLOURS, new_figure
from ..tidy import Row
from .final_score import FinalScore

_MOST_POINTS = 25  # a single round is too noisy to show a percent


def curve_figure(curve: Sequence[Row], score: FinalScore) -> Figure:
    figure, ((ax,),) = new_figure(1, 1, (6.5, 3.8))
    rounds = np.array([(row["timesteps"], row["mean"]) for row in curve])
    parts = np.array_split(rounds, min(len(rounds), _MOST_POINTS))
    means = np.array([part.mean(axis=0) for part in parts])
    ax.plot(*rounds.T, color=COLOURS[0], alpha=0.25, linewidth=0.8)
    ax.plot(*means.T, color=COLOURS[0], marker=".", label="training episodes, with exploration")
    ax.axhline(score.mean, color="0.2", linestyle="--", label="final policy, on fresh episodes")
    manual = f"{score.best_manual}, the best manual strategy"
    ax.axhline(score.best_manual_mean, color=COLOURS[1], linestyle=":", label=manual)
    ax.set(xlabel="timesteps", ylabel="score")
    ax.xaxis.set_major_formatter(EngFormatter())
    ax.legend(loc="lower right")
    return figure
