"""The native batch as a TorchRL environment. docs/multi-agent-trainers.md describes it."""

from typing import Any

import numpy as np
from gymnasium import spaces
from gymnasium.vector import AutoresetMode
from numpy.typing import NDArray
from typing_extensions import Unpack

from .envs.common import Seeds, agent_names, checked_seeds
from .envs.vector import BatchEnv
from .errors import InputError
from .kit.keywords import BatchKeywords
from .players.kinds import Opponents

try:
    import torch
    from tensordict import TensorDict
    from torchrl.data import Binary, Bounded, Categorical, Composite, Unbounded
    from torchrl.envs import EnvBase
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"{error}; cmas_env.torchrl needs TorchRL: pip install torchrl", name=error.name
    ) from error

__all__ = ["TorchRLGames", "make_env"]

Array = NDArray[Any]
_GROUP = "agents"
_FLAGS = ("done", "terminated", "truncated")


def make_env(
    num_games: int = 1,
    preset: str = "sparse",
    opponents: Opponents | None = None,
    *,
    seed: Seeds = None,
    device: "torch.device | str" = "cpu",
    **keywords: Unpack[BatchKeywords],
) -> "TorchRLGames":
    """Make a TorchRL environment whose games, of several learners each, step in one compiled call.

    Its batch size is `[num_games]`. The group "agents" has the shape (games, learners), and holds
    "observation", "action", "reward" and, with `step_info`, "info". The root holds "state", "done",
    "terminated" and "truncated".

    Args:
        num_games: The number of games, up to 2^20.
        preset: The task: "sparse", "dense", "open", "alliance" or "classic".
        opponents: Who takes the last seats. With None, every seat is a learner.
        seed: A number s, which gives game i the seed s + i, or a list with a seed for each game.
        device: Where the tensors go. The games themselves always run on the processor.
        **keywords: Those of `cmas_v0.batch_env`, except `autoreset_mode`.

    Example:
        >>> env = cmas_env.torchrl.make_env(4, "dense", seed=0, team_reward=1)
        >>> env.reset()["agents", "observation"].shape
        torch.Size([4, 8, 13])
    """
    if "autoreset_mode" in keywords:
        raise InputError("TorchRL resets the games itself, so make_env takes no autoreset_mode")
    games = BatchEnv(
        num_games, preset, opponents, autoreset_mode=AutoresetMode.DISABLED, **keywords
    )
    env = TorchRLGames(games, device)
    env.set_seed(seed, static_seed=True)
    return env


class TorchRLGames(EnvBase):  # type: ignore[misc]
    """The TorchRL environment that `make_env` returns.

    `rules` holds the game's settings, and `group_map` the learners' names.

    Args:
        games: A `BatchEnv` whose `autoreset_mode` is "Disabled".
        device: Where the tensors go.
    """

    def __init__(self, games: BatchEnv, device: "torch.device | str") -> None:
        super().__init__(device=device, batch_size=[games.num_games])
        self.games, self.rules = games, games.rules
        self.group_map = {_GROUP: agent_names(games.num_learners)}
        self._seats = seats = games.num_games, games.num_learners
        self._seeds: list[int | None] = [None] * games.num_games
        self._info_keys = list(infos := games._blank_infos())

        seen = {"observation": Bounded(0, 1, games.observation_space.shape, dtype=torch.float32)}
        if infos:
            seen["info"] = Composite(
                {key: _spec_like(_with_last_axis(infos[key])) for key in infos}, shape=seats
            )
        state = Bounded(0, 1, games.state_space.shape, dtype=torch.float32)
        self.observation_spec = self._spec(seen, state=state)
        self.action_spec = self._spec({"action": _action_spec(games.single_action_space, seats)})
        self.reward_spec = self._spec({"reward": Unbounded((*seats, 1), dtype=torch.float32)})
        flags = {name: Categorical(2, (games.num_games, 1), dtype=torch.bool) for name in _FLAGS}
        self.done_spec = Composite(flags, shape=self.batch_size)

    def render(self) -> Any:
        """Return a picture or a text for each game."""
        return self.games.render()

    def close(self, **keywords: Any) -> None:
        """Close the window, if one is open. `keywords` are those of TorchRL's `close`."""
        self.games.close()
        super().close(**keywords)

    def _set_seed(self, seed: Seeds) -> None:
        count = self.games.num_games
        self._seeds = checked_seeds(seed, count) or [None] * count

    def _reset(self, tensordict: Any = None, **keywords: Any) -> Any:
        if "seed" in keywords:  # as TorchRL's wrappers pass it on to Gymnasium
            self._set_seed(keywords["seed"])
        mask = self._mask(tensordict, "_reset")
        observations, info = self.games.reset(seed=self._seeds, options={"reset_mask": mask})
        # A game that was left out keeps its seed for its own reset.
        self._seeds = [None if mask[game] else seed for game, seed in enumerate(self._seeds)]
        never = np.zeros(self._seats, bool)
        return self._packed({"observation": observations}, info, never, never)

    def _step(self, tensordict: Any) -> Any:
        if not self._mask(tensordict, "_step").all():
            raise InputError('all games of a batch step together, so "_step" cannot leave some out')
        actions = tensordict[_GROUP, "action"].numpy(force=True)
        observations, rewards, terminated, truncated, info = self.games.step(actions)
        group = {"observation": observations, "reward": rewards[..., None].astype(np.float32)}
        return self._packed(group, info, terminated, truncated)

    def _mask(self, tensordict: Any, key: str) -> Array:
        mask = None if tensordict is None else tensordict.get(key, None)
        return np.ones(self._seats[0], bool) if mask is None else mask.numpy(force=True).ravel()

    def _packed(
        self, group: dict[str, Any], info: dict[str, Array], terminated: Array, truncated: Array
    ) -> Any:
        if self._info_keys:
            group["info"] = {key: _with_last_axis(info[key]) for key in self._info_keys}
        flags = (terminated | truncated, terminated, truncated)
        root = {name: flag[:, :1].copy() for name, flag in zip(_FLAGS, flags, strict=True)}
        root |= {_GROUP: TensorDict(group, self._seats), "state": self.games.state()}
        return TensorDict(root, self.batch_size, device=self.device)

    def _spec(self, group: dict[str, Any], **root: Any) -> Any:
        return Composite(
            {_GROUP: Composite(group, shape=self._seats), **root}, shape=self.batch_size
        )


def _action_spec(space: spaces.Space[Any], seats: tuple[int, int]) -> Any:
    if isinstance(space, spaces.Discrete):
        return Categorical(int(space.n), seats)
    return Binary(shape=(*seats, *(space.shape or ())))


def _with_last_axis(values: Array) -> Array:
    """TorchRL keeps a number as a vector of one, and its networks take single precision."""
    values = values.astype(np.float32) if values.dtype.kind == "f" else values
    return values[..., None] if values.ndim == 2 else values


def _spec_like(values: Array) -> Any:
    if values.dtype == bool:
        return Categorical(2, values.shape, dtype=torch.bool)
    return Unbounded(values.shape, dtype=torch.from_numpy(values).dtype)
