"""A whole frame of the alliances: who tells whom, the table of seats, and one seat's past ties."""

import warnings

from matplotlib import style
from PIL import Image

from ...rules import Rules
from ..alliances.diagram import DiagramView
from ..alliances.strips import StripsView
from ..alliances.ties import Ties
from ..episode.moment import Moment
from ..episode.text import short_names
from .scoreboard import draw_scoreboard
from .stage import Stage

# In pixels: left, top, right, bottom.
_DIAGRAM, _STRIPS = (2, 52, 482, 492), (590, 282, 896, 474)


class AllianceCamera:
    @style.context("default")  # the layout is in pixels, so a user's own style would break it
    def __init__(self, rules: Rules, seat: int) -> None:
        self._seat, self._stage = seat, Stage()
        self._diagram = DiagramView(self._stage.add_axes(_DIAGRAM), rules, seat)
        self._strips = StripsView(self._stage.add_axes(_STRIPS), rules, seat)
        self._stage.fix_all_but([*self._diagram.artists, *self._strips.artists])

    def frame(self, moment: Moment, history: Ties) -> Image.Image:
        """`history` is the followed seat's ties `both_ways`, from step 0 to this one."""
        names = short_names(moment.names)
        self._diagram.show(moment.ties(), names)
        self._strips.show(history, names)
        with warnings.catch_warnings():  # a letter that the font lacks is a box, as in the table
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
            frame = self._stage.picture()
        draw_scoreboard(frame, moment, self._seat)
        return frame
