"""The bundled players. docs/baselines.md lists them."""

from pathlib import Path
from typing import Any

from cmas_env.errors import InputError, one_of
from cmas_env.files import JsonKind, read_json
from cmas_env.games.alliance.players import ALLIANCE_FILE
from cmas_env.games.paper.players import CONTINUOUS_FILE
from cmas_env.games.paper.strategy import STRATEGY_FILE
from cmas_env.players.kinds import Player
from cmas_env.rules import Rules, make_rules

from ..notes.evolved import NOTES_FILE
from ..notes.players import Modeller
from ..rl.network_policy import POLICY_FILE
from ..tasks import TASKS

# By name: the presets that have one.
BUNDLED = {
    name: tuple(preset for preset, task in TASKS.items() if name in task.bundled)
    for name in sorted({name for task in TASKS.values() for name in task.bundled})
}
_KINDS: list[JsonKind[Any]] = [
    STRATEGY_FILE,
    POLICY_FILE,
    CONTINUOUS_FILE,
    ALLIANCE_FILE,
    NOTES_FILE,
]
TRAINED_UNDER = {"ppo-swaps": {"swaps": True}}  # the others had their preset's rules


def bundled(name: str, rules: Rules) -> Player:
    if name == "modeller":
        return Modeller(rules)  # it learns any open game
    if rules.preset not in BUNDLED[name]:
        presets = " and ".join(BUNDLED[name])
        raise InputError(f"there is no {name} for {rules.preset}, only for {presets}")
    found = read_json(Path(__file__).with_name(f"{name}-{rules.preset}.json"), *_KINDS)
    player: Player = found.fitted_to(rules) if hasattr(found, "fitted_to") else found
    return player


def by_name(name: str, preset: str) -> Player:
    """The entry points in pyproject.toml name it, and so lead `cmas_env` to this package."""
    return bundled(one_of("bundled player", name, BUNDLED), make_rules(preset, {}))
