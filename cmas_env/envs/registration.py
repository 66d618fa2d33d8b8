"""The ids under which Gymnasium and PettingZoo know the games. No environment is imported here."""

import contextlib

import gymnasium
import pettingzoo
from gymnasium import spaces

from ..errors import InputError
from ..rules import PRESETS, id_of, make_rules


def register_ids() -> None:
    for preset in PRESETS:
        gymnasium.register(
            id_of(preset),
            entry_point="cmas_env.envs.single:SingleEnv",
            vector_entry_point="cmas_env.envs.vector:VectorEnv",
            kwargs={"preset": preset},
        )
        if (options := _options_for_discrete_actions(preset)) is not None:
            gymnasium.register(
                id_of(f"{preset}-tuple"),
                entry_point="cmas_env.envs.tuples:TupleEnv",
                vector_entry_point="cmas_env.envs.tuples:refuse_batch",
                kwargs={"preset": preset, **options},
                disable_env_checker=True,  # it would warn of the list of rewards
            )
    if hasattr(pettingzoo, "register"):  # older releases have no registry
        pettingzoo.register("parallel", "cmas-v0", "cmas_env.cmas_v0:parallel_env")
        pettingzoo.register("aec", "cmas-v0", "cmas_env.cmas_v0:env")


def _options_for_discrete_actions(preset: str) -> dict[str, bool] | None:
    """The arguments that make an action one number, or None if the game has no such form."""
    rules = make_rules(preset, {})
    for options in ({}, {"flat_actions": True}):
        with contextlib.suppress(InputError):
            if isinstance(rules.game.action_format(rules, **options).space(), spaces.Discrete):
                return options
    return None
