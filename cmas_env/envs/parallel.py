"""The PettingZoo environment, in which all learners act at once."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray
from pettingzoo import ParallelEnv
from typing_extensions import Unpack

from ..game.actions import observation_space
from ..game.keywords import FeedbackKeywords
from ..game.players import Opponents
from ..game.seeds import world_seed
from ..worlds import Worlds
from .common import agent_names, check_agents, make_worlds, needs_reset, random_seeds
from .feedback import Feedback
from .rendering import RENDER_METADATA, make_renderer, render_world

Observations = dict[str, NDArray[np.float32]]
Infos = dict[str, dict[str, float]]


class ParallelGame(ParallelEnv):  # type: ignore[misc]
    """`cmas_v0.parallel_env`. docs/environments.md describes it."""

    metadata: dict[str, Any] = {  # noqa: RUF012
        "name": "cmas_v0",
        "is_parallelizable": True,
        **RENDER_METADATA,
    }

    def __init__(
        self,
        preset: str = "sparse",
        opponents: Opponents | None = None,
        conditional_store: bool = False,
        render_mode: str | None = None,
        *,
        flat_actions: bool = False,
        **rules: Unpack[FeedbackKeywords],
    ) -> None:
        self._feedback = Feedback.taken_from(rules)
        self._worlds = make_worlds(preset, opponents, rules, many_learners=True)
        checked = self._next_rules = self._worlds.rules
        self._actions = checked.game.action_format(
            checked, conditional_store=conditional_store, flat_actions=flat_actions
        )
        shape = checked.observation_shape
        self.possible_agents = agent_names(self._worlds.learners)
        self.agents: list[str] = []
        self.observation_spaces = {
            agent: observation_space(*shape) for agent in self.possible_agents
        }
        self.action_spaces: dict[str, spaces.Space[Any]] = {
            agent: self._actions.space() for agent in self.possible_agents
        }
        self._action_names = {agent: f"{agent}'s action" for agent in self.possible_agents}
        self.state_space = self._feedback.state_space(self._worlds)
        self.render_mode, self._renderer = render_mode, make_renderer(render_mode)
        self._has_started = False

    @property
    def max_cycles(self) -> int:
        """PettingZoo's name for `steps`. A new value holds from the next reset."""
        return self._next_rules.steps

    @max_cycles.setter
    def max_cycles(self, steps: int) -> None:
        self._next_rules = dataclasses.replace(self._next_rules, steps=steps)

    def observation_space(self, agent: str) -> spaces.Space[Any]:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> spaces.Space[Any]:
        return self.action_spaces[agent]

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, Infos]:
        if seed is not None:
            next_seed = world_seed(seed)
        elif self._has_started:
            next_seed = self._worlds.field("next_seed").item(0)
        else:
            next_seed = random_seeds(np.random.default_rng(), 1).item(0)
        if self._next_rules is not self._worlds.rules:
            self._worlds = Worlds(self._worlds.roster.under(self._next_rules), 1)
        self._worlds.reseed(0, next_seed)
        self._worlds.reset(self._worlds.all_rows)
        self._has_started, self.agents = True, list(self.possible_agents)
        if self._renderer:
            self._renderer.follow(self._worlds)
        return self._observations(), self._infos()

    def step(
        self, actions: Mapping[str, Any]
    ) -> tuple[Observations, dict[str, float], dict[str, bool], dict[str, bool], Infos]:
        if not self.agents:
            raise needs_reset(self._has_started)
        worlds, agents = self._worlds, self.possible_agents
        worlds.actions[0, : len(agents)] = self._checked(actions)
        ended = worlds.step() > 0
        if ended:
            self.agents = []
        rewards = dict(zip(agents, self._feedback.rewards(worlds)[0].tolist(), strict=False))
        terminated, truncated = dict.fromkeys(agents, ended), dict.fromkeys(agents, False)
        if self._renderer:
            self._renderer.follow(worlds)
        return self._observations(), rewards, terminated, truncated, self._infos(ended)

    def render(self) -> Any:
        return render_world(self._renderer, self._worlds, self._has_started)

    def close(self) -> None:
        if self._renderer:
            self._renderer.close()

    def state(self) -> NDArray[np.float32]:
        """All learners' observations, end to end; with `global_state`, all seats in full."""
        if not self._has_started:
            raise needs_reset(False, "state()")
        return np.asarray(self._feedback.states(self._worlds)[0])

    def checked_action(self, agent: str, action: Any) -> Any:
        """A copy, since the turn-by-turn form keeps it until all have chosen."""
        return self._actions.checked(action, (), self._action_names[agent]).copy()

    def _observations(self) -> Observations:
        return dict(zip(self.possible_agents, self._worlds.observations[0].copy(), strict=False))

    def _infos(self, has_ended: bool = False) -> Infos:
        if not (has_ended or self._feedback.step_info):
            return {agent: {} for agent in self.possible_agents}
        infos = self._feedback.infos_by_learner(self._worlds, has_ended)
        return dict(zip(self.possible_agents, infos, strict=False))

    def _checked(self, actions: Mapping[str, Any]) -> list[Any]:
        check_agents(actions, self.action_spaces)
        for_core = self._actions.one_for_core
        return [for_core(actions[agent], name) for agent, name in self._action_names.items()]
