"""Playing a trained policy with sampled actions, reproducibly."""

import contextlib
import functools
import inspect
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from cmas_env import InputError, Player, Predictor
from cmas_env.errors import shown, whole_number
from cmas_env.game.lookup import find_player
from cmas_env.game.policies import Policy
from cmas_env.game.rules import Rules
from cmas_env.game.seeds import derived_seed

from ..notes.players import Modeller


def sampled(player: Player, seed: int = 0) -> Predictor:
    """Make a trained policy draw its actions as it did in training, and not take the likeliest.

    The result is a player for `cmas_env.evaluate` and for opponents' seats.

    Args:
        player: A Stable-Baselines3 model or its file, a `policy.json`, a bundled policy, or any
            object whose `predict` takes `deterministic`. A DQN has no probabilities, and is
            refused.
        seed: It fixes the draws, so the same call of `evaluate` gives the same score.

    Example:
        >>> result = cmas_env.evaluate(cmas_baselines.sampled("ppo"), "dense", episodes=20)
    """
    return Sampled(player, whole_number("seed", seed, 0))


class Sampled:
    def __init__(self, player: Player, seed: int, rules: Rules | None = None) -> None:
        self._player, self._seed, self._calls = player, seed, 0
        self._policy = None if rules is None else Policy(_sampling(player, rules), rules)
        self.__name__ = "sampled"

    def fitted_to(self, rules: Rules) -> "Sampled":
        return Sampled(self._player, self._seed, rules)

    def predict(self, observation: Any, state: Any = None, episode_start: Any = None) -> Any:
        if self._policy is None:
            raise InputError(
                "a sampled player is for evaluate and for opponents' seats; in a loop of your own, "
                "call the model's predict with deterministic=False"
            )
        self._calls += 1
        with _seeded(derived_seed(self._seed, "sample", self._calls) % 2**32):
            return self._policy.act(observation, state, episode_start)


def _sampling(player: Player, rules: Rules) -> Any:
    found: Any = find_player(player, rules)
    model = found
    while hasattr(model, "model"):  # behind notes or statistics
        model = model.model
    if hasattr(model, "q_net") or "dqn" in str(getattr(model, "command", "")).lower().split():
        raise InputError("a DQN has values and no chances, so it cannot be sampled")
    if hasattr(found, "with_noise"):
        return found.with_noise()
    predict = getattr(found, "predict", None)
    if (
        predict is None
        or isinstance(found, Modeller)
        or "deterministic" not in inspect.signature(predict).parameters
    ):
        raise InputError(f"{shown(player)} has no chances to sample from; only trained policies do")
    return functools.partial(predict, deterministic=False)


@contextlib.contextmanager
def _seeded(seed: int) -> Iterator[None]:
    """Models draw from NumPy's and torch's global generators, which are then put back."""
    torch = sys.modules.get("torch")
    before = np.random.get_state()
    with torch.random.fork_rng([]) if torch else contextlib.nullcontext():
        try:
            np.random.seed(seed)
            if torch:
                torch.default_generator.manual_seed(seed)
            yield
        finally:
            np.random.set_state(before)
