"""Pictures of landscapes, episodes and strategies. docs/pictures.md shows them."""

import importlib
from typing import TYPE_CHECKING, Any

from . import palette

if TYPE_CHECKING:
    from .episode import Episode, record
    from .functions import draw_map, draw_sphere
    from .pies import draw_strategy

__all__ = ["Episode", "draw_map", "draw_sphere", "draw_strategy", "palette", "record"]

_HOMES = {
    "Episode": "episode",
    "record": "episode",
    "draw_map": "functions",
    "draw_sphere": "functions",
    "draw_strategy": "pies",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:  # late, so that an environment loads matplotlib only when it draws
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
