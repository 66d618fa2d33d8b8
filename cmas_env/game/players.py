"""Players, in all the forms that a user may give them."""

import functools
import os
from collections.abc import Iterable
from enum import Enum
from importlib import metadata
from typing import Any

from ..errors import InputError, shown, unknown
from ..files import FilePath, JsonKind, read_json
from .continuous import CONTINUOUS_FILE, ContinuousStrategy
from .open_rules import OPEN_RULES, RANDOM_MOVES, OpenRule
from .policies import Policy
from .rules import Rules
from .strategy import STRATEGY_FILE, Strategy

# A built-in name, a Strategy, a path to a saved one, a callable or an object with `predict`.
Player = Any


class Routine(Enum):
    """Built-in players that have code of their own in the core."""

    TREE_SEARCH = "rtts"
    MATCHED_TREE_SEARCH = "rtts-matched"
    RECIPROCATE = "reciprocate"


Resolved = Strategy | ContinuousStrategy | OpenRule | Routine | Policy
_STRATEGY_FILES: tuple[JsonKind[Resolved], ...] = (STRATEGY_FILE, CONTINUOUS_FILE)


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
PAPER_PLAYERS = (*MANUAL, "random", "rtts", "rtts-matched")
BUILT_IN: dict[str, Strategy | OpenRule | Routine] = {
    **MANUAL,
    "random": _always([0.25] * 4, [0.5] * 2),
    **{routine.value: routine for routine in Routine},
    **OPEN_RULES,
}


def built_in(rules: Rules) -> dict[str, Strategy | OpenRule | Routine]:
    """Only `random` depends on the game. The others play their own way in both."""
    return BUILT_IN | {"random": RANDOM_MOVES} if rules.has_open_moves else BUILT_IN


def name_of(player: Resolved, rules: Rules) -> str | None:
    return next((name for name, known in built_in(rules).items() if known == player), None)


def hand_rules(rules: Rules) -> tuple[str, ...]:
    """The simple players that a learner of this game is to beat."""
    return tuple(OPEN_RULES if rules.has_open_moves else MANUAL)


def resolve(player: Player, rules: Rules, other_names: Iterable[str] = ()) -> Resolved:
    """`other_names` are valid where the player was given, and are suggested for a typo."""
    if isinstance(player, Resolved):
        return player
    if isinstance(player, str) and player in BUILT_IN:
        return built_in(rules)[player]
    if isinstance(player, str) and not _looks_like_path(player):
        if player not in _offered():
            raise unknown("player", player, (*BUILT_IN, *_offered(), *other_names))
        return resolve(_offered()[player].load()(player, rules.preset), rules)
    if isinstance(player, str | os.PathLike):
        return _strategy_in(player)
    if is_policy(player):
        return Policy(player, rules)
    raise InputError(
        "a player is a built-in name, a Strategy, a path to one, a function of observations or "
        f"an object with predict(), not {shown(player)}"
    )


def _strategy_in(path: FilePath) -> Resolved:
    try:
        return read_json(path, *_STRATEGY_FILES)
    except InputError:
        if not os.path.isfile(path):
            raise
        with open(path, "rb") as file:
            start = file.read(4096)
        if start.startswith(b"PK") or b'"layers"' in start:
            raise InputError(
                f"{path} is no strategy; cmas_baselines.load(path) reads a trained policy "
                "or an SB3 model"
            ) from None
        raise


@functools.cache
def _offered() -> dict[str, metadata.EntryPoint]:
    """Installed packages' players. Each entry is a function of a name and a preset."""
    return {entry.name: entry for entry in metadata.entry_points(group="cmas_env.players")}


def is_policy(player: Player) -> bool:
    return callable(getattr(player, "predict", player)) and not isinstance(player, type)


def _looks_like_path(text: str) -> bool:
    return any(sign in text for sign in "./\\") or os.path.isfile(text)
