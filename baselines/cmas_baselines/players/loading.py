"""`load`."""

from typing import Literal, overload

from typing_extensions import Unpack

from cmas_env import AllianceStrategy, ContinuousStrategy, Player, Predictor, RuleKeywords, Strategy
from cmas_env.aliases import FilePath
from cmas_env.players.lookup import find_player
from cmas_env.rules import make_rules

_Policies = Literal[
    "ppo",
    "ppo-general",
    "ppo-selfish",
    "ppo-shaped",
    "ppo-swaps",
    "ppo-team",
    "modeller",
    "neat-notes",
]


@overload
def load(
    name: _Policies, preset: str | None = None, **rules: Unpack[RuleKeywords]
) -> Predictor: ...
@overload
def load(
    name: Literal["neat"],
    preset: Literal["sparse", "dense"] | None = None,
    **rules: Unpack[RuleKeywords],
) -> Strategy: ...
@overload
def load(
    name: Literal["neat"], preset: Literal["alliance"], **rules: Unpack[RuleKeywords]
) -> AllianceStrategy: ...
@overload
def load(
    name: Literal["neat-continuous"], preset: str | None = None, **rules: Unpack[RuleKeywords]
) -> ContinuousStrategy: ...
@overload
def load(name: FilePath, preset: str | None = None, **rules: Unpack[RuleKeywords]) -> Player: ...
def load(name: FilePath, preset: str | None = None, **rules: Unpack[RuleKeywords]) -> Player:
    """Return the player that a name or a file stands for.

    On sparse and dense, "neat" is a `Strategy` and "neat-continuous" a `ContinuousStrategy`. On
    alliance, "neat" is an `AllianceStrategy`. The other bundled players have a method `predict`, as
    Stable-Baselines3's models do.

    Args:
        name: Whatever `cmas_env.evaluate` takes as text, such as "ppo" or a file's path. A
            Stable-Baselines3 file holds pickles, so loading one can run any code.
        preset: The task that the player is for. The default is "sparse".
        **rules: Any rules that you have changed, for a player that keeps notes and plays in a loop
            of your own. `evaluate` and the environments tell it the rules by themselves.

    Example:
        >>> player = cmas_baselines.load("ppo", preset="dense")
        >>> observation, info = gymnasium.make("CMAS-Dense-v0").reset(seed=0)
        >>> action, state = player.predict(observation)
    """
    game = make_rules(preset or "sparse", rules)
    player = find_player(name, game)
    if isinstance(player, str):
        return game.game.built_in[player]
    if (preset or rules) and hasattr(player, "fitted_to"):
        fitted: Player = player.fitted_to(game)
        return fitted
    return player
