"""The sphere on matplotlib axes."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from . import palette
from .canvas import width_in_points
from .lattice import Floats, edges, place_of
from .markers import Markers, add_key
from .scene import Scene
from .surface import Surface

TILT = 30.0  # degrees from the line of sight up to the focus
STILL_PIXELS = 900
_POINTS_AN_EDGE, _POINTS_A_MOVE = 5, 12
_FULL_WIDTH = 330  # points, at which markers and text have their full size


class SphereView:
    """Shows one scene after another on the same axes."""

    def __init__(self, ax: Axes, n: int, agents: int, pixels: int, tilt: float = TILT) -> None:
        self._ax, self._pixels, self._tilt = ax, pixels, float(np.radians(tilt))
        self._scale = float(np.clip(width_in_points(ax, 1) / _FULL_WIDTH, 0.7, 1.3))
        reach = Surface.extent
        self._image = ax.imshow(np.zeros((1, 1, 4)), extent=(-reach, reach, -reach, reach))
        if round(ax.bbox.width) == pixels:
            self._image.set_interpolation("nearest")
        ax.set_axis_off()
        ax.set_autoscale_on(False)
        (self._mesh,) = ax.plot(
            [], [], color=palette.INK, alpha=0.22, lw=0.4 * self._scale, zorder=2
        )
        along = np.linspace(0, 1, max(_POINTS_AN_EDGE, 80 // n))[:, None]
        ring, position = (edges(n)[:, :1] * (1 - along) + edges(n)[:, 1:] * along).T
        self._mesh_places = place_of(ring.T, position.T, n)
        rings = np.arange(n)[:: -(-n // 10)][1:]
        self._ring_places = np.column_stack([0 * rings, -np.pi * rings / n])
        self._ring_labels = [
            ax.text(0, 0, text, ha="center", va="center", size=7.5 * self._scale, zorder=3)
            for text in (f"{ring} bit{'s' * (ring > 1)}" for ring in rings.tolist())
        ]
        for label in self._ring_labels:
            label.set(color=palette.INK, bbox={"fc": "white", "alpha": 0.6, "lw": 0, "pad": 1})
        self._markers = Markers(ax, agents, self._scale)

    @property
    def artists(self) -> list[Artist]:
        return [self._image, self._mesh, *self._ring_labels, *self._markers.artists]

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
        spots, is_seen = surface.project(self._ring_places)
        is_facing = -self._ring_places[:, 1] - self._tilt < 1.1  # labels pile up at the horizon
        for label, spot, is_shown in zip(
            self._ring_labels, spots, is_seen & is_facing, strict=True
        ):
            label.set(position=spot, visible=bool(is_shown))
        trail = scene.places.trail
        along = np.arange(_POINTS_A_MOVE)[:, None] / _POINTS_A_MOVE
        moves = trail[:, None] + along * np.diff(trail, axis=0, append=trail[-1:])[:, None]
        # A jump passes no ground, so no line joins its ends.
        distances = np.hypot(*(moves[:, -1] - moves[:, 0]).T)
        line = in_sight(moves)
        line[distances > 3.5 * np.pi / scene.n, 1:] = np.nan
        self._markers.show(scene.places.placed(in_sight), line)

    def add_key(self, scene: Scene, limits: tuple[float, float] | None = None) -> None:
        add_key(self._ax, scene.places, limits, 8.5 * self._scale)
