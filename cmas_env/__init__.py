"""Competitive Multi-Agent Search: agents that search one landscape and compete for its peaks.

Importing this package registers five Gymnasium ids: `CMAS-Sparse-v0`, `CMAS-Dense-v0`,
`CMAS-Open-v0`, `CMAS-Alliance-v0` and `CMAS-Classic-v0`. After `env = gymnasium.make(id)`,
`help(env.unwrapped)` describes the tasks. `cmas_env.cmas_v0` has the games for several learners,
and `cmas_env.evaluate` scores a player. The import also registers PettingZoo's `cmas-v0`, and ids
such as `CMAS-Dense-Tuple-v0` for EPyMARL.
"""

import importlib
import sys
from types import ModuleType
from typing import TYPE_CHECKING

from .errors import InputError
from .evaluation import Evaluation, GroupEvaluation, evaluate, evaluate_group
from .game.actions import OpenAction, OpenActions, Search, Source, Store
from .game.alliance_players import AllianceStrategy
from .game.columns import AllianceColumn, ClassicColumn, Column
from .game.continuous import ContinuousStrategy
from .game.heuristics import Firm, Heuristic, heuristic
from .game.keywords import RuleKeywords
from .game.players import Opponents, Player, Predictor
from .game.strategy import Strategy
from .readers.landscapes import Landscape
from .readers.networks import load_network
from .registration import register_ids
from .simulation import simulate

__version__ = "0.3.0"
__all__ = [
    "AllianceColumn",
    "AllianceStrategy",
    "ClassicColumn",
    "Column",
    "ContinuousStrategy",
    "Evaluation",
    "Firm",
    "GroupEvaluation",
    "Heuristic",
    "InputError",
    "Landscape",
    "OpenAction",
    "OpenActions",
    "Opponents",
    "Player",
    "Predictor",
    "RuleKeywords",
    "Search",
    "Source",
    "Store",
    "Strategy",
    "evaluate",
    "evaluate_group",
    "heuristic",
    "load_network",
    "simulate",
]

register_ids()


# Older pickles name these modules.
sys.modules[f"{__name__}.strategy"] = sys.modules[Strategy.__module__]
sys.modules[f"{__name__}.landscapes.landscape"] = sys.modules[Landscape.__module__]


if TYPE_CHECKING:  # so that editors know these modules, and a misspelt name is an error
    from . import cmas_v0 as cmas_v0
    from . import sb3 as sb3
    from . import torchrl as torchrl
    from . import viz as viz
else:

    def __getattr__(name: str) -> ModuleType:
        if name in ("cmas_v0", "sb3", "torchrl", "viz"):  # each loads libraries that few need
            return importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
