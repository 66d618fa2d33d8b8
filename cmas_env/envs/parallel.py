"""The PettingZoo environment, in which all learners act at once."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray
from pettingzoo import ParallelEnv
from typing_extensions import Unpack

from ..kit.keywords import FeedbackKeywords
from ..kit.seeds import world_seed
from ..kit.spaces import observation_space
from ..play.worlds import Worlds
from ..players.kinds import Opponents
from ..rules import Rules
from .common import (
    agent_names,
    check_agents,
    make_worlds,
    needs_reset,
    random_seeds,
    with_task_summary,
)
from .feedback import Feedback
from .rendering import RENDER_METADATA, make_renderer, render_world

Observations = dict[str, NDArray[np.float32]]
Infos = dict[str, dict[str, float]]


@with_task_summary
class ParallelGame(ParallelEnv):  # type: ignore[misc]
    """The PettingZoo game that `cmas_v0.parallel_env` gives, in which all learners act at once.

    The learners are called "agent_0", "agent_1" and so on, after their seats. There are eight seats
    by default.

    {the tasks}

    Args:
        preset: The task: "sparse", "dense", "open", "alliance" or "classic".
        opponents: With None, every seat is a learner. A list of players fills the last seats. One
            player, or an opponent set such as "mixed", fills all seats but the first.
        conditional_store: On sparse and dense, True adds the actions 8 to 15. Each is like the
            action 8 below it, but sends a new point of low fitness to the other memory.
        render_mode: "human", "rgb_array", "ansi" or None.
        flat_actions: On alliance, True numbers the combinations of offers to d neighbours as
            `Discrete(2**d)`, for trainers that need a single number.
        **rules: Changes to the preset's rules, such as `k=5`, which `cmas_env.RuleKeywords` lists.
            Three more keywords change what a learner is told. With `team_reward=w`, the part w of
            its reward is the learners' mean reward. With `global_state=True`, `state()` covers
            every seat. With `step_info=True`, every info holds figures about the step, and
            `score_so_far` takes the place of `score`.
    """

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
        self._feedback.warn_of_idle_team(self._worlds)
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
    def rules(self) -> Rules:
        """The game's settings, as read-only attributes such as `rules.n` and `rules.steps`."""
        return self._worlds.rules

    @property
    def max_cycles(self) -> int:
        """The length of an episode, which is the rule `steps`. A new value holds after a reset."""
        return self._next_rules.steps

    @max_cycles.setter
    def max_cycles(self, steps: int) -> None:
        self._next_rules = dataclasses.replace(self._next_rules, steps=steps)

    def observation_space(self, agent: str) -> spaces.Space[Any]:
        """Return the observation space of `agent`. It is alike for all learners."""
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> spaces.Space[Any]:
        """Return the action space of `agent`. It is alike for all learners."""
        return self.action_spaces[agent]

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, Infos]:
        """Start an episode, and return the observations and the infos, each as a dict by agent.

        Args:
            seed: It fixes the landscape, the starting points and the opponents' kinds. Later
                episodes follow from it.
            options: They are ignored.
        """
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
        """Play one step. `actions` is a dict with an action for every learner.

        Returns:
            The observations, rewards, terminations, truncations and infos, as dicts by agent. All
            agents terminate together, and each one's last info holds its `score`.
        """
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
        """Return a picture in "rgb_array" mode or a text in "ansi" mode. "human" uses a window."""
        return render_world(self._renderer, self._worlds, self._has_started)

    def close(self) -> None:
        """Close the window, if one is open."""
        if self._renderer:
            self._renderer.close()

    def state(self) -> NDArray[np.float32]:
        """Return all learners' observations, end to end, as one flat array.

        With `global_state=True` it covers every seat, and adds true values that no seat sees.
        """
        if not self._has_started:
            raise needs_reset(False, "state()")
        return np.asarray(self._feedback.states(self._worlds)[0])

    def checked_action(self, agent: str, action: Any) -> Any:
        """Return a copy of the `action` of `agent`, or raise `InputError` if it is not valid.

        The turn-by-turn form keeps that copy until all learners have chosen.
        """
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
