"""The render modes of the environments. Drawing libraries load with the first picture."""

from collections import deque
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...play.worlds import Worlds
from ..alliances.ties import Ties, both_ways, ties_of
from ..episode.moment import BEHIND, Moment, Route, seat_names
from ..episode.text import describe

if TYPE_CHECKING:
    from .alliance_camera import AllianceCamera
    from .camera import Camera
    from .window import Window

MOST_WORLDS = 256
Rendered = NDArray[np.uint8] | str | None


class Renderer:
    """Follows seat 0 of each world. It only reads the worlds."""

    def __init__(self, mode: str, count: int, frames_per_second: float) -> None:
        if count > MOST_WORLDS:
            raise InputError(f"render_mode allows at most {MOST_WORLDS} worlds, not {count:,}")
        self._mode, self._seconds = mode, 1 / frames_per_second
        self._trails: list[deque[int]] = [deque(maxlen=BEHIND + 1) for _ in range(count)]
        self._histories: Ties | None = None  # by world and step, if frames show the alliances
        self._camera: Camera | None = None
        self._alliance_camera: AllianceCamera | None = None
        self._window: Window | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_camera": None, "_alliance_camera": None, "_window": None}

    def follow(self, worlds: Worlds) -> None:
        """Call after every reset and step."""
        steps, points = worlds.field("step"), worlds.field("seats")["point"][:, 0].astype(np.uint64)
        for trail, step, point in zip(self._trails, steps.tolist(), points.tolist(), strict=True):
            if step == 0:
                trail.clear()
            if not trail or trail[0] != point:
                trail.appendleft(point)
        if self._mode != "ansi" and worlds.rules.game.views[0] == "alliances":
            passed = worlds.engine.between_seats(worlds)
            ties = both_ways(ties_of(passed["offers"], passed["reports"]), 0)
            if self._histories is None:
                shape = (len(ties), worlds.rules.steps + 1, *ties.shape[1:])
                self._histories = np.zeros(shape, np.int8)
            self._histories[worlds.all_rows, steps] = ties
        if self._mode == "human":
            self.render(worlds)

    def render(self, worlds: Worlds, row: int = 0) -> Rendered:
        if self._mode == "ansi":
            return describe(Moment(worlds, row, seat_names(worlds, row)))
        if self._mode == "rgb_array":
            return self._frame(worlds, row)
        from .window import Window

        self._window = self._window or Window()
        if row == 0 and self._window.is_open:
            self._window.show(self._frame(worlds, row), self._seconds)
        return None

    def close(self) -> None:
        if self._window is not None:
            self._window.close()
        self._camera = self._alliance_camera = self._window = None

    def _frame(self, worlds: Worlds, row: int) -> NDArray[np.uint8]:
        from .alliance_camera import AllianceCamera
        from .camera import Camera

        moment = Moment(worlds, row, seat_names(worlds, row))
        if self._histories is not None:
            self._alliance_camera = self._alliance_camera or AllianceCamera(worlds.rules, 0)
            history = self._histories[row, : moment.step + 1]
            return np.array(self._alliance_camera.frame(moment, history))
        self._camera = self._camera or Camera(worlds.rules, 0, knows_future=False)
        route = Route(np.array(self._trails[row], np.uint64), np.empty(0, np.uint64))
        return np.array(self._camera.frame(moment, route))
