"""The built-in players of the paper's game."""

from enum import Enum

from .strategy import Strategy


class Routine(Enum):
    """Built-in players that have code of their own in the core."""

    TREE_SEARCH = "rtts"
    MATCHED_TREE_SEARCH = "rtts-matched"
    RECIPROCATE = "reciprocate"


def _always(s1_row: list[float], s2_row: list[float]) -> Strategy:
    return Strategy([s1_row] * 4, [s2_row] * 2)


def constant(action: int) -> Strategy:
    """The table that always plays one of the paper's eight actions."""
    search, store = divmod(action, 2)
    return _always([float(search == each) for each in range(4)], [1 - store, store])


MANUAL = {
    "exploit-public": _always([1, 0, 0, 0], [1, 0]),
    "explore-public": _always([0, 0, 1, 0], [1, 0]),
    "exploit-private": _always([0, 1, 0, 0], [0, 1]),
    "explore-private": _always([0, 0, 0, 1], [0, 1]),
    "exploit-either": _always([0.5, 0.5, 0, 0], [0.5, 0.5]),
    "explore-either": _always([0, 0, 0.5, 0.5], [0.5, 0.5]),
}
OPPONENT_SETS = (*MANUAL, "each", "mixed")  # the paper's environments 1 to 8
PAPER_PLAYERS = (*MANUAL, "random", "rtts", "rtts-matched")
RANDOM_TABLE = _always([0.25] * 4, [0.5] * 2)
