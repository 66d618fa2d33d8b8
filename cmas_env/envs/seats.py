"""A batch of games with several learners, seen as one row a seat."""

from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from ..errors import InputError
from .common import checked_mask

Array = NDArray[Any]


class SeatView(gymnasium.vector.VectorEnv[Array, Array, Array]):
    """Row `game * learners + seat`. Seeds, frames and `state()` still go by game."""

    def __init__(self, games: Any) -> None:
        self.games, self.rules, self._learners = games, games.rules, games.num_learners
        self.num_envs = games.num_games * self._learners
        self.metadata, self.autoreset_mode = games.metadata, games.autoreset_mode
        self.render_mode = games.render_mode
        self.single_action_space = games.single_action_space
        self.single_observation_space = games.single_observation_space
        self.action_space = batch_space(self.single_action_space, self.num_envs)
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)

    @property
    def np_random(self) -> Any:
        return self.games.np_random

    @np_random.setter
    def np_random(self, generator: np.random.Generator) -> None:
        self.games.np_random = generator

    @property
    def np_random_seed(self) -> Any:
        return self.games.np_random_seed

    def reset(
        self, *, seed: Any = None, options: dict[str, Any] | None = None
    ) -> tuple[Array, dict[str, Any]]:
        if options and "reset_mask" in options:
            options = {**options, "reset_mask": self._games_in(options["reset_mask"])}
        observations, info = self.games.reset(seed=seed, options=options)
        return _flat(observations), self._by_seat(info)

    def step(self, actions: Array) -> tuple[Array, Array, Array, Array, dict[str, Any]]:
        chosen = self.games.action_format.checked(actions, (self.num_envs,))
        *arrays, info = self.games.step(chosen.reshape(-1, self._learners, *chosen.shape[1:]))
        observations, rewards, terminated, truncated = map(_flat, arrays)
        return observations, rewards, terminated, truncated, self._by_seat(info)

    def state(self) -> Any:
        return self.games.state()

    def render(self) -> Any:
        return self.games.render()

    def close_extras(self, **keywords: Any) -> None:
        self.games.close()

    def _games_in(self, reset_mask: Any) -> Array:
        by_game = checked_mask(reset_mask, self.num_envs).reshape(-1, self._learners)
        if (by_game != by_game[:, :1]).any():
            raise InputError("reset_mask must name all the seats of a game, or none of them")
        return by_game[:, 0]

    def _by_seat(self, info: dict[str, Any]) -> dict[str, Any]:
        flat: dict[str, Any] = {}
        for key, value in info.items():
            if isinstance(value, dict):
                flat[key] = self._by_seat(value)
            elif key == "final_obs":
                flat[key] = np.full(self.num_envs, None, object)
                for game in np.flatnonzero(info["_final_obs"]):
                    for row, observation in enumerate(value[game], game * self._learners):
                        flat[key][row] = observation
            else:
                flat[key] = value.repeat(self._learners) if key[0] == "_" else _flat(value)
        return flat


def _flat(array: Array) -> Array:
    return array.reshape(-1, *array.shape[2:])
