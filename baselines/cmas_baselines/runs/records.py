"""Rules and players as JSON, by which a run's folder knows its settings again."""

from typing import Any, cast

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypeAliasType

from cmas_env import AllianceStrategy
from cmas_env.games.paper.players import ContinuousStrategy
from cmas_env.games.paper.strategy import Strategy
from cmas_env.kit.keywords import KEYWORDS
from cmas_env.players.kinds import Opponents, Player, name_of
from cmas_env.players.lookup import resolve
from cmas_env.players.policies import Policy
from cmas_env.readers.landscapes.interactions import InteractionMatrix
from cmas_env.rules import Rules

from ..notes.evolved import NOTES_FILE, NotesStrategy
from .marks import PolicyMark, digest_of

Evolved = TypeAliasType("Evolved", Strategy | ContinuousStrategy | AllianceStrategy | NotesStrategy)
_FIRST_KEYWORDS = list(KEYWORDS)[: list(KEYWORDS).index("landscape") + 1]


def rules_record(rules: Rules) -> dict[str, Any]:
    """The rules as JSON, with a digest in place of a landscape or a network.

    A keyword that the first release lacked is left out at its default, so older folders still fit.
    """
    record = {
        name: value
        for name, value in rules.keywords().items()
        if name in _FIRST_KEYWORDS or value != getattr(Rules, name)
    }
    if rules.landscape is not None:
        record["landscape"] = digest_of(rules.landscape.values.tobytes())
    if rules.network is not None:
        record["network"] = digest_of(repr((rules.network.groups, rules.network.group_of)).encode())
    if isinstance(rules.interactions, InteractionMatrix):
        record["interactions"] = digest_of(repr(rules.interactions.reads).encode())
    return record


def changes_in(rules: Rules) -> list[str]:
    return [f"{name} = {value}" for name, value in rules.changes().items()]


def player_record(player: Opponents, rules: Rules) -> Any:
    """JSON that tells a player, or a field of opponents, from others wherever its file lies."""
    if isinstance(player, list | tuple):
        distinct = {id(each): each for each in player}
        records = {key: player_record(each, rules) for key, each in distinct.items()}
        return [records[id(each)] for each in player]
    if isinstance(player, str) and player in rules.game.opponent_sets:
        return player
    resolved = resolve(cast(Player, player), rules)
    if name := name_of(resolved, rules):
        return name
    if isinstance(resolved, Policy):
        return PolicyMark.of(resolved, rules)
    if isinstance(resolved, ContinuousStrategy | AllianceStrategy):
        return f"continuous {digest_of(repr(resolved.to_json()).encode())}"
    return tables_of(resolved) if isinstance(resolved, Strategy) else str(resolved)


def tables_of(strategy: Strategy) -> dict[str, Any]:
    """JSON that `Strategy(**tables)` reads back."""
    return {"s1": strategy.s1.tolist(), "s2": strategy.s2.tolist()}


def strategy_record(strategy: Evolved) -> dict[str, Any]:
    return tables_of(strategy) if isinstance(strategy, Strategy) else strategy.to_json()


def strategy_from(record: dict[str, Any]) -> Evolved:
    if "s1" in record:
        return Strategy(**record)
    if NOTES_FILE.mark in record:
        return NotesStrategy.from_json(record)
    return (AllianceStrategy if "columns" in record else ContinuousStrategy).from_json(record)


def cells_of(strategy: Strategy) -> NDArray[np.float64]:
    return np.concatenate([strategy.s1.ravel(), strategy.s2.ravel()])
