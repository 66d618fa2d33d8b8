"""The bundled players. docs/baselines.md gives their scores and the commands that made them."""

from pathlib import Path
from typing import Any

from cmas_env.errors import InputError, one_of
from cmas_env.files import read_json
from cmas_env.game.continuous import CONTINUOUS_FILE
from cmas_env.game.rules import make_rules
from cmas_env.game.strategy import STRATEGY_FILE

from ..notes.players import Modeller
from ..rl.network_policy import POLICY_FILE

# By name: the presets that have one.
BUNDLED = {
    "neat": ("sparse", "dense"),
    "neat-continuous": ("sparse", "dense"),
    "ppo": ("sparse", "dense", "open"),
    "ppo-selfish": ("dense",),
    "ppo-team": ("dense",),
    "modeller": ("open",),
}


def load(name: str, preset: str = "sparse", **rules: Any) -> Any:
    game = make_rules(preset, rules)
    if one_of("bundled player", name, BUNDLED) == "modeller":
        return Modeller(game)
    if preset not in BUNDLED[name]:
        raise InputError(f"there is no {name} for {preset}, only for {' and '.join(BUNDLED[name])}")
    player = read_json(
        Path(__file__).with_name(f"{name}-{preset}.json"),
        STRATEGY_FILE,
        POLICY_FILE,
        CONTINUOUS_FILE,
    )
    return player.fitted_to(game) if hasattr(player, "fitted_to") else player


def by_name(name: str, preset: str) -> Any:
    """What a name stands for in a game. The entry points in pyproject.toml lead `cmas_env` here."""
    return load(name, "open" if name == "modeller" else preset)  # it learns any open game
