"""Competitive Multi-Agent Search: agents that search one landscape and compete for its peaks.

Importing this package registers five Gymnasium ids: `CMAS-Sparse-v0`, `CMAS-Dense-v0`,
`CMAS-Open-v0`, `CMAS-Alliance-v0` and `CMAS-Classic-v0`. After `env = gymnasium.make(id)`,
`help(env.unwrapped)` describes the tasks. `cmas_env.cmas_v0` has the games for several learners,
and `cmas_env.evaluate` scores a player. The import also registers PettingZoo's `cmas-v0`, and ids
such as `CMAS-Dense-Tuple-v0` for EPyMARL.
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from .envs.registration import register_ids
from .errors import InputError
from .games.alliance.players import AllianceColumn, AllianceStrategy
from .games.classic.game import ClassicColumn
from .games.classic.heuristics import Firm, Heuristic, heuristic
from .games.classic.landscape import FirmLandscape
from .games.open.spaces import OpenAction, OpenActions, Source
from .games.paper.players import ContinuousStrategy
from .games.paper.spaces import Column, Search
from .games.paper.strategy import Strategy
from .kit.keywords import RuleKeywords
from .kit.landscape import Landscape
from .kit.spaces import Store
from .old_names import install_old_names
from .play.evaluation import Evaluation, GroupEvaluation, evaluate, evaluate_group
from .play.population import PopulationEvaluation, evaluate_population
from .play.simulation import simulate
from .players.kinds import Opponents, Player, Predictor
from .readers.networks import load_network

__version__ = "0.4.0"
__all__ = [
    "AllianceColumn",
    "AllianceStrategy",
    "ClassicColumn",
    "Column",
    "ContinuousStrategy",
    "Evaluation",
    "Firm",
    "FirmLandscape",
    "GroupEvaluation",
    "Heuristic",
    "InputError",
    "Landscape",
    "OpenAction",
    "OpenActions",
    "Opponents",
    "Player",
    "PopulationEvaluation",
    "Predictor",
    "RuleKeywords",
    "Search",
    "Source",
    "Store",
    "Strategy",
    "evaluate",
    "evaluate_group",
    "evaluate_population",
    "heuristic",
    "load_network",
    "simulate",
]

register_ids()
install_old_names()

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
