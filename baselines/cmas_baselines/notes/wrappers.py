"""Notes in place of observations, for any trainer."""

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

from cmas_env.errors import InputError, shown
from cmas_env.game.rescaling import as_trained
from cmas_env.game.rules import Rules, make_rules

from .kinds import COLUMNS, notes_space
from .notebooks import Notebooks
from .players import NotedModel

Array = NDArray[Any]


def with_notes(wrapped: Any, kind: str | None = None) -> Any:
    """Put notes between the open game and a learner. docs/open.md describes them.

    Given a Gymnasium environment, a batch or `cmas_env.sb3`'s `VecEnv`, it returns one that shows
    notes of this `kind`: "points" (the default) or "model". Given a model that was trained on
    those, it returns a player for the game's own observations.
    """
    if hasattr(wrapped, "predict"):
        return _noted_model(wrapped, kind)
    kind = "points" if kind is None else kind
    if isinstance(wrapped, gymnasium.Env):
        return Notes(wrapped, kind)
    if isinstance(wrapped, gymnasium.vector.VectorEnv):
        return VectorNotes(wrapped, kind)
    if hasattr(wrapped, "step_wait"):
        from .sb3 import VecNotes  # loads torch

        return VecNotes(wrapped, kind)
    raise InputError(
        "with_notes takes a Gymnasium environment, a batch or a model, and for several learners "
        f"cmas_v0.batch_env, not {shown(wrapped)}"
    )


class Notes(gymnasium.ObservationWrapper[Array, Any, Array], gymnasium.utils.RecordConstructorArgs):
    def __init__(self, env: gymnasium.Env[Array, Any], kind: str = "points") -> None:
        gymnasium.utils.RecordConstructorArgs.__init__(self, kind=kind)
        super().__init__(env)
        rules = _rules_of(env.unwrapped)
        self._notebooks = Notebooks(kind, rules, 1)
        self.observation_space = notes_space(kind, rules)

    def observation(self, observation: Array) -> Array:
        return np.asarray(self._notebooks.read(observation)[0])


class VectorNotes(gymnasium.vector.VectorWrapper):
    def __init__(self, env: gymnasium.vector.VectorEnv[Any, Any, Any], kind: str) -> None:
        super().__init__(env)
        rules, self._seats = _rules_of(env.unwrapped), (env.observation_space.shape or ())[:-1]
        self._notebooks = Notebooks(kind, rules, int(np.prod(self._seats)))
        self.single_observation_space = notes_space(kind, rules)
        self.observation_space = notes_space(kind, rules, self._seats)

    def reset(self, **keywords: Any) -> tuple[Any, dict[str, Any]]:
        observations, info = self.env.reset(**keywords)
        return self._read(observations), info

    def step(self, actions: Any) -> Any:
        observations, rewards, terminated, truncated, info = self.env.step(actions)
        if "final_obs" in info:  # these worlds have started again already
            ended, last = np.flatnonzero(info["_final_obs"]), observations.copy()
            last[ended] = np.stack(info["final_obs"][ended])
            for world, notes in zip(ended, self._read(last)[ended], strict=True):
                info["final_obs"][world] = notes
        return self._read(observations), rewards, terminated, truncated, info

    def _read(self, observations: Array) -> Array:
        notes = self._notebooks.read(observations)
        return notes.reshape(*self._seats, *notes.shape[1:])


def _rules_of(env: Any) -> Rules:
    rules = getattr(env, "rules", None)
    if not isinstance(rules, Rules):
        raise InputError(
            f"{shown(env)} is none of this package's; wrap each of its environments instead"
        )
    return rules


def _noted_model(model: Any, kind: str | None) -> NotedModel:
    shape: Any = getattr(getattr(model, "observation_space", None), "shape", None) or ()
    kinds = [name for name, columns in COLUMNS.items() if shape[1:] == (columns,)]
    if not kinds or kind not in (None, *kinds) or shape[0] % 3:
        raise InputError(
            f"a model with observations of shape {shape} was not trained on such notes"
        )
    n = shape[0] // 3 - 2
    return NotedModel(
        as_trained(model), kinds[0], make_rules("open", {"n": n, "k": min(Rules.k, n - 1)})
    )
