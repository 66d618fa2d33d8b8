"""The game with several learners: PettingZoo's two forms, and a batch of games for self-play."""

from gymnasium.vector import AutoresetMode
from typing_extensions import Unpack

from .envs.aec import TurnGame
from .envs.named import AgentView
from .envs.parallel import ParallelGame
from .envs.seats import SeatView
from .envs.vector import BatchEnv
from .game.keywords import BatchKeywords, EnvKeywords
from .game.players import Opponents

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
    """All learners act at once.

    With no `opponents` every seat is a learner. A list fills the last seats, and a set's name or
    one player fills all but the first. Other keywords: `conditional_store`, `flat_actions`,
    `render_mode`, `team_reward`, `global_state`, `step_info` and the rules.
    """
    return ParallelGame(preset, opponents, **keywords)


def env(
    preset: str = "sparse", opponents: Opponents | None = None, **keywords: Unpack[EnvKeywords]
) -> TurnGame:
    """The AEC form of `parallel_env`: learners choose in turn, without seeing earlier choices."""
    return TurnGame(parallel_env(preset, opponents, **keywords))


def batch_env(
    num_games: int = 1,
    preset: str = "sparse",
    opponents: Opponents | None = None,
    *,
    autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
    **keywords: Unpack[BatchKeywords],
) -> BatchEnv:
    """Many games of `parallel_env` in one compiled call.

    Arrays are (games, learners, …), so Gymnasium's vector wrappers, which need one reward a world,
    do not fit; they work on its `by_seat()`. Its `by_agent()` is the form that skrl takes.
    It also takes `autoreset_mode` and `threads`.
    """
    return BatchEnv(num_games, preset, opponents, autoreset_mode=autoreset_mode, **keywords)


raw_env = env  # PettingZoo's tools look for this name
