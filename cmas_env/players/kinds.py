"""The forms in which a user may give a player."""

import os
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from typing_extensions import TypeAliasType

from ..kit.game import BuiltIn
from ..kit.wrapping import FunctionWrapper
from ..rules import Rules
from .policies import Policy


class Predictor(Protocol):
    """Any object with a method `predict`, such as a Stable-Baselines3 model. It can be a player."""

    def predict(self, *arguments: Any, **keywords: Any) -> Any:
        """Take a batch of observations, and return their actions, or the actions and a state.

        The batch is the first of the `arguments`. If the method accepts them, it also gets
        `deterministic=True`, `state` and `episode_start` as `keywords`.
        """


class _NeatNetwork(Protocol):
    def activate(self, inputs: Any) -> Any: ...


Resolved = BuiltIn | Policy  # a player that is ready to take a seat
Player = TypeAliasType(
    "Player", str | os.PathLike[str] | Resolved | Callable[..., Any] | Predictor | _NeatNetwork
)
"""The type of whatever can fill a seat. A player is one of these:

- The name of a built-in or bundled player, such as "random" or "ppo".
- The path of a saved strategy, policy or Stable-Baselines3 model. Such a model holds pickles, so
  loading one can run any code.
- A text such as "module:object" or "path/file.py:object", which names a player to import.
- A `Strategy`, a `ContinuousStrategy`, an `AllianceStrategy` or a `Heuristic`.
- A function that takes a batch of observations, and returns an action for each.
- A neat-python network, such as a `FeedForwardNetwork`.
- A `Predictor`, such as a Stable-Baselines3 model.
"""
Opponents = TypeAliasType("Opponents", Player | Sequence[Player])
"""The type of whatever fills the other seats. It is one of these:

- One `Player`, which takes all of them.
- A list with a player for each of them.
- "mixed", which deals the task's built-in kinds of opponent round the seats.
- "each", which fills all of them with one of those kinds, chosen anew for each episode.
"""


def name_of(player: Resolved, rules: Rules) -> str | None:
    """The name under which it is built into this game."""
    return next((name for name, known in rules.game.built_in.items() if known == player), None)


def label_of(player: Resolved | None, rules: Rules) -> str:
    """What pictures and tables call it."""
    if player is None:
        return "learner"
    if isinstance(player, Policy):
        name = str(getattr(player.source, "__name__", type(player.source).__name__))
        return name if name[:1].isalpha() or isinstance(player.given, FunctionWrapper) else "policy"
    return name_of(player, rules) or "strategy"
