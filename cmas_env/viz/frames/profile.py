"""A cut through the ground along an agent's route, which is where a wave shows best."""

from dataclasses import dataclass

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from ...rules import Rules
from .. import palette
from ..episode.features import shows_visits
from ..episode.moment import AHEAD, BEHIND, Moment, Route
from ..ground.lattice import Floats

_SAMPLES_A_MOVE = 12
_LINEAR_WITHIN = 0.06  # the scale is linear for boosts, and logarithmic for deep crowding
_TICKS = (-0.6, -0.3, -0.1, 0, 0.1, 0.3, 0.6)


@dataclass(frozen=True)
class Profile:
    moves: Floats  # from the agent: negative behind it
    changes: Floats  # of fitness, since before any visit; on still ground, the fitness itself

    @classmethod
    def of(cls, moment: Moment, route: Route) -> "Profile":
        points = np.concatenate([route.behind[::-1], route.ahead])
        fitness, changes = moment.ground(points)
        moves = np.arange(len(points)) - (len(route.behind) - 1.0)
        return cls(moves, changes if shows_visits(moment.rules) else fitness)

    def towards(self, later: "Profile", share: float, has_moved: bool) -> "Profile":
        moves = np.union1d(self.moves, later.moves + has_moved)
        before = np.interp(moves, self.moves, self.changes)
        after = np.interp(moves, later.moves + has_moved, later.changes)
        return Profile(moves - share * has_moved, before + share * (after - before))

    def at(self, moves: Floats) -> Floats:
        """A curve through the points, level at each of them."""
        index = np.interp(moves, self.moves, np.arange(len(self.moves)))
        share = index % 1
        eased = index - share + share * share * (3 - 2 * share)
        return np.asarray(np.interp(eased, np.arange(len(self.moves)), self.changes))


class ProfileView:
    """While an episode is being played, nothing lies ahead."""

    def __init__(self, ax: Axes, rules: Rules, knows_future: bool) -> None:
        self._span = (1 - BEHIND, AHEAD - 1 if knows_future else 0.6)
        self._is_still = not shows_visits(rules)
        is_gentle = max(rules.intensity_start, rules.intensity_end) <= 1.06
        self._lowest, self._highest = (0, 1) if self._is_still else (-1, 0.2 if is_gentle else 1)
        ax.set(xlim=self._span, ylim=(self._height(self._lowest), self._height(self._highest)))
        if not self._is_still:
            ticks = [tick for tick in _TICKS if tick <= self._highest]
            labels = [f"{tick:+g}".replace("-", "−") if tick else "0" for tick in ticks]
            ax.set_yticks(self._height(np.array(ticks)), labels)
        moves = range(-10, AHEAD if knows_future else 1, 5)
        ax.set_xticks(moves, [_distance_in_words(move) for move in moves])
        ax.set_xlabel("moves along the agent's route", size=9, color=palette.INK)
        quantity = "fitness" if self._is_still else "fitness gained from visits"
        ax.set_ylabel(quantity, size=9, color=palette.INK, labelpad=2)
        ax.tick_params(labelsize=8.5, length=2, color=palette.MUTED, labelcolor=palette.MUTED)
        ax.spines[:].set_visible(False)
        self._land, self._sunk, self._raised = (
            Polygon(np.zeros((1, 2)), color=colour, alpha=alpha, lw=0)
            for colour, alpha in ((palette.FAINT, 1), (palette.SUNK, 0.6), (palette.RAISED, 1))
        )
        for area in (self._land, self._sunk, self._raised):
            ax.add_patch(area)
        self._level = ax.axhline(0, color=palette.MUTED, lw=0.8, ls=(0, (4, 3)))
        (self._outline,) = ax.plot([], [], color=palette.INK, lw=1.3)
        (self._trail,) = ax.plot([], [], "o", color=palette.INK, ms=5, mec="white", mew=0.7)
        (self._future,) = ax.plot([], [], "o", color="white", ms=4, mec=palette.INK, mew=0.8)
        (self._agent,) = ax.plot([], [], "o", color=palette.INK, ms=13, mec="white", clip_on=False)

    @property
    def artists(self) -> list[Artist]:
        areas = [self._land, self._sunk, self._raised]
        return [*areas, self._level, self._outline, self._trail, self._future, self._agent]

    def show(self, profile: Profile) -> None:
        first, last = profile.moves[0] - 0.6, profile.moves[-1] + 0.6
        x = np.linspace(first, last, int((last - first) * _SAMPLES_A_MOVE))
        y = self._height(profile.at(x))
        change = 0 * y if self._is_still else y
        areas = (
            (self._land, y, self._height(self._lowest)),
            (self._sunk, np.minimum(change, 0), 0),
            (self._raised, np.maximum(change, 0), 0),
        )
        for area, edge, level in areas:
            area.set_xy(np.column_stack([[first, *x, last], [level, *edge, level]]))
        self._outline.set_data(x, y)
        for dots, which in ((self._trail, profile.moves < 0), (self._future, profile.moves > 0)):
            dots.set_data(profile.moves[which], self._height(profile.changes[which]))
        self._agent.set_data([0], self._height(np.minimum(profile.at(np.zeros(1)), self._highest)))

    def _height(self, change: Floats | float) -> Floats:
        return np.asarray(change if self._is_still else np.arcsinh(change / _LINEAR_WITHIN))


def _distance_in_words(moves: int) -> str:
    return f"{abs(moves)} {'behind' if moves < 0 else 'ahead'}" if moves else "here"
