"""Rules and players as JSON, by which a run's folder knows its settings again."""

import hashlib
import sys
from pathlib import Path
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from cmas_env import AllianceStrategy
from cmas_env.game.continuous import ContinuousStrategy
from cmas_env.game.lookup import resolve
from cmas_env.game.players import Opponents, Player, name_of
from cmas_env.game.policies import Policy
from cmas_env.game.rules import KEYWORDS, Rules, make_rules
from cmas_env.game.strategy import Strategy
from cmas_env.game.user_modules import is_users_own
from cmas_env.readers.landscapes.interactions import InteractionMatrix

Evolved = Strategy | ContinuousStrategy | AllianceStrategy
_FIRST_KEYWORDS = KEYWORDS[: KEYWORDS.index("landscape") + 1]
_ENOUGH_PROBES = 2000  # in one batch, for a policy without memory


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
        record["landscape"] = _digest(rules.landscape.values.tobytes())
    if rules.network is not None:
        record["network"] = _digest(repr((rules.network.groups, rules.network.group_of)).encode())
    if isinstance(rules.interactions, InteractionMatrix):
        record["interactions"] = _digest(repr(rules.interactions.reads).encode())
    return record


def changes_in(rules: Rules) -> list[str]:
    """From its preset, in words. A landscape brings its own n and k."""
    usual, given = make_rules(rules.preset, {}), rules.keywords()
    if rules.landscape is not None:
        given |= {"landscape": "your own", "k": usual.k, "interactions": usual.interactions}
    if isinstance(rules.interactions, InteractionMatrix):
        given["k"] = usual.k
    return [
        f"{name} = {getattr(value, 'name', value)}"
        for name, value in given.items()
        if value != getattr(usual, name)
    ]


def player_record(player: Opponents, rules: Rules) -> Any:
    """JSON that tells a player, or a field of opponents, from others wherever its file lies."""
    if isinstance(player, list | tuple):
        return [player_record(each, rules) for each in player]
    if isinstance(player, str) and player in rules.game.opponent_sets:
        return player
    resolved = resolve(cast(Player, player), rules)
    if name := name_of(resolved, rules):
        return name
    if isinstance(resolved, Policy):
        return f"policy {_fingerprint(resolved, rules)}"
    if isinstance(resolved, ContinuousStrategy | AllianceStrategy):
        return f"continuous {_digest(repr(resolved.to_json()).encode())}"
    return tables_of(resolved) if isinstance(resolved, Strategy) else str(resolved)


def _fingerprint(policy: Policy, rules: Rules) -> str:
    """From its answers to fixed observations, and from its file if that is the user's own."""
    content, state = b"", None
    for step, probes in enumerate(rules.game.probes(rules, np.random.RandomState(0))):
        actions, state = policy.act(probes, state, np.full(len(probes), step == 0))
        content += actions.astype(np.int8).tobytes()
        if state is None and len(probes) >= _ENOUGH_PROBES:
            break
    module = sys.modules.get(getattr(policy.source, "__module__", ""))
    if module and is_users_own(module):
        content += Path(str(module.__file__)).read_bytes()
    return _digest(content)


def tables_of(strategy: Strategy) -> dict[str, Any]:
    """JSON that `Strategy(**tables)` reads back."""
    return {"s1": strategy.s1.tolist(), "s2": strategy.s2.tolist()}


def strategy_record(strategy: Evolved) -> dict[str, Any]:
    return tables_of(strategy) if isinstance(strategy, Strategy) else strategy.to_json()


def strategy_from(record: dict[str, Any]) -> Evolved:
    if "s1" in record:
        return Strategy(**record)
    return (AllianceStrategy if "columns" in record else ContinuousStrategy).from_json(record)


def cells_of(strategy: Strategy) -> NDArray[np.float64]:
    return np.concatenate([strategy.s1.ravel(), strategy.s2.ravel()])


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
