"""Frames as a small GIF."""

import io
from collections.abc import Iterable

import numpy as np
from matplotlib.colors import to_rgb
from PIL import Image

from .. import palette
from ..ground.lattice import Floats
from ..ground.shading import TINTS, colour_table

_LAST_FRAME_MS = 1000


def gif_of(frames: Iterable[Image.Image], milliseconds: int, colours: Image.Image) -> bytes:
    """All frames share their colours and are not dithered, so still parts cost nothing."""
    first, *others = (frame.quantize(palette=colours, dither=Image.Dither.NONE) for frame in frames)
    content = io.BytesIO()
    durations = [milliseconds] * len(others) + [_LAST_FRAME_MS]
    first.save(content, "GIF", save_all=True, append_images=others, duration=durations, loop=0)
    return content.getvalue()


def ground_palette() -> Image.Image:
    named = (palette.INK, palette.MUTED, palette.FAINT, palette.RAISED, palette.SUNK)
    exact = 255 * np.array([to_rgb(each) for each in ("white", *named, *palette.SEARCH)])
    table = colour_table()
    # Even steps of brightness, in five tints. They read as contour lines.
    brightness = table[TINTS // 2, :, 1]
    shades = np.searchsorted(brightness, np.linspace(brightness[0], brightness[-1], 20))
    ground = table[:: TINTS // 4][:, shades].reshape(-1, 3)
    hollow = 0.6 * 255 * np.array(to_rgb(palette.SUNK)) + 0.4 * 255
    return _palette_of(np.vstack([exact, hollow, ground]))


def alliance_palette() -> Image.Image:
    """Each ink with its blends into white, which keep thin lines and letters smooth."""
    inks = 255 * np.array([to_rgb(each) for each in (palette.INK, *palette.TIES)])
    shares = np.linspace(0.2, 1, 5)[:, None, None]
    blends = (shares * inks + (1 - shares) * 255).reshape(-1, 3)
    plain = [to_rgb(each) for each in ("white", palette.MUTED, palette.FAINT, palette.NO_TIE)]
    return _palette_of(np.vstack([255 * np.array(plain), blends]))


def _palette_of(colours: Floats) -> Image.Image:
    image = Image.new("P", (1, 1))
    image.putpalette(colours.round().astype(np.uint8).tobytes())
    return image
