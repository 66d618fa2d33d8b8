"""Stable-Baselines3 models that were trained under `VecNormalize`, told without importing it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import InputError


class Rescaled:
    """A model that gets observations as it did in training. The statistics are only read."""

    def __init__(self, model: Any, statistics: Any) -> None:
        seen, known = model.observation_space.shape, statistics.observation_space.shape
        if seen != known:
            raise InputError(f"the statistics are of observations of shape {known}, not {seen}")
        self.model, self.statistics, self.__name__ = model, statistics, type(model).__name__
        self.observation_space, self.action_space = model.observation_space, model.action_space

    def predict(
        self,
        observation: Any,
        state: Any = None,
        episode_start: Any = None,
        deterministic: bool = False,
    ) -> Any:
        rescaled = self.statistics.normalize_obs(observation)
        return self.model.predict(rescaled, state, episode_start, deterministic)


def as_trained(model: Any) -> Any:
    """The model with its statistics, if it holds any. One that lacks those it needs is refused."""
    if not hasattr(model, "get_vec_normalize_env"):
        return model
    if (statistics := model.get_vec_normalize_env()) is not None:
        return Rescaled(model, statistics) if statistics.norm_obs else model
    if was_rescaled(vars(model)):
        raise InputError(
            "the model was trained on rescaled observations, as by VecNormalize, but has lost "
            "their statistics; load it with env=VecNormalize.load(file, env), or if only its "
            "rewards were rescaled, play model.policy"
        )
    return model


def was_rescaled(saved: Mapping[str, Any]) -> bool:
    """By a model's attributes, or by the same in its file."""
    last = saved.get("_last_obs")
    if last is not None and np.ndim(last) == 2:
        return bool(np.min(last) < 0 or np.max(last) > 1)
    # Only VecNormalize makes an on-policy algorithm keep this. The others always do.
    return saved.get("_last_original_obs") is not None and "buffer_size" not in saved
