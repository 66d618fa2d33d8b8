"""Competitive Multi-Agent Search. Importing this package registers its environments' ids."""

import importlib
import sys
from types import ModuleType
from typing import TYPE_CHECKING

from .errors import InputError
from .evaluation import Evaluation, GroupEvaluation, evaluate, evaluate_group
from .game.actions import OpenAction, OpenActions, Search, Source, Store
from .game.alliance_players import AllianceStrategy
from .game.columns import AllianceColumn, Column
from .game.continuous import ContinuousStrategy
from .game.keywords import RuleKeywords
from .game.players import Opponents, Player, Predictor
from .game.strategy import Strategy
from .landscapes import Landscape
from .networks import load_network
from .registration import register_ids

__version__ = "0.1.0"
__all__ = [
    "AllianceColumn",
    "AllianceStrategy",
    "Column",
    "ContinuousStrategy",
    "Evaluation",
    "GroupEvaluation",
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
    "load_network",
]

register_ids()


sys.modules[f"{__name__}.strategy"] = sys.modules[Strategy.__module__]  # as older pickles name it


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
