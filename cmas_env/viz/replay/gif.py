"""Frames as a small GIF."""

import io
from collections.abc import Iterable

import numpy as np
from matplotlib.colors import to_rgb
from PIL import Image

from .. import palette
from ..ground.shading import TINTS, colour_table

_LAST_FRAME_MS = 1000


def gif_of(frames: Iterable[Image.Image], milliseconds: int) -> bytes:
    """All frames share their colours and are not dithered, so still parts cost nothing."""
    colours = _colours()
    first, *others = (frame.quantize(palette=colours, dither=Image.Dither.NONE) for frame in frames)
    content = io.BytesIO()
    durations = [milliseconds] * len(others) + [_LAST_FRAME_MS]
    first.save(content, "GIF", save_all=True, append_images=others, duration=durations, loop=0)
    return content.getvalue()


def _colours() -> Image.Image:
    named = (palette.INK, palette.MUTED, palette.FAINT, palette.RAISED, palette.SUNK)
    exact = 255 * np.array([to_rgb(each) for each in ("white", *named, *palette.SEARCH)])
    table = colour_table()
    # Even steps of brightness, in five tints. They read as contour lines.
    brightness = table[TINTS // 2, :, 1]
    shades = np.searchsorted(brightness, np.linspace(brightness[0], brightness[-1], 20))
    ground = table[:: TINTS // 4][:, shades].reshape(-1, 3)
    hollow = 0.6 * 255 * np.array(to_rgb(palette.SUNK)) + 0.4 * 255
    image = Image.new("P", (1, 1))
    image.putpalette(np.vstack([exact, hollow, ground]).round().astype(np.uint8).tobytes())
    return image
