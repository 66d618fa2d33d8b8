"""The Gymnasium environment: one learner among built-in or given opponents."""

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from ..kit.keywords import FeedbackKeywords
from ..kit.seeds import world_seed
from ..kit.spaces import observation_space
from ..players.kinds import Opponents
from ..rules import Rules
from .common import make_worlds, needs_reset, random_seeds, with_task_summary
from .feedback import Feedback
from .rendering import RENDER_METADATA, make_renderer, render_world

Observation = NDArray[np.float32]


@with_task_summary
class SingleEnv(gymnasium.Env[Observation, Any]):
    """The environment that `gymnasium.make` gives: one learner, in seat 0, among opponents.

    Its ids are `CMAS-Sparse-v0`, `CMAS-Dense-v0`, `CMAS-Open-v0`, `CMAS-Alliance-v0` and
    `CMAS-Classic-v0`.

    {the tasks}

    On sparse and dense an action is `2 * search + store`, with the enums `cmas_env.Search` and
    `cmas_env.Store`. On open, `cmas_env.OpenActions` builds the actions. On alliance an action has
    a 1 for each rival that is told. On classic it holds the point from bit 0 up, and then a 1 to
    insist. The enums `cmas_env.Column`, `cmas_env.AllianceColumn` and `cmas_env.ClassicColumn`
    explain the values of an observation.

    Args:
        preset: The task: "sparse", "dense", "open", "alliance" or "classic". An id sets it.
        opponents: Who takes the other seats, of which there are seven by default. It is an opponent
            set such as "mixed", one player for all of them, or a list with a player for each.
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

    Example:
        >>> env = gymnasium.make("CMAS-Dense-v0", opponents="explore-public", k=5)
        >>> observation, info = env.reset(seed=0)
        >>> observation, reward, terminated, truncated, info = env.step(env.action_space.sample())
    """

    metadata: dict[str, Any] = {**RENDER_METADATA}  # noqa: RUF012

    def __init__(
        self,
        preset: str = "sparse",
        opponents: Opponents = "mixed",
        conditional_store: bool = False,
        render_mode: str | None = None,
        *,
        flat_actions: bool = False,
        **rules: Unpack[FeedbackKeywords],
    ) -> None:
        if "frameskip" in rules:  # TorchRL offers it to every id, and withdraws it on these words
            raise TypeError("unexpected keyword argument 'frameskip'")
        self._feedback = Feedback.taken_from(rules)
        self._worlds = make_worlds(
            preset, opponents, rules, watched=self._feedback.global_state or render_mode is not None
        )
        self._feedback.warn_of_idle_team(self._worlds)
        checked = self._worlds.rules
        self._actions = checked.game.action_format(
            checked, conditional_store=conditional_store, flat_actions=flat_actions
        )
        self.action_space = self._actions.space()
        self.observation_space = observation_space(*checked.observation_shape)
        self.state_space = self._feedback.state_space(self._worlds)
        self.render_mode, self._renderer = render_mode, make_renderer(render_mode)
        self._has_started = self._is_running = False
        self._seeded_by: np.random.Generator | None = None  # a new one chooses the next episode

    @property
    def rules(self) -> Rules:
        """The game's settings, as read-only attributes such as `rules.n` and `rules.steps`."""
        return self._worlds.rules

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """Start an episode, and return its first observation and an info dict.

        Args:
            seed: It fixes the landscape, the starting points and the opponents' kinds. Later
                episodes follow from it.
            options: They are ignored.
        """
        worlds = self._worlds
        if seed is not None:
            worlds.reseed(0, world_seed(seed))
            super().reset(seed=int(seed))
        elif self.np_random is not self._seeded_by:
            worlds.reseed([0], random_seeds(self.np_random, 1))
        self._seeded_by = self.np_random
        worlds.reset(worlds.all_rows)
        self._has_started = self._is_running = True
        if self._renderer:
            self._renderer.follow(worlds)
        return worlds.observations[0, 0].copy(), self._feedback.infos_by_learner(worlds)[0]

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Play one step, in which the learner takes `action` and its opponents act too.

        Returns:
            The observation, the reward, `terminated`, `truncated` and an info dict. The last step
            sets `terminated`, and its info holds `score`, the episode's mean reward.

        Raises:
            InputError: The action is not in the action space.
            gymnasium.error.ResetNeeded: No episode is running.
        """
        if not self._is_running:
            raise needs_reset(self._has_started)
        worlds = self._worlds
        worlds.actions[0, 0] = self._actions.one_for_core(action)
        ended = worlds.step() > 0
        self._is_running = not ended
        info = (
            self._feedback.infos_by_learner(worlds, ended)[0]
            if ended or self._feedback.step_info
            else {}
        )
        if self._renderer:
            self._renderer.follow(worlds)
        return worlds.observations[0, 0].copy(), worlds.rewards.item(0), ended, False, info

    def state(self) -> Observation:
        """Return the learner's observation as a flat array, or with `global_state` every seat's."""
        if not self._has_started:
            raise needs_reset(False, "state()")
        return np.asarray(self._feedback.states(self._worlds)[0])

    def render(self) -> Any:
        """Return a picture in "rgb_array" mode or a text in "ansi" mode. "human" uses a window."""
        return render_world(self._renderer, self._worlds, self._has_started)

    def close(self) -> None:
        """Close the window, if one is open."""
        if self._renderer:
            self._renderer.close()
