"""The colours of every picture, for users' own figures."""

from ..drawing.colours import FAINT, INK, MUTED, RAISED, SEARCH, SERIES, STORE, SUNK, TREE_SEARCH

__all__ = ["FAINT", "INK", "MUTED", "RAISED", "SEARCH", "SERIES", "STORE", "SUNK", "TREE_SEARCH"]
