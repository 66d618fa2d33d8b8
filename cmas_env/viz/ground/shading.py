"""The colour of the ground: brightness for fitness, and a tint for what visits did to it."""

import functools

import numpy as np
from matplotlib.colors import ListedColormap, to_rgb
from numpy.typing import NDArray

from .. import palette
from .lattice import Floats

SHADES, TINTS = 256, 33
# Boosting adds a few hundredths, whereas crowding can take everything.
FULL_RISE, FULL_FALL = 0.05, 0.1
# The contrast goes where the values of an NK landscape lie.
_FITNESS, _LIGHTNESS = (0, 0.3, 0.5, 0.7, 1), (0.12, 0.3, 0.55, 0.81, 0.95)
_SATURATION = 0.8
_LUMA = np.array([0.299, 0.587, 0.114])


@functools.cache
def colour_table() -> NDArray[np.uint8]:
    """(TINTS, SHADES, RGB), from fully sunk to fully raised and from fitness 0 to 1."""
    grey = np.interp(np.linspace(0, 1, SHADES), _FITNESS, _LIGHTNESS)[:, None]
    sunk, plain, raised = (
        np.array(colour) - _LUMA @ colour
        for colour in map(to_rgb, (palette.SUNK, palette.MUTED, palette.RAISED))
    )
    tint = np.linspace(-1, 1, TINTS)[:, None, None]
    hue = np.where(tint < 0, sunk, raised) * _SATURATION * abs(tint) + plain * (1 - abs(tint))
    # A tint may not change the brightness, so it weakens where a channel would overflow.
    room = np.where(hue > 0, 1 - grey, grey) / np.maximum(abs(hue), 1e-9)
    colours = grey + hue * np.minimum(room.min(axis=-1, keepdims=True), 1)
    return np.asarray(np.round(255 * colours), np.uint8)


def ground_colours(fitness: Floats, change: Floats) -> NDArray[np.uint8]:
    """(…, RGB). `change` is fitness now less fitness before any visit."""
    tint = np.clip(np.maximum(change / FULL_RISE, 0) + np.minimum(change / FULL_FALL, 0), -1, 1)
    row = (tint * (TINTS // 2) + TINTS / 2).astype(np.int32)
    shade = (np.clip(fitness, 0, 1) * (SHADES - 1) + 0.5).astype(np.int32)
    return np.asarray(colour_table().reshape(-1, 3).take(row * SHADES + shade, axis=0))


def fitness_colormap() -> ListedColormap:
    return ListedColormap(colour_table()[TINTS // 2] / 255)
