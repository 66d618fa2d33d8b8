"""Playing a trained policy with sampled actions, reproducibly."""

import functools
import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmas_env import InputError, Player, Predictor
from cmas_env.errors import shown, whole_number
from cmas_env.kit.seeds import derived_seed
from cmas_env.players.lookup import find_player
from cmas_env.players.policies import Policy
from cmas_env.players.rescaling import Rescaled, is_sb3
from cmas_env.rules import Rules

from ..notes.players import Modeller, NotedModel
from .luck import Luck, global_generators, torch_draws


def sampled(player: Player, seed: int = 0) -> Predictor:
    """Make a trained policy draw its actions as it did in training, and not take the likeliest.

    The result is a player for `cmas_env.evaluate` and for opponents' seats.

    Args:
        player: A Stable-Baselines3 model or its file, a `policy.json`, a bundled policy, or any
            object whose `predict` takes `deterministic`. A DQN has no probabilities, and is
            refused.
        seed: It fixes the draws. Each seat of each episode has draws of its own, so the player has
            the same scores in every tool. For that, an object of your own is asked for one row at a
            time, and must draw from the global generator of NumPy, torch or `random`.

    Example:
        >>> result = cmas_env.evaluate(cmas_baselines.sampled("ppo"), "dense", episodes=20)
    """
    return Sampled(player, whole_number("seed", seed, 0))


class Sampled:
    def __init__(self, player: Player, seed: int, rules: Rules | None = None) -> None:
        self._player, self._seed, self._calls = player, seed, 0
        self._policy, self.__name__ = None, "sampled"
        if rules is not None:
            self._luck, found = Luck(seed), find_player(player, rules)
            self._policy = Policy(_sampling(found, player, self._luck), rules)
            self._is_ours, self._is_sb3 = hasattr(found, "with_noise"), is_sb3(_innermost(found))

    def fitted_to(self, rules: Rules) -> "Sampled":
        return Sampled(self._player, self._seed, rules)

    def predict(self, observation: Any, state: Any = None, episode_start: Any = None) -> Any:
        """For rows of unknown seats, whose draws follow from the number of calls so far."""
        if self._policy is None:
            raise InputError(
                "a sampled player is for evaluate and for opponents' seats; in a loop of your own, "
                "call the model's predict with deterministic=False"
            )
        self._calls += 1
        with global_generators() as seed_all:
            seed_all(derived_seed(self._seed, "sample", self._calls))
            return self._policy.act(observation, state, episode_start)

    def act_at(
        self,
        observations: NDArray[Any],
        state: Any,
        starts: NDArray[Any],
        places: Callable[[], Any],
    ) -> tuple[NDArray[Any], Any]:
        assert self._policy is not None
        with self._luck.at(places()) as keys:
            if self._is_ours:
                return self._policy.act(observations, state, starts)
            with global_generators() as seed_all:
                if self._is_sb3 or self._policy.keeps_own_state:
                    seed_all(int(np.bitwise_xor.reduce(keys)))
                    with torch_draws(self._luck):
                        return self._policy.act(observations, state, starts)
                # Other code draws as it likes, so only a batch of one row has luck of its own.
                acted = []
                for row, own in enumerate(state or [None] * len(keys)):
                    seed_all(int(keys[row]))
                    rows = slice(row, row + 1)
                    acted.append(self._policy.act(observations[rows], own, starts[rows]))
        actions, states = zip(*acted, strict=True)
        return np.concatenate(actions), states if any(s is not None for s in states) else None


def _innermost(model: Any) -> Any:
    """The model behind notes or statistics."""
    return _innermost(model.model) if isinstance(model, NotedModel | Rescaled) else model


def _sampling(found: Any, given: Player, luck: Luck) -> Any:
    model = found
    while hasattr(model, "model"):
        model = model.model
    if hasattr(model, "q_net") or "dqn" in str(getattr(model, "command", "")).lower().split():
        raise InputError("a DQN has values and no chances, so it cannot be sampled")
    if hasattr(found, "with_noise"):
        return found.with_noise(luck)
    predict = getattr(found, "predict", None)
    if (
        predict is None
        or isinstance(found, Modeller)
        or "deterministic" not in inspect.signature(predict).parameters
    ):
        raise InputError(f"{shown(given)} has no chances to sample from; only trained policies do")
    return functools.partial(predict, deterministic=False)
