"""A strategy as the paper's six circles."""

from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray
from typing_extensions import Unpack

from ...aliases import ArrayLike
from ...drawing.canvas import checked_axes
from ...drawing.pies import INCHES, draw_pies
from ...errors import InputError, flag, shown, whole_number
from ...games.paper.game import PaperGame
from ...games.paper.players import ContinuousStrategy, Routine
from ...games.paper.strategy import S1_STATES, S2_STATES, Strategy
from ...kit.keywords import RuleKeywords
from ...labels import by_labels
from ...players.kinds import Opponents, Player
from ...players.lookup import resolve
from ...players.policies import Policy
from ...rules import make_rules
from .choices import measure_habits

MOST_EPISODES = 100_000


def draw_strategy(
    player: Player,
    ax: Axes | None = None,
    occupancy: ArrayLike | Literal[False] | None = None,
    *,
    legend: bool | None = None,
    preset: str = "sparse",
    opponents: Opponents = "mixed",
    episodes: int = 64,
    seed: int = 0,
    **rules: Unpack[RuleKeywords],
) -> Axes:
    """Draw a circle for each row of S1 and S2, with a slice for each choice. Returns the axes.

    A table is drawn as it is. Any other player plays `episodes` episodes, as in `evaluate`, and
    the slices are the shares of what it chose; a state in which it never chose stays empty.

    The dark band around a circle is the share of steps spent in its state. `occupancy` gives the
    six shares (the four S1 states, then a low and a high new point). None measures them, and
    False leaves the bands out.

    Axes about 4.5 times as wide as high suit it, from 1.5 inches wide. Narrow ones get the
    paper's arrows (↓ low, ↑ high) for labels. `legend` defaults to whether `ax` is None.
    """
    checked = make_rules(preset, rules, ("occupancy", "legend", "opponents", "episodes", "seed"))
    resolved = resolve(player, checked)
    is_papers = isinstance(resolved, Strategy | ContinuousStrategy | Routine)
    if not (is_papers or (isinstance(resolved, Policy) and isinstance(checked.game, PaperGame))):
        raise InputError(
            "these circles show the paper's choices, which only players of sparse and dense make"
        )
    episodes = whole_number("episodes", episodes, 1, MOST_EPISODES)
    has_legend = ax is None if legend is None else flag("legend", legend)
    bands = None if occupancy is None or occupancy is False else _checked_occupancy(occupancy)
    ax = checked_axes(ax, INCHES)

    if isinstance(resolved, Strategy) and occupancy is not None:
        rows = [*resolved.s1, *resolved.s2]
    else:
        habits = measure_habits(resolved, checked, opponents, episodes, seed)
        source = resolved if isinstance(resolved, Strategy) else habits
        rows = [*source.s1, *source.s2]
        bands = habits.occupancy if occupancy is None else bands

    is_tree_search = resolved in (Routine.TREE_SEARCH, Routine.MATCHED_TREE_SEARCH)
    draw_pies(ax, rows, bands, has_legend, is_tree_search)
    return ax


def _checked_occupancy(occupancy: ArrayLike) -> NDArray[np.float64]:
    occupancy = by_labels(occupancy, "occupancy", (*S1_STATES, *S2_STATES))
    try:
        shares = np.asarray(occupancy, float)
    except (TypeError, ValueError):
        shares = np.empty(0)
    if shares.shape != (6,) or not ((shares >= 0) & (shares <= 1 + 1e-6)).all():
        raise InputError(
            "occupancy must be six shares from 0 to 1 (four S1 states, then a low and a high new "
            f"point), not {shown(occupancy)}"
        )
    return shares
