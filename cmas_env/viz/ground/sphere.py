"""The sphere on matplotlib axes."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.image import AxesImage

from ...drawing.canvas import width_in_points
from .. import palette
from .badges import Badges, plate
from .lattice import Floats, edges, place_of
from .markers import Markers, add_key
from .scene import Scene
from .surface import FACING, Surface

TILT = 30.0  # degrees from the line of sight up to the focus
STILL_PIXELS = 900
_POINTS_AN_EDGE, _POINTS_A_MOVE = 5, 12
_FULL_WIDTH = 330  # points, at which markers and text have their full size


class _Image(AxesImage):
    """Skips resampling, the dearest part of a frame, when it has the size of its axes already."""

    def make_image(self, renderer: Any, magnification: float = 1.0, unsampled: bool = False) -> Any:
        pixels, box = np.asarray(self.get_array()), self.get_window_extent()
        if unsampled or magnification != 1 or not np.allclose(box.size, pixels.shape[:2]):
            return super().make_image(renderer, magnification, unsampled)
        return pixels[::-1].copy(), round(box.x0), round(box.y0), None


class SphereView:
    """Shows one scene after another on the same axes."""

    def __init__(
        self, ax: Axes, n: int, agents: int, followed: int, pixels: int, tilt: float = TILT
    ) -> None:
        self._ax, self._pixels, self._tilt = ax, pixels, float(np.radians(tilt))
        self._scale = float(np.clip(width_in_points(ax, 1) / _FULL_WIDTH, 0.7, 1.3))
        sides = (-Surface.extent, Surface.extent)
        self._image = _Image(ax, extent=(*sides, *sides), origin="upper")
        ax.add_image(self._image)
        ax.set(xlim=sides, ylim=sides, aspect="equal")
        ax.set_axis_off()
        (self._mesh,) = ax.plot([], [], color=palette.INK, alpha=0.22, lw=0.4 * self._scale)
        along = np.linspace(0, 1, max(_POINTS_AN_EDGE, 80 // n))[:, None]
        ring, position = (edges(n)[:, :1] * (1 - along) + edges(n)[:, 1:] * along).T
        self._mesh_places = place_of(ring.T, position.T, n)
        rings = np.arange(n + 1)[:: -(-n // 10)][1:]
        self._ring_places = np.column_stack([0 * rings, -np.pi * rings / n])
        distances = [f"{ring} bit{'s' * (ring > 1)}" for ring in rings.tolist()]
        self._ring_labels = Badges(ax, [*map(plate, distances)], distances, self._scale, zorder=3)
        self._ring_labels.set_linewidth(0)
        self._markers = Markers(ax, agents, followed, self._scale)

    @property
    def artists(self) -> list[Artist]:
        return [self._image, self._mesh, self._ring_labels, *self._markers.artists]

    def show(self, scene: Scene) -> None:
        surface = Surface(scene.layers, self._tilt, self._pixels)

        def in_sight(places: Floats) -> Floats:
            spots, is_seen = surface.project(places)
            return np.where(is_seen[..., None], spots, np.nan)

        self._image.set_data(surface.image)
        lines = in_sight(self._mesh_places)
        lines = lines[np.isfinite(lines).any(axis=(1, 2))]
        gaps = np.full((len(lines), 1, 2), np.nan)
        self._mesh.set_data(*np.hstack([lines, gaps]).reshape(-1, 2).T)
        is_facing = np.cos(self._ring_places[:, 1] + self._tilt) > FACING
        labels = surface.project(self._ring_places)[0]
        self._ring_labels.show(
            labels, ["white"] * len(labels), [palette.INK] * len(labels), 0.75 * is_facing
        )
        trail = scene.places.trail
        along = np.arange(_POINTS_A_MOVE)[:, None] / _POINTS_A_MOVE
        moves = trail[:, None] + along * np.diff(trail, axis=0, append=trail[-1:])[:, None]
        # A jump passes no ground, so no line joins its ends.
        distances = np.hypot(*(moves[:, -1] - moves[:, 0]).T)
        line = in_sight(moves)
        line[distances > 3.5 * np.pi / scene.n, 1:] = np.nan
        spots = scene.places.placed(lambda places: surface.project(places)[0])
        self._markers.show(spots, line, surface.project(scene.places.agents)[1])

    def add_key(self, scene: Scene, limits: tuple[float, float] | None = None) -> None:
        add_key(self._ax, scene.places, limits, 8.5 * self._scale)
