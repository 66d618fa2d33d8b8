"""The figure that frames are drawn on."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from PIL import Image

from ...drawing.canvas import Canvas

WIDTH, HEIGHT = 912, 512  # multiples of 16, as video encoders want
_DPI = 100


class Stage:
    """Draws what never changes once, and only the rest for each frame."""

    def __init__(self) -> None:
        inches = (WIDTH + 1e-6) / _DPI, (HEIGHT + 1e-6) / _DPI  # old matplotlib rounds pixels down
        self._figure = Canvas(figsize=inches, dpi=_DPI)

    def add_axes(self, box: tuple[int, int, int, int]) -> Axes:
        """`box` is in pixels: left, top, right, bottom."""
        left, top, right, bottom = np.divide(box, (WIDTH, HEIGHT) * 2).tolist()
        return self._figure.add_axes((left, 1 - bottom, right - left, bottom - top))

    def fix_all_but(self, moving: list[Artist]) -> None:
        self._moving = sorted(moving, key=lambda artist: artist.zorder)
        for artist in moving:
            artist.set_visible(False)
        self._figure.agg.draw()
        self._background = self._figure.agg.copy_from_bbox(self._figure.bbox)
        for artist in moving:
            artist.set_visible(True)

    def picture(self) -> Image.Image:
        self._figure.agg.restore_region(self._background)
        for artist in self._moving:
            self._figure.draw_artist(artist)
        return Image.fromarray(np.asarray(self._figure.agg.buffer_rgba())).convert("RGB")
