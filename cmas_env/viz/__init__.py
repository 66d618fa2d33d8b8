"""Pictures of landscapes, episodes and strategies. docs/pictures.md shows them."""

import importlib
from typing import TYPE_CHECKING, Any

from . import palette

if TYPE_CHECKING:
    from .ground.functions import draw_map, draw_sphere
    from .replay.episode import Episode, record
    from .strategies.measured import draw_strategy

__all__ = ["Episode", "draw_map", "draw_sphere", "draw_strategy", "palette", "record"]

_HOMES = {
    "Episode": "replay.episode",
    "record": "replay.episode",
    "draw_map": "ground.functions",
    "draw_sphere": "ground.functions",
    "draw_strategy": "strategies.measured",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:  # late, so that an environment loads matplotlib only when it draws
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
