"""A batch of games as a Stable-Baselines3 `VecEnv`. It needs the `rl` extra."""

import time
from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode
from numpy.typing import NDArray
from typing_extensions import Unpack

from .envs.feedback import as_items
from .envs.vector import MOST_WORLDS, BatchEnv
from .errors import InputError, flag, one_of, whole_number
from .kit.keywords import KEYWORDS, BatchKeywords
from .players.kinds import Opponents
from .rules import PRESETS, TEAM_KEYWORDS, Rules, id_of

try:
    from stable_baselines3.common.monitor import Monitor
    from stable_baselines3.common.vec_env.base_vec_env import VecEnv, VecEnvIndices
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f'{error}; in the cmas-env folder, install the rl extra: pip install ".[rl]"',
        name=error.name,
    ) from error

__all__ = ["SeatsVecEnv", "make_vec_env"]

Array = NDArray[Any]
_FIXED = (
    *KEYWORDS,
    *TEAM_KEYWORDS,
    "preset",
    "opponents",
    "conditional_store",
    "flat_actions",
    "threads",
    "rules",
    "max_cycles",
    "max_episode_steps",
)
_PRESET_OF_ID = {id_of(preset): preset for preset in PRESETS}


def make_vec_env(
    env_id: str,
    n_envs: int = 1,
    seed: int | None = None,
    *,
    self_play: bool = False,
    env_kwargs: dict[str, Any] | None = None,
    opponents: Opponents | None = None,
    preset: str | None = None,
    **keywords: Unpack[BatchKeywords],
) -> "SeatsVecEnv":
    """Make a Stable-Baselines3 `VecEnv` whose games all step in one compiled call.

    It reports episode statistics by itself, so it needs no `Monitor`.

    Args:
        env_id: A Gymnasium id, such as "CMAS-Open-v0".
        n_envs: The number of learners. Without `self_play`, each has a game of its own.
        seed: At the first reset, game i gets the seed `seed + i`. Batches seeded 0 and 1 therefore
            share all their games but one. To train several seeds, keep them at least `n_envs`
            apart, also where you give the seed to the algorithm.
        self_play: With True, every seat that `opponents` leave free is a learner. `n_envs` must
            then be a multiple of the number of learners in a game.
        env_kwargs: Further keywords, as a dict.
        opponents: An opponent set, one player, or a list of players for the last seats. The default
            is "mixed", or no opponents in self-play.
        preset: A task to play in place of the one that the id names.
        **keywords: Those of `gymnasium.make` for these ids, such as `k=5`, and `threads`.

    Example:
        >>> envs = cmas_env.sb3.make_vec_env("CMAS-Dense-v0", n_envs=16, seed=0, self_play=True)
        >>> envs.reset().shape
        (16, 13)
    """
    name = env_id.removeprefix("cmas_env:") if isinstance(env_id, str) else env_id
    own_preset = _PRESET_OF_ID[one_of("environment", name, _PRESET_OF_ID)]
    n_envs = whole_number("n_envs", n_envs, 1, MOST_WORLDS)
    settings: dict[str, Any] = {"preset": own_preset, **(env_kwargs or {}), **keywords}
    named = {"opponents": opponents, "preset": preset}
    settings |= {keyword: value for keyword, value in named.items() if value is not None}
    for fixed in ("autoreset_mode", "num_envs", "num_games"):
        if fixed in settings:
            raise InputError(f"make_vec_env sets {fixed} itself, and takes no such keyword")

    if flag("self_play", self_play):
        learners = BatchEnv(1, **settings).num_learners
        if n_envs % learners:
            raise InputError(
                f"n_envs counts seats, so with {learners} learners a game it must be a multiple "
                f"of {learners}, not {n_envs}"
            )
    else:
        learners = 1
        if settings.get("opponents") is None:
            settings["opponents"] = "mixed"
    games = BatchEnv(n_envs // learners, autoreset_mode=AutoresetMode.DISABLED, **settings)
    if games.num_learners != learners:
        raise InputError(
            f"the list of opponents leaves {games.num_learners} seats free; "
            "fill all but one, or pass self_play=True"
        )
    env = SeatsVecEnv(games)
    if seed is not None:
        env.seed(seed)
    return env


class SeatsVecEnv(VecEnv):
    """The `VecEnv` that `make_vec_env` gives. Each learner counts as one of its environments.

    The learners are listed game by game. All games end on the same step, and then start again.

    Args:
        games: The `cmas_v0.BatchEnv` to play, with its autoreset disabled.
    """

    def __init__(self, games: BatchEnv) -> None:
        self.games, self._seats = games, games.by_seat()
        seats = games.num_games * games.num_learners
        super().__init__(seats, games.single_observation_space, games.single_action_space)
        self.metadata = {key: games.metadata[key] for key in ("render_modes", "render_fps")}
        self._game_seeds: list[int] | None = None
        self._actions = np.empty(0)
        self._returns = np.zeros(seats)
        self._length = 0
        self._created = time.time()

    @property
    def rules(self) -> Rules:
        """The game's settings, as read-only attributes such as `rules.n` and `rules.steps`."""
        return self.games.rules

    def seed(self, seed: int | None = None) -> Sequence[int | None]:
        """Give game i the seed `seed + i` at the next reset, and return each learner's seed."""
        first = np.random.randint(2**31) if seed is None else whole_number("seed", seed, 0)
        self.seed_games(range(first, first + self.games.num_games))
        return [first + seat // self.games.num_learners for seat in range(self.num_envs)]

    def seed_games(self, seeds: Sequence[int]) -> None:
        """Give game i the seed `seeds[i]` at the next reset."""
        self._game_seeds = list(seeds)

    def reset(self) -> Array:
        """Start an episode in each game, and return an observation for each learner."""
        observations = self._start(self._game_seeds)
        self._game_seeds = None
        self._reset_options()
        return observations

    def step_async(self, actions: Array) -> None:
        """Check `actions`, which has a row for each learner, and keep them for `step_wait`."""
        self._actions = self.games.action_format.checked(actions, (self.num_envs,))

    def step_wait(self) -> tuple[Array, Array, Array, list[dict[str, Any]]]:
        """Play one step, and return each learner's observation, reward, done flag and info."""
        observations, rewards, terminated, truncated, info = self._seats.step(self._actions)
        ended, is_cut = terminated | truncated, not terminated.any()
        self._returns += rewards
        self._length += 1
        infos = self._by_seat(info)
        if ended.any():
            seconds = round(time.time() - self._created, 6)
            for its_info, total, last in zip(
                infos, self._returns.tolist(), observations, strict=True
            ):
                its_info["episode"] = {"r": total, "l": self._length, "t": seconds}
                its_info |= {"terminal_observation": last, "TimeLimit.truncated": is_cut}
            observations = self._start(None)
        return observations, rewards.astype(np.float32), ended, infos

    def _start(self, seeds: list[int] | None) -> Array:
        observations, info = self._seats.reset(seed=seeds)
        self._returns[:], self._length, self.reset_infos = 0, 0, self._by_seat(info)
        return observations

    def _by_seat(self, info: dict[str, Array]) -> list[dict[str, Any]]:
        infos: list[dict[str, Any]] = [{} for _ in range(self.num_envs)]
        for key in (key for key in info if not key.startswith("_")):
            for its_info, value in zip(infos, as_items(info[key]), strict=True):
                its_info[key] = value
        return infos

    def close(self) -> None:
        """Close the batch."""
        self.games.close()

    def get_images(self) -> Sequence[Array | None]:
        """Return a picture of each game."""
        frames: Any = self.games.render()
        return list(frames)

    def get_attr(self, attr_name: str, indices: VecEnvIndices = None) -> list[Any]:
        """Return the batch's attribute `attr_name`, once for each learner in `indices`."""
        own = attr_name in ("observation_space", "action_space")
        value = getattr(self if own else self.games, attr_name)
        return [value for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: VecEnvIndices = None) -> None:
        """Set the batch's attribute `attr_name` to `value`. `indices` must cover all learners.

        The rules and the other arguments of a running batch cannot be changed.
        """
        if attr_name in _FIXED:
            raise InputError(f"a running batch cannot change {attr_name}; make a new one with it")
        self._require_all(indices)
        setattr(self.games, attr_name, value)

    def env_method(
        self, method_name: str, *args: Any, indices: VecEnvIndices = None, **keywords: Any
    ) -> list[Any]:
        """Call the batch's method `method_name` once, and return its result for each learner.

        The method gets `args` and `keywords`. `indices` must cover all learners.
        """
        self._require_all(indices)
        return [getattr(self.games, method_name)(*args, **keywords)] * self.num_envs

    def env_is_wrapped(
        self, wrapper_class: type[gymnasium.Wrapper[Any, Any, Any, Any]], indices: Any = None
    ) -> list[bool]:
        """Say for each learner in `indices` whether `wrapper_class` is `Monitor`.

        Stable-Baselines3 asks this to learn whether the infos hold episode statistics, as ours do.
        """
        return [wrapper_class is Monitor for _ in self._get_indices(indices)]

    def _require_all(self, indices: VecEnvIndices) -> None:
        if set(self._get_indices(indices)) != set(range(self.num_envs)):
            raise InputError("the seats are one batch, so indices must name all of them")
