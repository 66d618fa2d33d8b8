"""The Gymnasium environment: one learner among built-in or given opponents."""

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from ..game.actions import observation_space
from ..game.keywords import FeedbackKeywords
from ..game.players import Opponents
from ..game.rules import Rules
from ..game.seeds import world_seed
from .common import make_worlds, needs_reset, random_seeds
from .feedback import Feedback
from .rendering import RENDER_METADATA, make_renderer, render_world

Observation = NDArray[np.float32]


class SingleEnv(gymnasium.Env[Observation, Any]):
    """The registered ids. docs/environments.md describes them."""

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
        self._worlds = make_worlds(preset, opponents, rules)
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
        return self._worlds.rules

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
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
        if not self._has_started:
            raise needs_reset(False, "state()")
        return np.asarray(self._feedback.states(self._worlds)[0])

    def render(self) -> Any:
        return render_world(self._renderer, self._worlds, self._has_started)

    def close(self) -> None:
        if self._renderer:
            self._renderer.close()
