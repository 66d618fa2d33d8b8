"""Many worlds that step in one compiled call: with one learner each, or with several."""

import functools
import math
from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode
from numpy.typing import NDArray
from typing_extensions import TypeAliasType, Unpack

from ..errors import NeedsResetError, unknown, whole_number
from ..kit.keywords import FeedbackKeywords
from ..kit.spaces import observation_space
from ..players.kinds import Opponents
from ..rules import Rules
from ..threads import thread_count
from .common import (
    Seeds,
    checked_mask,
    checked_seeds,
    make_worlds,
    needs_reset,
    random_seeds,
    with_task_summary,
)
from .feedback import Feedback
from .named import AgentView
from .rendering import RENDER_METADATA, make_renderer, render_world
from .seats import SeatView

Array = NDArray[Any]
ResetMode = TypeAliasType("ResetMode", AutoresetMode | str)
MOST_WORLDS = 1 << 20
_ALL = slice(None)


@with_task_summary
class VectorEnv(gymnasium.vector.VectorEnv[Array, Array, Array]):
    """The environment that `gymnasium.make_vec` gives: many games, with one learner in each.

    All games step in one compiled call. Every array has a first axis of length `num_envs`. In a
    batch that is seeded with s, game i is the same as a single environment seeded with s + i.
    So batches seeded 0 and 1 share all games but one: keep training seeds `num_envs` apart.

    {the tasks}

    Args:
        num_envs: The number of games, up to 2^20.
        preset: The task: "sparse", "dense", "open", "alliance" or "classic". An id sets it.
        opponents: Who takes the other seats. It is an opponent set such as "mixed", one player for
            all of them, or a list with a player for each.
        conditional_store: On sparse and dense, True adds the actions 8 to 15. Each is like the
            action 8 below it, but sends a new point of low fitness to the other memory.
        render_mode: "human", "rgb_array", "ansi" or None.
        flat_actions: On alliance, True numbers the combinations of offers to d neighbours as
            `Discrete(2**d)`, for trainers that need a single number.
        autoreset_mode: When a finished episode starts again: "NextStep", "SameStep" or "Disabled".
        threads: The number of threads, which changes no result. The default is one for each core.
        max_episode_steps: If it is given, an episode is truncated after this many steps.
        **rules: Changes to the preset's rules, such as `k=5`, which `cmas_env.RuleKeywords` lists.
            Three more keywords change what a learner is told. With `team_reward=w`, the part w of
            its reward is the learners' mean reward. With `global_state=True`, `state()` covers
            every seat. With `step_info=True`, every info holds figures about the step, and
            `score_so_far` takes the place of `score`.

    Example:
        >>> envs = gymnasium.make_vec("CMAS-Dense-v0", num_envs=64)
        >>> observations, info = envs.reset(seed=0)
        >>> observations.shape
        (64, 13)
    """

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
        autoreset_mode: ResetMode = "NextStep",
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
            watched=self._feedback.global_state or render_mode is not None,
            own_keywords=(self._count_keyword, "autoreset_mode", "threads", "max_episode_steps"),
        )
        self._feedback.warn_of_idle_team(self._worlds)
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
        """The game's settings, as read-only attributes such as `rules.n` and `rules.steps`."""
        return self._worlds.rules

    def reset(
        self, *, seed: Seeds = None, options: dict[str, Any] | None = None
    ) -> tuple[Array, dict[str, Any]]:
        """Start an episode in each game, and return the observations and an info dict.

        Args:
            seed: A number s, which gives game i the seed s + i, or a list with a seed for each
                game.
            options: With `{"reset_mask": mask}`, only the games where the mask is True are reset.
        """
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
        """Play one step of every game. `actions` is an array of the shape of `action_space`.

        Returns:
            Arrays of the observations, the rewards, `terminated` and `truncated`, and an info dict.
            When episodes end, `info["score"]` holds their mean rewards. In "SameStep" mode they are
            in `info["final_info"]["score"]`.
        """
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
        """The space of what `state()` returns."""
        return self._feedback.state_space(self._worlds, self.num_envs)

    def state(self) -> Array:
        """Return a row for each game, which holds its learners' observations end to end.

        With `global_state=True` a row covers every seat, and adds true values that no seat sees.
        """
        if not self._has_started:
            raise needs_reset(False, "state()")
        return self._feedback.states(self._worlds)

    def render(self) -> Any:
        """Return a picture or a text for each game. The "human" mode shows the first game."""
        rows = range(self.num_envs if self._renderer else 1)
        each = [render_world(self._renderer, self._worlds, self._has_started, row) for row in rows]
        return None if each[0] is None else tuple(each)

    def close_extras(self, **keywords: Any) -> None:
        """Close the window, if one is open. `close()` calls this, and `keywords` are ignored."""
        if renderer := getattr(self, "_renderer", None):  # Gymnasium 1.1 closes half-made ones too
            renderer.close()

    def _follow_generator(self) -> None:
        """A new `np_random` chooses every world's next episode. Later ones follow from those."""
        if self._np_random is not self._seeded_by or self._seeded_by is None:
            self._seeded_by = self.np_random
            self._worlds.reseed(self._worlds.all_rows, random_seeds(self.np_random, self.num_envs))

    def _infos(self, rows: Any, has_ended: bool = False) -> dict[str, Any]:
        """The infos of some worlds, each with Gymnasium's mask."""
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


@with_task_summary
class BatchEnv(VectorEnv):
    """The environment that `cmas_v0.batch_env` gives: many games, with several learners in each.

    All games step in one compiled call. Every array starts with the axes (games, learners), whose
    lengths are `num_games` and `num_learners`. `single_action_space` and `single_observation_space`
    are those of one learner. The methods are those of the environment that `gymnasium.make_vec`
    gives.

    {the tasks}

    Args:
        num_games: The number of games, up to 2^20.
        preset: The task: "sparse", "dense", "open", "alliance" or "classic".
        opponents: With None, every seat is a learner. A list of players fills the last seats. One
            player, or an opponent set such as "mixed", fills all seats but the first.
        **keywords: Changes to the preset's rules, such as `k=5`, which `cmas_env.RuleKeywords`
            lists. The other arguments of `gymnasium.make_vec`'s environment work too:
            `conditional_store`, `flat_actions`, `render_mode`, `autoreset_mode`, `threads`,
            `max_episode_steps`, `team_reward`, `global_state` and `step_info`.
    """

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
        """Return the same games with a row for each learner, as Gymnasium's wrappers need."""
        return SeatView(self)

    def by_agent(self) -> AgentView:
        """Return the same games with an array for each agent's name, as skrl needs."""
        return AgentView(self)

    def _blank_infos(self) -> dict[str, Array]:
        """Zeros with the shapes and types of what every info holds. It needs no reset."""
        infos = self._feedback.infos(self._worlds)
        return {key: np.zeros_like(values) for key, values in infos.items()}


def _checked_mode(mode: AutoresetMode | str) -> AutoresetMode:
    try:
        return AutoresetMode(mode)
    except ValueError:
        raise unknown("autoreset_mode", mode, (each.value for each in AutoresetMode)) from None
