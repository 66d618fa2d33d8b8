"""Players, in all the forms that a user may give them."""

import os
from collections.abc import Iterable
from enum import Enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, shown, unknown
from .actions import ALL_ACTIONS, checked_actions
from .strategy import Strategy

# A built-in name, a Strategy, a path to a saved one, a callable or an object with `predict`.
Player = Any


class TreeSearch(Enum):
    FULL = "rtts"
    MATCHED = "rtts-matched"


class Policy:
    """A user's policy, whose answers are checked."""

    def __init__(self, source: Any) -> None:
        self.source = source

    def act(self, observations: NDArray[np.float32]) -> NDArray[Any]:
        if hasattr(self.source, "predict"):
            actions = self.source.predict(observations, deterministic=True)
            actions = actions[0] if isinstance(actions, tuple) else actions
        else:
            actions = self.source(observations)
        whose = f"the policy's answer to a batch of {len(observations)} observations"
        return checked_actions(actions, (len(observations),), ALL_ACTIONS, whose)


Resolved = Strategy | TreeSearch | Policy


def _always(s1_row: list[float], s2_row: list[float]) -> Strategy:
    return Strategy([s1_row] * 4, [s2_row] * 2)


MANUAL = {
    "exploit-public": _always([1, 0, 0, 0], [1, 0]),
    "explore-public": _always([0, 0, 1, 0], [1, 0]),
    "exploit-private": _always([0, 1, 0, 0], [0, 1]),
    "explore-private": _always([0, 0, 0, 1], [0, 1]),
    "exploit-either": _always([0.5, 0.5, 0, 0], [0.5, 0.5]),
    "explore-either": _always([0, 0, 0.5, 0.5], [0.5, 0.5]),
}
PAPER_PLAYERS = (*MANUAL, "random", "rtts", "rtts-matched")
BUILT_IN: dict[str, Strategy | TreeSearch] = {
    **MANUAL,
    "random": _always([0.25] * 4, [0.5] * 2),
    **{search.value: search for search in TreeSearch},
}


def resolve(player: Player, other_names: Iterable[str] = ()) -> Resolved:
    """`other_names` are valid where the player was given, and are suggested for a typo."""
    if isinstance(player, Strategy | TreeSearch | Policy):
        return player
    if isinstance(player, str) and player in BUILT_IN:
        return BUILT_IN[player]
    if isinstance(player, str) and not _looks_like_path(player):
        raise unknown("player", player, (*BUILT_IN, *other_names))
    if isinstance(player, str | os.PathLike):
        return Strategy.load(player)
    if callable(getattr(player, "predict", player)) and not isinstance(player, type):
        return Policy(player)
    raise InputError(
        "a player is a built-in name, a Strategy, a path to one, a function of observations or "
        f"an object with predict(), not {shown(player)}"
    )


def _looks_like_path(text: str) -> bool:
    return any(sign in text for sign in "./\\") or os.path.isfile(text)
