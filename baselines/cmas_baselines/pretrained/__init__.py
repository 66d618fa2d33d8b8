"""The bundled players. docs/baselines.md gives their scores and the commands that made them."""

from pathlib import Path

from cmas_env.errors import one_of
from cmas_env.game.rules import PRESETS
from cmas_env.game.strategy import Strategy

from ..rl.network_policy import NetworkPolicy

BUNDLED = ("neat", "ppo")


def load(name: str, preset: str = "sparse") -> Strategy | NetworkPolicy:
    """A bundled player, trained on `preset` against `mixed`.

    `neat` is a `Strategy`. `ppo` is a function from one observation, or a batch, to actions.
    """
    name, preset = one_of("bundled player", name, BUNDLED), one_of("preset", preset, PRESETS)
    path = Path(__file__).with_name(f"{name}-{preset}.json")
    return Strategy.load(path) if name == "neat" else NetworkPolicy.load(path)
