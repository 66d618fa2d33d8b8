"""The colours of every picture, for users' own figures."""

from ..drawing.colours import (
    FAINT,
    INK,
    MUTED,
    NO_TIE,
    RAISED,
    SEARCH,
    SERIES,
    STORE,
    SUNK,
    TIES,
    TREE_SEARCH,
)

__all__ = [
    "FAINT",
    "INK",
    "MUTED",
    "NO_TIE",
    "RAISED",
    "SEARCH",
    "SERIES",
    "STORE",
    "SUNK",
    "TIES",
    "TREE_SEARCH",
]
