"""The picture of a Schelling diagram."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cmas_env.drawing.colours import MUTED
from cmas_env.players.results import marked

from ..reports.charts import add_heading, new_figure, plain, series_style
from ..reports.tidy import Row, where
from ..scoring.statistics import margin
from .schelling import Schelling


def schelling_figure(diagram: Schelling, rows: list[Row]) -> Figure:
    """Along the axis go the *other* seats, so the gap between the lines is a seat's temptation."""
    figure, ((ax,),) = new_figure(1, 1, (6.4, 4.2))
    first = next(iter(diagram.players))
    for index, name in enumerate(diagram.players):
        own = where(rows, player=name)
        ax.errorbar(
            [row["first_seats"] - (name == first) for row in own],
            [row["mean"] for row in own],
            [margin(row["sem"], diagram.episodes) for row in own],
            label=marked(f"a seat that plays {plain(name)}", own[0]["comparable"]),
            markersize=5,
            **series_style(index),
        )
    ax.set(xlabel=f"other seats that play {plain(first)}", ylabel="score")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set_title(f"95% intervals, over {diagram.episodes:,} episodes", size=9, color=MUTED)
    add_heading(figure, f"Two players share the seats {diagram.conditions}")
    ax.legend(frameon=False)
    return figure
