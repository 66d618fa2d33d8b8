"""The picture of a training run."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from cmas_env.drawing.colours import SERIES

from ..reports.charts import new_figure
from ..reports.tidy import Row
from .judge import Score


def training_figure(curve: Sequence[Row], final: Score) -> Figure:
    figure, ((raw, paired),) = new_figure(1, 2, (10, 3.8), sharex=True)
    raw.plot(*_columns(curve, "timesteps", "training"), color=SERIES[0], linewidth=1, marker=".")
    raw.set(title="Training episodes, with exploration", ylabel="score")

    checked = [row for row in curve if row["lead"] is not None]
    leads = _columns(checked, "timesteps", "lead", "lead_sem")
    paired.errorbar(*leads, color=SERIES[0], marker="o", label="validation episodes")
    last = curve[-1]["timesteps"], final.lead, final.lead_sem
    paired.errorbar(*last, fmt="D", color=SERIES[1], label="fresh episodes")
    paired.axhline(0, color="0.3", linewidth=1)
    paired.set(title=f"Lead over {final.best_manual}", ylabel="lead ± standard error")
    paired.legend(loc="lower right")
    for ax in (raw, paired):
        ax.set_xlabel("timesteps")
        ax.xaxis.set_major_formatter(EngFormatter())
    return figure


def _columns(rows: Sequence[Row], *names: str) -> list[list[float]]:
    return [[row[name] for row in rows] for name in names]
