"""`load`."""

from typing import Literal, overload

from typing_extensions import Unpack

from cmas_env import AllianceStrategy, ContinuousStrategy, Player, Predictor, RuleKeywords, Strategy
from cmas_env.files import FilePath
from cmas_env.game.lookup import find_player
from cmas_env.game.rules import make_rules

_Policies = Literal["ppo", "ppo-general", "ppo-selfish", "ppo-swaps", "ppo-team", "modeller"]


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
    """The player that a name or a file stands for in `preset`, which is sparse by default.

    It takes whatever `cmas_env.evaluate` takes as text. On sparse and dense `neat` is a `Strategy`
    and `neat-continuous` a `ContinuousStrategy`. On alliance `neat` is an `AllianceStrategy`.
    The other bundled players have SB3's `predict`. An SB3 `.zip` holds pickles, so loading one can
    run any code.

    A player that keeps notes must know the rules. `evaluate` and the environments tell it. For a
    loop of your own, give the preset and any changed rules here.
    """
    game = make_rules(preset or "sparse", rules)
    player = find_player(name, game)
    if isinstance(player, str):
        return game.game.built_in[player]
    if (preset or rules) and hasattr(player, "fitted_to"):
        fitted: Player = player.fitted_to(game)
        return fitted
    return player
