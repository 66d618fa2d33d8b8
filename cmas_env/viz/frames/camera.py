"""A whole frame: the landscape, the table of seats, and the ground along one agent's route."""

from dataclasses import dataclass

import numpy as np
from matplotlib import style
from PIL import Image

from ...rules import Rules
from ..episode.features import key_limits
from ..episode.moment import Moment, Route
from ..ground.flat_map import MapView
from ..ground.markers import add_key
from ..ground.scene import Marks, Scene
from ..ground.sphere import SphereView
from .profile import Profile, ProfileView
from .scoreboard import draw_scoreboard
from .stage import Stage

# In pixels: left, top, right, bottom.
_SPHERE, _MAP = (0, 30, 432, 462), (66, 46, 416, 396)
_PROFILE = (548, 256, 880, 466)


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
    @style.context("default")  # the layout is in pixels, so a user's own style would break it
    def __init__(self, rules: Rules, seat: int, knows_future: bool, is_flat: bool = False) -> None:
        self._seat, self._stage = seat, Stage()
        ax = self._stage.add_axes(_MAP if is_flat else _SPHERE)
        self._view = (
            MapView(ax, rules.n, rules.agents, seat)
            if is_flat
            else SphereView(ax, rules.n, rules.agents, seat, _SPHERE[2] - _SPHERE[0])
        )
        some, none = np.zeros((2, 2)), np.zeros((0, 2))
        tried, bests = (
            some if has else none for has in (rules.game.tries_points, rules.game.has_memories)
        )
        every_kind = Marks(np.zeros((rules.agents, 2)), some, tried, bests, seat)
        add_key(ax, every_kind, key_limits(rules), 8, below=0.17 if is_flat else 0)
        self._profile = ProfileView(self._stage.add_axes(_PROFILE), rules, knows_future)
        self._stage.fix_all_but([*self._view.artists, *self._profile.artists])

    def frame(self, moment: Moment, route: Route, shot: Shot | None = None) -> Image.Image:
        """`shot` is for the frames that lead up to `moment`."""
        shot = shot or Shot.of(moment, self._seat, route)
        if isinstance(self._view, MapView):
            self._view.show(moment.ground, moment.marks(self._seat, route))
        else:
            self._view.show(shot.scene)
        self._profile.show(shot.profile)
        frame = self._stage.picture()
        draw_scoreboard(frame, moment, self._seat)
        return frame
