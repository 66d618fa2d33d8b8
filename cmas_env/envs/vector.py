"""Many worlds that step in one compiled call: with one learner each, or with several."""

import functools
import math
from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode
from numpy.typing import NDArray
from typing_extensions import Unpack

from ..errors import NeedsResetError, unknown, whole_number
from ..game.actions import observation_space
from ..game.keywords import FeedbackKeywords
from ..game.players import Opponents
from ..game.rules import Rules
from ..threads import thread_count
from .common import Seeds, checked_mask, checked_seeds, make_worlds, needs_reset, random_seeds
from .feedback import Feedback
from .named import AgentView
from .rendering import RENDER_METADATA, make_renderer, render_world
from .seats import SeatView

Array = NDArray[Any]
MOST_WORLDS = 1 << 20
_ALL = slice(None)


class VectorEnv(gymnasium.vector.VectorEnv[Array, Array, Array]):
    """What `gymnasium.make_vec` gives. World i, seeded s, is a single environment seeded s + i."""

    metadata: dict[str, Any] = {  # noqa: RUF012
        "autoreset_mode": AutoresetMode.NEXT_STEP,
        **RENDER_METADATA,
    }
    _many_learners = False
    _count_keyword = "num_envs"

    def __init__(
        self,
        num_envs: int = 1,
        preset: str = "sparse",
        opponents: Opponents | None = "mixed",
        conditional_store: bool = False,
        render_mode: str | None = None,
        autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
        threads: int | None = None,
        max_episode_steps: int | None = None,
        *,
        flat_actions: bool = False,
        **rules: Unpack[FeedbackKeywords],
    ) -> None:
        self.num_envs = whole_number(self._count_keyword, num_envs, 1, MOST_WORLDS)
        self.autoreset_mode = _checked_mode(autoreset_mode)
        self._feedback = Feedback.taken_from(rules)
        self._worlds = make_worlds(
            preset,
            opponents,
            rules,
            many_learners=self._many_learners,
            count=self.num_envs,
            threads=thread_count(threads),
            own_keywords=(self._count_keyword, "autoreset_mode", "threads", "max_episode_steps"),
        )
        checked = self._worlds.rules
        self.action_format = checked.game.action_format(
            checked, conditional_store=conditional_store, flat_actions=flat_actions
        )
        learners = self._worlds.learners
        self._seats = slice(learners) if self._many_learners else 0
        self._shape = (self.num_envs, learners) if self._many_learners else (self.num_envs,)
        self.metadata = {**self.metadata, "autoreset_mode": self.autoreset_mode}
        self.single_action_space = self.action_format.space()
        self.single_observation_space = observation_space(*checked.observation_shape)
        self.action_space = self.action_format.batch_space(self._shape)
        self.observation_space = observation_space(*self._shape, *checked.observation_shape)
        self.single_state_space = self._feedback.state_space(self._worlds)
        self.render_mode, self._renderer = render_mode, make_renderer(render_mode, self.num_envs)
        self._has_started = False
        self._seeded_by: np.random.Generator | None = None
        self._limit = math.inf
        if max_episode_steps not in (None, -1):  # as in `gymnasium.make`
            self._limit = whole_number("max_episode_steps", max_episode_steps, 1)

    @property
    def rules(self) -> Rules:
        return self._worlds.rules

    def reset(
        self, *, seed: Seeds = None, options: dict[str, Any] | None = None
    ) -> tuple[Array, dict[str, Any]]:
        """`options={"reset_mask": mask}` resets only the worlds where the mask is True."""
        worlds = self._worlds
        seeds, rows = checked_seeds(seed, self.num_envs), self._rows_to_reset(options)
        if isinstance(seed, int | np.integer):
            super().reset(seed=int(seed))
            # A masked reset leaves the other worlds' seeds alone.
            self._seeded_by = self.np_random
        self._follow_generator()
        seeded = [row for row in rows.tolist() if seeds[row] is not None] if seeds else []
        if seeded:
            worlds.reseed(seeded, np.array([seeds[row] for row in seeded]))
        worlds.reset(rows)
        self._has_started = True
        if self._renderer:
            self._renderer.follow(worlds)
        return self._observations(), self._infos(rows)

    def step(self, actions: Array) -> tuple[Array, Array, Array, Array, dict[str, Any]]:
        if not self._has_started:
            raise needs_reset(False)
        if self.autoreset_mode is AutoresetMode.DISABLED and (over := self._ended()).any():
            raise NeedsResetError(
                f"world {over.argmax()} has ended and autoreset is disabled; "
                'call reset(options={"reset_mask": ...}) first'
            )
        worlds = self._worlds
        worlds.actions[:, self._seats] = self.action_format.for_core(actions, self._shape)
        self._follow_generator()
        is_cut = self._limit <= worlds.rules.steps
        if is_cut:
            worlds.finish(self._ended())
        any_ended = worlds.step()
        rewards = self._feedback.rewards(worlds).reshape(self._shape)
        terminated, truncated = np.zeros(self._shape, bool), np.zeros(self._shape, bool)
        info = self._infos(_ALL) if self._feedback.step_info else {}
        if any_ended or (is_cut and self._ended().any()):
            ended = self._ended()
            terminated[ended], truncated[ended] = any_ended > 0, is_cut
            info = self._finish(ended, has_score=any_ended > 0)
        if self._renderer:
            self._renderer.follow(worlds)
        return self._observations(), rewards, terminated, truncated, info

    @functools.cached_property
    def state_space(self) -> gymnasium.Space[Any]:
        return self._feedback.state_space(self._worlds, self.num_envs)

    def state(self) -> Array:
        """A row for each world: what a PettingZoo game's `state()` gives."""
        if not self._has_started:
            raise needs_reset(False, "state()")
        return self._feedback.states(self._worlds)

    def render(self) -> Any:
        """A frame or a text for each world. The `human` mode shows the first world."""
        rows = range(self.num_envs if self._renderer else 1)
        each = [render_world(self._renderer, self._worlds, self._has_started, row) for row in rows]
        return None if each[0] is None else tuple(each)

    def close_extras(self, **keywords: Any) -> None:
        if renderer := getattr(self, "_renderer", None):  # Gymnasium 1.1 closes half-made ones too
            renderer.close()

    def _follow_generator(self) -> None:
        """A new `np_random` chooses every world's next episode. Later ones follow from those."""
        if self._np_random is not self._seeded_by or self._seeded_by is None:
            self._seeded_by = self.np_random
            self._worlds.reseed(self._worlds.all_rows, random_seeds(self.np_random, self.num_envs))

    def _infos(self, rows: Any, has_ended: bool = False) -> dict[str, Any]:
        """Those of some worlds, each with Gymnasium's mask."""
        info = {}
        for key, values in self._feedback.infos(self._worlds, has_ended).items():
            mask = np.zeros(self.num_envs, bool)
            mask[rows] = True
            info[key], info[f"_{key}"] = values[:, self._seats].copy(), mask
            info[key][~mask] = 0
        return info

    def _finish(self, ended: Array, has_score: bool) -> dict[str, Any]:
        """The info of a step on which these worlds have ended. In same-step mode they restart."""
        if self.autoreset_mode is not AutoresetMode.SAME_STEP:
            return self._infos(_ALL if self._feedback.step_info else ended, has_score)
        rows, info = np.flatnonzero(ended), self._infos(ended, has_score)
        final = np.full(self.num_envs, None, object)
        for row, observation in zip(rows, self._observations()[rows], strict=True):
            final[row] = observation
        self._worlds.reset(rows)
        masks = {"_final_obs": ended.copy(), "_final_info": ended.copy()}
        return {"final_obs": final, "final_info": info, **masks, **self._infos(_ALL)}

    def _ended(self) -> Array:
        return np.asarray(self._worlds.field("step") >= min(self._limit, self._worlds.rules.steps))

    def _observations(self) -> Array:
        return self._worlds.observations[:, self._seats].copy()

    def _rows_to_reset(self, options: dict[str, Any] | None) -> Array:
        if not options or "reset_mask" not in options:
            return self._worlds.all_rows
        mask = checked_mask(options["reset_mask"], self.num_envs)
        if not self._has_started and not mask.all():
            raise NeedsResetError("the first reset must cover all worlds, whatever reset_mask")
        return np.flatnonzero(mask)


class BatchEnv(VectorEnv):
    """`cmas_v0.batch_env`: arrays are (games, learners, …), and `single_` spaces are one seat's."""

    _many_learners = True
    _count_keyword = "num_games"

    def __init__(
        self,
        num_games: int = 1,
        preset: str = "sparse",
        opponents: Opponents | None = None,
        **keywords: Any,
    ) -> None:
        if "num_envs" in keywords:
            raise unknown("keyword", "num_envs", ["num_games"])
        super().__init__(num_games, preset, opponents, **keywords)
        self.num_games, self.num_learners = self.num_envs, self._worlds.learners

    def by_seat(self) -> SeatView:
        """The same games with one row a seat, as Gymnasium's vector wrappers need them."""
        return SeatView(self)

    def by_agent(self) -> AgentView:
        """The same games with an array for each agent's name, as skrl needs them."""
        return AgentView(self)

    def blank_infos(self) -> dict[str, Array]:
        """Zeros with the shapes and types of what every info holds. It needs no reset."""
        infos = self._feedback.infos(self._worlds)
        return {key: np.zeros_like(values) for key, values in infos.items()}


def _checked_mode(mode: AutoresetMode | str) -> AutoresetMode:
    try:
        return AutoresetMode(mode)
    except ValueError:
        raise unknown("autoreset_mode", mode, (each.value for each in AutoresetMode)) from None
