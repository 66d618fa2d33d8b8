"""A game with several learners as one Gymnasium environment, whose spaces are tuples."""

from typing import Any, NoReturn

import gymnasium
import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray
from typing_extensions import Unpack

from ..errors import InputError, shown, whole_number
from ..kit.keywords import EnvKeywords
from ..kit.spaces import observation_space
from ..players.kinds import Opponents
from ..rules import Rules
from .common import random_seeds
from .parallel import Infos, ParallelGame
from .rendering import RENDER_METADATA

Vectors = tuple[NDArray[np.float32], ...]


class TupleEnv(gymnasium.Env[Vectors, Any]):
    """The environment of ids such as `CMAS-Dense-Tuple-v0`: several learners, as EPyMARL wants.

    Observations, actions and rewards have an item for each of the `n_agents` learners, and each
    observation is flattened to a vector. `terminated` and `truncated` are single flags. The last
    info has `score`, the learners' mean reward a step. With `step_info`, every info has arrays
    with a row for each learner instead.

    Args:
        preset: The task, which an id sets.
        opponents: Who takes the last seats. With None, every seat is a learner.
        **keywords: Those of `cmas_v0.parallel_env`.
    """

    metadata: dict[str, Any] = {**RENDER_METADATA}  # noqa: RUF012

    def __init__(
        self,
        preset: str = "sparse",
        opponents: Opponents | None = None,
        **keywords: Unpack[EnvKeywords],
    ) -> None:
        self._game = game = ParallelGame(preset, opponents, **keywords)
        self.n_agents = len(game.possible_agents)
        self.observation_space = spaces.Tuple(
            observation_space(spaces.flatdim(each)) for each in game.observation_spaces.values()
        )
        self.action_space = spaces.Tuple(game.action_spaces.values())
        self.state_space, self.render_mode = game.state_space, game.render_mode
        self._next_seed: int | None = None
        self._seeded_by: np.random.Generator | None = None  # a new one chooses the next episode

    @property
    def rules(self) -> Rules:
        """The game's settings, as read-only attributes such as `rules.n` and `rules.steps`."""
        return self._game.rules

    def seed(self, seed: int | None = None) -> list[int | None]:
        """Set the `seed` that the next `reset()` uses if it is given none."""
        self._next_seed = None if seed is None else whole_number("seed", seed, 0)
        return [self._next_seed]

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Vectors, dict[str, Any]]:
        """Start an episode, which `seed` chooses if it is given. `options` are ignored."""
        seed = self._next_seed if seed is None else whole_number("seed", seed, 0)
        super().reset(seed=seed)
        if seed is None and self.np_random is not self._seeded_by:
            seed = random_seeds(self.np_random, 1).item(0)
        self._next_seed, self._seeded_by = None, self.np_random
        observations, infos = self._game.reset(seed)
        return tuple(map(np.ravel, observations.values())), _joined(infos)

    def step(self, action: Any) -> tuple[Vectors, Any, bool, bool, dict[str, Any]]:
        """Play one step. `action` is a list, tuple or array with an item for each learner."""
        observations, rewards, terminated, _, infos = self._game.step(self._by_name(action))
        vectors = tuple(map(np.ravel, observations.values()))
        return vectors, list(rewards.values()), all(terminated.values()), False, _joined(infos)

    def state(self) -> NDArray[np.float32]:
        """Return the learners' observations end to end, or with `global_state` every seat's."""
        return self._game.state()

    def render(self) -> Any:
        """Return a picture or a text, as `render_mode` says."""
        return self._game.render()

    def close(self) -> None:
        """Close the window, if one is open."""
        self._game.close()

    def _by_name(self, actions: Any) -> dict[str, Any]:
        is_sequence = isinstance(actions, list | tuple) or getattr(actions, "ndim", 0) > 0
        if not is_sequence or len(actions) != self.n_agents:
            raise InputError(
                f"expected a list of {self.n_agents} actions, one an agent, not {shown(actions)}"
            )
        return {agent: actions[seat] for seat, agent in enumerate(self._game.possible_agents)}


def refuse_batch(preset: str = "sparse", num_envs: int = 1, **keywords: Any) -> NoReturn:
    """What `gymnasium.make_vec` calls for these ids. Its own batches hold one reward a game."""
    raise InputError(
        "a -Tuple id has a list of rewards, which gymnasium.make_vec cannot batch; use "
        f"cmas_env.cmas_v0.batch_env({num_envs}, {preset!r}), or its by_seat()"
    )


def _joined(infos: Infos) -> dict[str, Any]:
    each = list(infos.values())
    joined: dict[str, Any] = {key: np.array([info[key] for info in each]) for key in each[0]}
    if "score" in joined:  # EPyMARL logs the last info's values, and expects numbers
        joined["score"] = float(joined["score"].mean())
    return joined
