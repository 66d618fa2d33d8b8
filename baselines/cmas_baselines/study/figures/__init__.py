"""The paper's figures, drawn from a study's data."""

import textwrap
from collections.abc import Iterator

from matplotlib.figure import Figure

from ...reports.pages import Picture
from ..census import FINAL_EPISODES, PURE_TABLES
from ..data import Data
from ..experiments import SLIVER
from . import bars, champions

_LETTERS_AN_INCH = 13


def draw_figures(data: Data) -> Iterator[Picture]:
    def picture(figure: Figure, name: str, title: str, caption: str) -> Picture:
        _name_changed_rules(figure, data.plan.changed_rules())
        return Picture.of(figure, name, title, caption)

    first_preset = next(iter(data.plan.games))
    optimiser = "the same NEAT" if bars.table_rival(data) == "direct" else "CMA-ES"
    yield picture(
        bars.overview_figure(data),
        "overview",
        "Scores against mixed opponents",
        "Each player's mean score in the first seat. Champions are averaged over the repeats.",
    )
    yield picture(
        bars.manual_figure(data),
        "manual",
        "Manual strategies",
        "Stars compare the best with the second best, over paired episodes.",
    )
    yield picture(
        bars.evolved_figure(data),
        "evolved",
        "Evolved against manual strategies",
        "Scores lie too close for the eye, so bars show the lead over each environment's best "
        "manual strategy. Stars compare it with 0, over repeats.",
    )
    if data.censuses:
        yield picture(
            bars.census_figure(data),
            "census",
            "The best that a pure table can do",
            f"The winner of a race of all {PURE_TABLES:,} pure tables and the manual strategies, "
            f"over {FINAL_EPISODES:,} fresh episodes. It has no bar where it plays as the best "
            "manual strategy does. The specialists' bars are those of the figure above.",
        )
    yield picture(
        bars.tree_search_figure(data),
        "tree-search",
        "Tree search against both",
        "Stars compare a player with the specialist, over repeats.",
    )
    yield picture(
        champions.curves_figure(data),
        "curves",
        "Learning curves",
        "The first repeat against mixed opponents. Each generation meets new episodes, which "
        "moves both lines together.",
    )
    yield picture(
        champions.pies_figure(data),
        "pies",
        "The best champions against mixed opponents",
        "Each circle is a row of the tables, and its band the share of steps in that state.",
    )
    for preset in data.plan.games:
        yield picture(
            champions.components_figure(data, preset),
            f"components-{preset}",
            f"All champions on {preset}",
            "A strip for each environment, along the first principal component of all their "
            "tables. Private memory lies to the right. The pies' colours are those above.",
        )
    yield picture(
        bars.prior_visits_figure(data),
        "prior-visits",
        "Prior visits",
        "The visits near a point before the agent arrives, for the eighth of all champions at "
        "each end of the first component.",
    )
    yield picture(
        bars.occupancy_figure(data),
        "occupancy",
        "Time in each state",
        "The four states of the public and private memories, and the two of the new point.",
    )
    yield picture(
        bars.slivers_figure(data),
        "slivers",
        "What small probabilities earn",
        f"Each champion against itself with probabilities under {SLIVER} set to 0.",
    )
    yield picture(
        bars.encodings_figure(data),
        "encodings",
        "CPPNs against plain tables",
        f"Plain tables from {optimiser}, with the same population, generations and episodes.",
    )
    yield picture(
        champions.evaluations_figure(data),
        "evaluations",
        "The points that one step evaluates",
        f"On {first_preset}. The search's start point is the pole.",
    )
    yield picture(
        champions.wave_figure(data),
        "wave-riding",
        "Wave riding",
        f"The best champion on {first_preset} against mixed opponents, with its trail.",
    )


def _name_changed_rules(figure: Figure, changes: str) -> None:
    """At its foot, since a figure's file may be shown without the report."""
    if changes:
        letters = int(_LETTERS_AN_INCH * figure.get_figwidth())
        text = textwrap.fill(f"Changed rules: {changes}", letters)
        figure.supxlabel(text, fontsize=9, parse_math=False)
