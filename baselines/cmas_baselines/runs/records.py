"""Rules and players as JSON, by which a run's folder knows its settings again."""

import hashlib
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmas_env.game.actions import OBSERVATION_SIZE
from cmas_env.game.players import BUILT_IN, Player, Policy, resolve
from cmas_env.game.roster import OPPONENT_SETS
from cmas_env.game.rules import Rules
from cmas_env.game.strategy import Strategy

_FLAGS = [2, 3, 5]  # the values of an observation that are 0 or 1


def rules_record(rules: Rules) -> dict[str, Any]:
    """The rules as JSON, with a digest in place of a user's landscape."""
    record = rules.keywords()
    if rules.landscape is not None:
        record["landscape"] = _digest(rules.landscape.values.tobytes())
    return record


def player_record(player: Player) -> Any:
    """JSON that tells a player, or a field of opponents, from others wherever its file lies."""
    if isinstance(player, list | tuple):
        return [player_record(each) for each in player]
    if isinstance(player, str) and player in OPPONENT_SETS:
        return player
    resolved = resolve(player)
    for name, built_in in BUILT_IN.items():
        if resolved == built_in:
            return name
    if isinstance(resolved, Strategy):
        return tables_of(resolved)
    assert isinstance(resolved, Policy)
    return f"policy {_fingerprint(resolved)}"


def _fingerprint(policy: Policy) -> str:
    """From its answers to fixed observations, and from its file if that is the user's own."""
    probes = np.random.RandomState(0).random_sample((2000, OBSERVATION_SIZE)).astype(np.float32)
    probes[::2] = probes[::2].round(1)
    probes[:, _FLAGS] = probes[:, _FLAGS].round()
    content = policy.act(probes).astype(np.int8).tobytes()
    module = sys.modules.get(getattr(policy.source, "__module__", ""))
    if module and is_users_own(module):
        content += Path(str(module.__file__)).read_bytes()
    return _digest(content)


def is_users_own(module: ModuleType) -> bool:
    file = str(getattr(module, "__file__", ""))
    is_installed = module.__name__.startswith("cmas_") or file.startswith(sys.base_prefix)
    return not is_installed and "-packages" not in file and Path(file).is_file()


def tables_of(strategy: Strategy) -> dict[str, Any]:
    """JSON that `Strategy(**tables)` reads back."""
    return {"s1": strategy.s1.tolist(), "s2": strategy.s2.tolist()}


def cells_of(strategy: Strategy) -> NDArray[np.float64]:
    return np.concatenate([strategy.s1.ravel(), strategy.s2.ravel()])


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
