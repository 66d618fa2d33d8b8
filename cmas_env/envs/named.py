"""A batch of games with several learners, seen as one array for each agent's name."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from gymnasium import spaces
from gymnasium.vector import AutoresetMode
from numpy.typing import NDArray
from pettingzoo import ParallelEnv
from typing_extensions import TypeAliasType

from ..errors import InputError
from ..kit.spaces import as_array
from .common import agent_names, check_agents, checked_mask

Array = NDArray[Any]
Arrays = TypeAliasType("Arrays", dict[str, Array])


class AgentView(ParallelEnv):  # type: ignore[misc]
    """A batch of games in PettingZoo's dicts, where each agent's value has a row for each game.

    `BatchEnv.by_agent()` returns it, and skrl's `wrap_env` takes it. `num_envs` is the number of
    games, and the spaces are those of one game.

    Args:
        games: The `BatchEnv` to show. Its `autoreset_mode` must be "SameStep" or "Disabled".
    """

    def __init__(self, games: Any) -> None:
        if games.autoreset_mode is AutoresetMode.NEXT_STEP:  # skrl would learn from the idle step
            raise InputError(
                'by_agent() needs a batch with autoreset_mode="SameStep", as skrl does, '
                'or "Disabled"'
            )
        self.games, self.rules, self._seats = games, games.rules, games.by_seat()
        self.num_envs, self.render_mode = games.num_games, games.render_mode
        self.metadata = {"name": "cmas_v0", **games.metadata}
        self.possible_agents = agent_names(games.num_learners)
        self.agents: list[str] = []
        self.observation_spaces = dict.fromkeys(
            self.possible_agents, games.single_observation_space
        )
        self.action_spaces = {
            agent: _without_multi_binary(games.action_format.space())
            for agent in self.possible_agents
        }
        self.state_space = games.single_state_space

    def observation_space(self, agent: str) -> Any:
        """Return the space of this agent's observation in one game."""
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Any:
        """Return the space of this agent's action in one game. Bits are `MultiDiscrete`."""
        return self.action_spaces[agent]

    def reset(
        self, seed: Any = None, options: dict[str, Any] | None = None
    ) -> tuple[Arrays, dict[str, Any]]:
        """Start an episode in each game, and return each agent's observations and info.

        Args:
            seed: One number for the whole batch, or a list with a seed for each game.
            options: With `{"reset_mask": mask}`, only the games where the mask is True are reset.
        """
        if options and "reset_mask" in options:
            mask = checked_mask(options["reset_mask"], self.num_envs)
            options = {**options, "reset_mask": mask.repeat(len(self.possible_agents))}
        observations, info = self._seats.reset(seed=seed, options=options)
        self.agents = list(self.possible_agents)
        return self._by_name(observations), self._by_name(info)

    def step(
        self, actions: Mapping[str, Any]
    ) -> tuple[Arrays, Arrays, Arrays, Arrays, dict[str, Any]]:
        """Play one step of every game. `actions` holds an array for each agent's name."""
        check_agents(actions, self.action_spaces)
        chosen = np.stack([self._checked(agent, actions[agent]) for agent in self.action_spaces], 1)
        results = self._seats.step(chosen.reshape(-1, *chosen.shape[2:]))
        if self.games.autoreset_mode is AutoresetMode.DISABLED and (results[2] | results[3]).all():
            self.agents = []
        observations, rewards, terminated, truncated, infos = map(self._by_name, results)
        return observations, rewards, terminated, truncated, infos

    def state(self) -> Any:
        """Return the critic's input, with a row for each game."""
        return self.games.state()

    def render(self) -> Any:
        """Return the batch's pictures or texts."""
        return self.games.render()

    def close(self) -> None:
        """Close the batch."""
        self.games.close()

    def _checked(self, agent: str, actions: Any) -> Any:
        shape = self.num_envs, *self.games.single_action_space.shape
        array = as_array(actions, shape)
        # skrl sends numbers as a column, and drops the first axis of a single game.
        if array.shape == (*shape, 1) or (1, *array.shape) == shape:
            actions = array.reshape(shape)
        return self.games.action_format.checked(actions, shape[:1], f"{agent}'s actions")

    def _by_name(self, rows: Any) -> dict[str, Any]:
        step = len(self.possible_agents)
        return {
            agent: _part(rows, slice(seat, None, step))
            for seat, agent in enumerate(self.possible_agents)
        }


def _part(value: Any, rows: slice) -> Any:
    if isinstance(value, dict):
        return {key: _part(each, rows) for key, each in value.items()}
    return value[rows]


def _without_multi_binary(space: spaces.Space[Any]) -> spaces.Space[Any]:
    """skrl refuses `MultiBinary`, and takes the same actions as `MultiDiscrete`."""
    if isinstance(space, spaces.MultiBinary):
        return spaces.MultiDiscrete(np.full(space.shape, 2))
    return space
