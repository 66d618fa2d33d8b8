"""The game with several learners: PettingZoo's two forms, and a batch of games for self-play."""

from typing_extensions import Unpack

from .envs.aec import TurnGame
from .envs.named import AgentView
from .envs.parallel import ParallelGame
from .envs.seats import SeatView
from .envs.vector import BatchEnv, ResetMode
from .kit.keywords import BatchKeywords, EnvKeywords
from .players.kinds import Opponents

__all__ = [
    "AgentView",
    "BatchEnv",
    "ParallelGame",
    "SeatView",
    "TurnGame",
    "batch_env",
    "env",
    "parallel_env",
    "raw_env",
]


def parallel_env(
    preset: str = "sparse", opponents: Opponents | None = None, **keywords: Unpack[EnvKeywords]
) -> ParallelGame:
    """Make a PettingZoo game in which all learners act at once. `ParallelGame` describes it.

    Args:
        preset: The task: "sparse", "dense", "open", "alliance" or "classic".
        opponents: With None, every seat is a learner. A list of players fills the last seats. One
            player, or an opponent set such as "mixed", fills all seats but the first.
        **keywords: Changes to the preset's rules, which `cmas_env.RuleKeywords` lists, and the
            other arguments of `ParallelGame`: `conditional_store`, `flat_actions`, `render_mode`,
            `team_reward`, `global_state` and `step_info`.

    Example:
        >>> game = cmas_env.cmas_v0.parallel_env("alliance")
        >>> observations, infos = game.reset(seed=0)
        >>> while game.agents:
        ...     actions = {agent: game.action_space(agent).sample() for agent in game.agents}
        ...     observations, rewards, terminations, truncations, infos = game.step(actions)
    """
    return ParallelGame(preset, opponents, **keywords)


def env(
    preset: str = "sparse", opponents: Opponents | None = None, **keywords: Unpack[EnvKeywords]
) -> TurnGame:
    """Make a PettingZoo game in which the learners choose in turn, as its AEC API has it.

    No learner sees an earlier choice. `preset`, `opponents` and `keywords` are those of
    `parallel_env`. `raw_env` is another name for this function.
    """
    return TurnGame(parallel_env(preset, opponents, **keywords))


def batch_env(
    num_games: int = 1,
    preset: str = "sparse",
    opponents: Opponents | None = None,
    *,
    autoreset_mode: ResetMode = "NextStep",
    **keywords: Unpack[BatchKeywords],
) -> BatchEnv:
    """Make many games with several learners each, which step in one compiled call.

    Arrays start with the axes (games, learners). Gymnasium's vector wrappers need one reward a row,
    so apply them to the result's `by_seat()`. Its `by_agent()` is the form that skrl takes.

    Args:
        num_games: The number of games, up to 2^20.
        preset: The task: "sparse", "dense", "open", "alliance" or "classic".
        opponents: With None, every seat is a learner. A list of players fills the last seats. One
            player, or an opponent set such as "mixed", fills all seats but the first.
        autoreset_mode: When a finished episode starts again: "NextStep", "SameStep" or "Disabled".
        **keywords: Those of `parallel_env`, and also `threads` and `max_episode_steps`.

    Example:
        >>> games = cmas_env.cmas_v0.batch_env(32, "dense", opponents=["rtts", "rtts"])
        >>> observations, info = games.reset(seed=0)
        >>> observations.shape
        (32, 6, 13)
    """
    return BatchEnv(num_games, preset, opponents, autoreset_mode=autoreset_mode, **keywords)


raw_env = env  # PettingZoo's tools look for this name
