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
    """A batch of games as an ordinary Gymnasium vector environment, with a row for each learner.

    `BatchEnv.by_seat()` returns it. Row `game * learners + seat` belongs to that seat of that game.
    Seeds, pictures and `state()` still go by game.

    Args:
        games: The `BatchEnv` to show.
    """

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
        """The batch's random generator. Assigning a new one chooses the next episodes."""
        return self.games.np_random

    @np_random.setter
    def np_random(self, generator: np.random.Generator) -> None:
        self.games.np_random = generator

    @property
    def np_random_seed(self) -> Any:
        """The seed of the batch's random generator."""
        return self.games.np_random_seed

    def reset(
        self, *, seed: Any = None, options: dict[str, Any] | None = None
    ) -> tuple[Array, dict[str, Any]]:
        """Start an episode in each game, and return the observations and an info dict.

        Args:
            seed: A number s, which gives game i the seed s + i, or a list with a seed for each
                game.
            options: With `{"reset_mask": mask}`, only the rows where the mask is True are reset.
                The mask must name all the rows of a game, or none of them.
        """
        if options and "reset_mask" in options:
            options = {**options, "reset_mask": self._games_in(options["reset_mask"])}
        observations, info = self.games.reset(seed=seed, options=options)
        return _flat(observations), self._by_seat(info)

    def step(self, actions: Array) -> tuple[Array, Array, Array, Array, dict[str, Any]]:
        """Play one step of every game. `actions` and all results have a row for each learner."""
        chosen = self.games.action_format.checked(actions, (self.num_envs,))
        *arrays, info = self.games.step(chosen.reshape(-1, self._learners, *chosen.shape[1:]))
        observations, rewards, terminated, truncated = map(_flat, arrays)
        return observations, rewards, terminated, truncated, self._by_seat(info)

    def state(self) -> Any:
        """Return the batch's `state()`, which has a row for each game."""
        return self.games.state()

    def render(self) -> Any:
        """Return a picture or a text for each game."""
        return self.games.render()

    def close_extras(self, **keywords: Any) -> None:
        """Close the batch. `close()` calls this, and `keywords` are ignored."""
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
