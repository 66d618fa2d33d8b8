"""The forms in which a user may give a player."""

import os
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from .heuristics import Heuristic
from .moves import CorePlayer
from .policies import Policy
from .rules import Rules


class Predictor(Protocol):
    """An object with a method `predict`, such as a Stable-Baselines3 model.

    The method gets a batch of observations, and returns their actions, or the actions and a state.
    """

    def predict(self, *arguments: Any, **keywords: Any) -> Any: ...


Resolved = CorePlayer | Policy  # a player that is ready to take a seat
# A name or a file, a strategy, a function of a batch of observations, or an object with `predict`.
Player = str | os.PathLike[str] | Resolved | Callable[..., Any] | Predictor
# The name of an opponent set, one player for all other seats, or a player for each of them.
Opponents = Player | Sequence[Player]


def name_of(player: Resolved, rules: Rules) -> str | None:
    """The name under which it is built into this game."""
    return next((name for name, known in rules.game.built_in.items() if known == player), None)


def label_of(player: Resolved | None, rules: Rules) -> str:
    """What pictures and tables call it."""
    if player is None:
        return "learner"
    if isinstance(player, Policy):
        name = str(getattr(player.source, "__name__", type(player.source).__name__))
        return name if name[:1].isalpha() or isinstance(player.source, Heuristic) else "policy"
    return name_of(player, rules) or "strategy"
