"""Users' own landscapes, and the spreadsheet files that hold them."""

from .landscape import Landscape, as_landscape

__all__ = ["Landscape", "as_landscape"]
