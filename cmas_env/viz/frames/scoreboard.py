"""A frame's heading and its table of seats. Pillow sets text several times faster than Agg."""

import functools

from matplotlib import font_manager
from PIL import Image, ImageDraw, ImageFont

from .. import palette
from ..episode.moment import Moment
from ..episode.text import heading, one_line

MOST_ROWS = 16
_BOX = (494, 40, 904, 236)  # left, top, right, bottom
_COLUMNS = (22, 138, 238, 326, 372)
_WIDTHS = (98, 98, 86)  # of the name, and of the two phrases of a turn
_SWATCH = 13


def draw_scoreboard(frame: Image.Image, moment: Moment, followed: int) -> None:
    left, top, right, bottom = _BOX
    pen = ImageDraw.Draw(frame)

    def write(x: float, y: float, text: str, size: int, colour: str = palette.INK) -> None:
        pen.bitmap((round(x), round(y) - size), _lettering(text, size), colour)

    write(16, 22, _shortened(moment.names[followed], 17, left - 40), 17)
    write(left, 22, _shortened(heading(moment), 12, right - left), 12, palette.MUTED)
    agents = moment.rules.agents
    seats = list(range(min(agents, MOST_ROWS)))
    seats[-1] = max(seats[-1], followed)
    pitch = min(21, (bottom - top) / (len(seats) + 1 + (agents > MOST_ROWS)))
    size = min(11, int(pitch) - 1)
    titles = ("player", *moment.rules.game.turn_headings, "reward", "score")
    for column, (title, x) in enumerate(zip(titles, _COLUMNS, strict=True)):
        outdent = _SWATCH * (column == 1 and moment.rules.game.has_memories)
        write(left + x - outdent, top + pitch / 2, title, size, palette.MUTED)
    for row, seat in enumerate(seats, 1):
        y = top + (row + 0.5) * pitch
        if seat == followed:
            pen.rectangle((left - 4, y - pitch / 2, right, y + pitch / 2 - 1), palette.FAINT)
        write(left, y, str(seat), size)
        words = zip((moment.names[seat], *moment.choice(seat)), _WIDTHS, strict=True)
        cells = (
            *(_shortened(text, size, width) for text, width in words),
            *(
                f"{values[seat]:.3f}" if moment.step else ""
                for values in (moment.rewards, moment.scores)
            ),
        )
        for x, cell in zip(_COLUMNS, cells, strict=True):
            write(left + x, y, cell, size)
        if moment.step and (colour := moment.colour(seat)):
            x = left + _COLUMNS[1] - _SWATCH
            pen.rectangle((x, round(y) - 4, x + 8, round(y) + 4), colour)
    if agents > MOST_ROWS:
        write(left, bottom - pitch / 2, f"and {agents - MOST_ROWS:,} more", size, palette.MUTED)


@functools.cache
def _font(size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_manager.findfont("DejaVu Sans"), size)


@functools.lru_cache(maxsize=4096)
def _lettering(text: str, size: int) -> Image.Image:
    """A mask twice as high as the text, which is centred in it."""
    mask = Image.new("L", (int(_font(size).getlength(text)) + 2, 2 * size))
    ImageDraw.Draw(mask).text((0, size), text, 255, _font(size), anchor="lm")
    return mask


@functools.lru_cache(maxsize=256)
def _shortened(name: str, size: int, width: int) -> str:
    text = one_line(name, width)
    while _font(size).getlength(text) > width:
        text = text[:-2] + "…"
    return text
