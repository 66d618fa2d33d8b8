"""A whole frame: the landscape, the table of seats, and the ground along one agent's route."""

from dataclasses import dataclass

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from PIL import Image

from ...drawing.canvas import Canvas
from ...game.rules import Rules
from ..episode.moment import Moment, Route
from ..ground.flat_map import MapView
from ..ground.markers import add_key
from ..ground.scene import Marks, Scene
from ..ground.sphere import SphereView
from .profile import Profile, ProfileView
from .scoreboard import draw_scoreboard

WIDTH, HEIGHT = 912, 512  # multiples of 16, as video encoders want
_DPI = 100
# In pixels: left, top, right, bottom.
_SPHERE, _MAP = (0, 30, 432, 462), (66, 46, 416, 396)
_TABLE, _PROFILE = (494, 40, 904, 236), (548, 256, 880, 466)


@dataclass(frozen=True)
class Shot:
    """What changes smoothly from one step to the next."""

    point: int
    scene: Scene
    profile: Profile

    @classmethod
    def of(cls, moment: Moment, seat: int, route: Route) -> "Shot":
        return cls(int(moment.points[seat]), moment.scene(seat, route), Profile.of(moment, route))

    def towards(self, later: "Shot", share: float) -> "Shot":
        has_moved = later.point != self.point
        scene = self.scene.towards(later.scene, share, has_moved)
        return Shot(later.point, scene, self.profile.towards(later.profile, share, has_moved))


class Camera:
    """Draws what never changes once, and only the rest for each frame."""

    @style.context("default")  # the layout is in pixels, so a user's own style would break it
    def __init__(self, rules: Rules, seat: int, knows_future: bool, is_flat: bool = False) -> None:
        self._seat = seat
        inches = (WIDTH + 1e-6) / _DPI, (HEIGHT + 1e-6) / _DPI  # old matplotlib rounds pixels down
        self._figure = Canvas(figsize=inches, dpi=_DPI)
        ax = self._add_axes(_MAP if is_flat else _SPHERE)
        self._view = (
            MapView(ax, rules.n, rules.agents, seat)
            if is_flat
            else SphereView(ax, rules.n, rules.agents, seat, _SPHERE[2] - _SPHERE[0])
        )
        some = np.zeros((2, 2))
        every_kind = Marks(np.zeros((rules.agents, 2)), some, some, some, seat)
        add_key(ax, every_kind, None, 8, below=0.17 if is_flat else 0)
        highest = 0.2 if max(rules.intensity_start, rules.intensity_end) <= 1.06 else 1
        self._profile = ProfileView(self._add_axes(_PROFILE), highest, knows_future)
        self._moving = [*self._view.artists, *self._profile.artists]
        for artist in self._moving:
            artist.set_visible(False)
        self._figure.agg.draw()
        self._background = self._figure.agg.copy_from_bbox(self._figure.bbox)
        for artist in self._moving:
            artist.set_visible(True)

    def frame(self, moment: Moment, route: Route, shot: Shot | None = None) -> Image.Image:
        """`shot` is for the frames that lead up to `moment`."""
        shot = shot or Shot.of(moment, self._seat, route)
        if isinstance(self._view, MapView):
            self._view.show(moment.ground, moment.marks(self._seat, route))
        else:
            self._view.show(shot.scene)
        self._profile.show(shot.profile)
        self._figure.agg.restore_region(self._background)
        for artist in sorted(self._moving, key=lambda artist: artist.zorder):
            self._figure.draw_artist(artist)
        frame = Image.fromarray(np.asarray(self._figure.agg.buffer_rgba())).convert("RGB")
        draw_scoreboard(frame, moment, self._seat, _TABLE)
        return frame

    def _add_axes(self, box: tuple[int, int, int, int]) -> Axes:
        left, top, right, bottom = np.divide(box, (WIDTH, HEIGHT) * 2).tolist()
        return self._figure.add_axes((left, 1 - bottom, right - left, bottom - top))
