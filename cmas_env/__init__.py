"""Competitive Multi-Agent Search. Importing this package registers its Gymnasium ids."""

import importlib
from types import ModuleType

import gymnasium

from .actions import Search, Store
from .errors import InputError
from .evaluation import Evaluation, evaluate
from .landscapes import Landscape
from .strategy import Strategy

__version__ = "0.1.0"
__all__ = ["Evaluation", "InputError", "Landscape", "Search", "Store", "Strategy", "evaluate"]

for _preset in ("sparse", "dense"):
    gymnasium.register(
        f"CMAS-{_preset.title()}-v0",
        entry_point="cmas_env.envs.single:SingleEnv",
        vector_entry_point="cmas_env.envs.vector:VectorEnv",
        kwargs={"preset": _preset},
    )


def __getattr__(name: str) -> ModuleType:
    if name in ("cmas_v0", "sb3", "viz"):  # each loads libraries that most users do not need
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
