"""Recording an episode, and looking at it."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray
from typing_extensions import Unpack

from ...aliases import FilePath
from ...drawing.canvas import checked_axes
from ...errors import InputError, flag, real_number, shown, whole_number
from ...kit.keywords import RuleKeywords
from ...players.kinds import Opponents, Player
from ...rules import make_rules
from ..alliances.diagram import DiagramView
from ..alliances.ties import has_ties
from ..episode.features import key_limits
from ..episode.moment import Moment
from ..episode.recording import Recording
from ..episode.text import short_names
from ..ground.flat_map import MapView, check_fits_map
from ..ground.lattice import Lattice
from ..ground.points import Point, checked_point, checked_points
from ..ground.scene import Scene
from ..ground.sphere import STILL_PIXELS, TILT, SphereView
from .export import FRAMES_PER_STEP, Export, checked_view


def record(
    player: Player,
    preset: str = "sparse",
    opponents: Opponents = "mixed",
    seed: int = 0,
    *,
    name: str | None = None,
    **rules: Unpack[RuleKeywords],
) -> "Episode":
    """Play one episode with `player` in seat 0, and keep it.

    The world is that of `reset(seed=seed)`, so any of an evaluation's `seeds` replays its episode.
    `name` is what pictures call the player. Other keywords change the rules; agents × steps may be
    at most a million.
    """
    checked = make_rules(preset, rules, ("opponents", "seed", "name"))
    if not isinstance(name, str | None):
        raise InputError(f"name must be text, not {shown(name)}")
    return Episode(Recording(player, checked, opponents, seed, name))


class Episode:
    """What `record` returns. Step 0 is the start, and step t is the world after t steps.

    Attributes:
        names: The player in each seat.
        points: The point that each seat visited, with the shape (steps + 1, seats). Step 0 holds
            its starting point.
        starts: The point from which each step's search set out, with the same shape.
        rewards: The rewards, with the shape (steps, seats). Row t − 1 belongs to step t.
        scores: Each seat's mean reward.
        offers: An array of shape (steps + 1, seats, seats), with 1 at [t, i, j] if seat i made
            seat j an offer in step t. It is None in a game without offers.
        reports: Like `offers`, with 1 at [t, i, j] if seat i's report of step t reached seat j.
    """

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self.names = recording.names
        self.points, self.starts = recording.points.copy(), recording.starts.copy()
        self.rewards, self.scores = recording.rewards.copy(), recording.scores.copy()
        self.offers = recording.offers.copy() if has_ties(recording.rules) else None
        self.reports = recording.reports.copy() if has_ties(recording.rules) else None

    def fitness(self, step: int, points: Iterable[Point]) -> NDArray[np.float64]:
        """The fitness of any points, once the visits of `step` steps have counted."""
        checked = checked_points("points", points, self._recording.rules.n)
        return np.asarray(self._moment(step).ground(checked)[0], float)

    def evaluated(self, step: int, seat: int = 0) -> NDArray[np.uint64]:
        """The points that a seat evaluated in a step, in order."""
        return self._moment(step).evaluated(self._seat("seat", seat))

    def draw_alliances(self, step: int, ax: Axes | None = None, *, follow: int = 0) -> Axes:
        """Draw who told whom in a step of the alliance game, with seat `follow` marked.

        A few seats stand in a ring, and many get a row and a column each. Returns the axes.
        """
        checked_view(self._recording.rules, "alliances")
        seat, moment = self._seat("follow", follow), self._moment(step)
        ax = checked_axes(ax, (6, 5.5))
        DiagramView(ax, moment.rules, seat).show(moment.ties(), short_names(self.names))
        return ax

    def draw_sphere(
        self,
        step: int,
        ax: Axes | None = None,
        *,
        follow: int = 0,
        focus: Point | None = None,
        tilt: float = TILT,
        legend: bool = True,
    ) -> Axes:
        """Draw the sphere at a step, with seat `follow`'s trail and the points that it evaluated.

        That seat stands at the pole, and the bits are ordered so that its route runs from left to
        right. Given a `focus`, such as `starts[step, follow]`, that point is the pole and the bits
        are in the paper's order. `tilt` is the degrees from the line of sight up to the pole: 0
        looks straight down on it. Square axes suit it. Returns the axes.
        """
        seat, moment = self._seat("follow", follow), self._moment(step)
        route, rules = self._recording.route(step, seat), moment.rules
        tilt, legend = real_number("tilt", tilt, 0, 180), flag("legend", legend)
        if focus is None:
            scene = moment.scene(seat, route)
        else:
            lattice = Lattice.around(checked_point("focus", focus, rules.n), rules.n)
            scene = Scene.of(lattice, moment.ground, moment.marks(seat, route))
        ax = checked_axes(ax, (6, 5.8))
        view = SphereView(ax, rules.n, rules.agents, seat, STILL_PIXELS, tilt)
        view.show(scene)
        if legend:
            view.add_key(scene, key_limits(rules))
        return ax

    def draw_map(
        self, step: int, ax: Axes | None = None, *, follow: int = 0, legend: bool = True
    ) -> Axes:
        """Draw the flat map of all points at a step, for n up to 16. Returns the axes."""
        seat, moment = self._seat("follow", follow), self._moment(step)
        check_fits_map(moment.rules.n)
        marks, legend = (
            moment.marks(seat, self._recording.route(step, seat)),
            flag("legend", legend),
        )
        ax = checked_axes(ax, (6, 5.8))
        view = MapView(ax, moment.rules.n, moment.rules.agents, seat)
        view.show(moment.ground, marks)
        if legend:
            view.add_key(marks, key_limits(moment.rules))
        return ax

    def save(
        self,
        path: FilePath,
        *,
        first: int = 0,
        last: int | None = None,
        follow: int = 0,
        view: str | None = None,
        frames_per_step: int = FRAMES_PER_STEP,
    ) -> None:
        """Write steps `first` to `last` as a .gif or an .html page, or step `last` as a .png.

        `view` is "sphere" or "map", or in the alliance game "alliances". The default is the
        alliances where there are any, and otherwise the sphere. On a page, `follow` and `view`
        are only how it opens.
        """
        rules = self._recording.rules
        export = Export.checked(rules, path, first, last, follow, view, frames_per_step)
        export.write(self._recording)

    def __repr__(self) -> str:
        steps, seats = self.rewards.shape
        return f"Episode({self.names[0]!r}, {seats=}, {steps=}, score={self.scores[0]:.4f})"

    def _moment(self, step: int) -> Moment:
        return self._recording.moment(whole_number("step", step, 0, self._recording.rules.steps))

    def _seat(self, name: str, seat: int) -> int:
        return whole_number(name, seat, 0, self._recording.rules.agents - 1)
