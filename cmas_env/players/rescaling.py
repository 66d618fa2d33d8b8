"""Stable-Baselines3 models that learned from changed observations, told without importing it."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ..errors import InputError
from .asking import Asker

IsRaw = Callable[[NDArray[Any]], bool]  # whether a batch can have come from the game unchanged


class Rescaled:
    """A model that gets observations as it did in training. The statistics are only read."""

    def __init__(self, model: Any, statistics: Any) -> None:
        seen, known = model.observation_space.shape, statistics.observation_space.shape
        if seen != known:
            raise InputError(f"the statistics are of observations of shape {known}, not {seen}")
        self.model, self.statistics, self.__name__ = model, statistics, type(model).__name__
        self.observation_space, self.action_space = model.observation_space, model.action_space
        self._asker = Asker(model)

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        vars(self).update(attributes)
        restore_statistics(self.statistics)

    def predict(
        self,
        observation: Any,
        state: Any = None,
        episode_start: Any = None,
        deterministic: bool = False,
    ) -> Any:
        rescaled = self.statistics.normalize_obs(observation)
        return self._asker.ask(rescaled, state, episode_start, deterministic)


def restore_statistics(statistics: Any) -> None:
    """A `VecNormalize` loses these when it is copied, and cannot be copied again without them."""
    vars(statistics).setdefault("class_attributes", {})
    vars(statistics).setdefault("returns", None)


class Flattened:
    """A model that learned from tables of observations as flat vectors."""

    def __init__(self, model: Any) -> None:
        self.model, self._asker = model, Asker(model)
        self.action_space = model.action_space
        self.__name__ = getattr(model, "__name__", type(model).__name__)

    def predict(
        self,
        observation: Any,
        state: Any = None,
        episode_start: Any = None,
        deterministic: bool = False,
    ) -> Any:
        vectors = observation.reshape(len(observation), -1)
        return self._asker.ask(vectors, state, episode_start, deterministic)


def is_sb3(model: Any) -> bool:
    """An algorithm, its policy, or either with its statistics."""
    marks = ("policy_kwargs", "features_extractor_class")
    return isinstance(model, Rescaled) or any(hasattr(model, mark) for mark in marks)


def check_bounds(seen: spaces.Space[Any], low: float = 0, high: float = 1) -> None:
    """A wrapper that changes observations says so in its space, which the model keeps."""
    if not (isinstance(seen, spaces.Box) and (seen.low == low).all() and (seen.high == high).all()):
        raise InputError(
            "the model was trained on changed observations, as by NormalizeObservation: its space "
            f"is {seen}; pass a function that changes them alike and then calls predict"
        )


def in_unit_range(observations: NDArray[Any]) -> bool:
    return bool(observations.min() >= 0 and observations.max() <= 1)


def as_trained(model: Any, is_raw: IsRaw = in_unit_range) -> Any:
    """The model with its statistics, if it holds any. One that lacks those it needs is refused."""
    if not hasattr(model, "get_vec_normalize_env"):
        return model
    if (statistics := model.get_vec_normalize_env()) is not None:
        return with_statistics(model, statistics)
    if was_rescaled(vars(model), is_raw):
        raise InputError(
            "the model was trained on rescaled observations, as by VecNormalize, but has lost "
            "their statistics; load it with env=VecNormalize.load(file, env), or if only its "
            "rewards were rescaled, play model.policy"
        )
    return model


def with_statistics(model: Any, statistics: Any) -> Any:
    return Rescaled(model, statistics) if statistics.norm_obs else model


def was_rescaled(saved: Mapping[str, Any], is_raw: IsRaw = in_unit_range) -> bool:
    """By a model's attributes, or by the same in its file."""
    last, original = saved.get("_last_obs"), saved.get("_last_original_obs")
    if isinstance(last, np.ndarray):
        return not is_raw(last)
    # An off-policy model keeps an original at every step. In others only VecNormalize sets one.
    return original is not None and "buffer_size" not in saved
