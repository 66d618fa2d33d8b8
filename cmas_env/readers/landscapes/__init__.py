"""Users' own landscapes, and the files that hold them."""

from .landscape import Landscape, as_landscape

__all__ = ["Landscape", "as_landscape"]
