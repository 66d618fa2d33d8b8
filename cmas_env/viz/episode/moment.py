"""One world between two steps, as pictures and text show it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...kit.game import NOTHING
from ...play.worlds import Worlds
from ...players.kinds import label_of
from .. import palette
from ..alliances.ties import Ties, ties_of
from ..ground.lattice import Floats, Lattice, Points
from ..ground.scene import Marks, Scene

BEHIND, AHEAD = 12, 6  # the moves of a route that are shown


@dataclass(frozen=True)
class Route:
    """Where an agent has been and will be. A stay of several steps counts once."""

    behind: Points  # from its point now backwards
    ahead: Points  # from the next point on; empty while the episode is being played

    @classmethod
    def of(cls, points: Points, now: int) -> "Route":
        return cls(_moves(points[now::-1])[: BEHIND + 1], _moves(points[now:])[1 : AHEAD + 1])


class Moment:
    """Reads a world and changes nothing. It holds only until that world steps again."""

    def __init__(self, worlds: Worlds, row: int, names: tuple[str, ...]) -> None:
        self._worlds, self._row = worlds, row
        self.rules, self.names = worlds.rules, names
        self.step = int(worlds.field("step")[row])
        seats = worlds.field("seats")[row]
        self.points: Points = seats["point"].astype(np.uint64)
        self.starts: Points = seats["start"].astype(np.uint64)
        self.rewards: Floats = seats["reward"].astype(float)
        self.scores: Floats = seats["total"] / max(self.step, 1)
        self.searches = worlds.engine.searches(seats, self.rules.n)
        self.evaluations: NDArray[np.int32] = seats["evaluations"].copy()

    def ground(self, points: Points) -> tuple[Floats, Floats]:
        base, _, fitness = self._worlds.probe(self._row, points)
        return fitness, fitness - base

    def evaluated(self, seat: int) -> Points:
        return self._worlds.engine.evaluated(self._worlds, self._row, seat)

    def bests(self, seat: int) -> tuple[Points, Floats]:
        """The public and the seat's private best point, and the fitness remembered for them.

        Both are empty in a game without memories.
        """
        points, remembered = self._worlds.engine.best_points(self._worlds, self._row, seat)
        return points, remembered.astype(float)

    def choice(self, seat: int) -> tuple[str, str]:
        """The seat's last search and what came of it, in words."""
        worlds = self._worlds
        return worlds.engine.turn_in_words(worlds, self._row, seat) if self.step else ("", "")

    def ties(self) -> Ties:
        """(seats, seats), in a game that has them."""
        passed = self._worlds.engine.between_seats(self._worlds)
        return ties_of(passed["offers"][self._row], passed["reports"][self._row])

    def colour(self, seat: int) -> str | None:
        """The colour of the seat's last search; grey if it set out from its own point.

        The colours stand for memories, so a game without them has none.
        """
        if not self.rules.game.has_memories:
            return None
        search = int(self.searches[seat])
        return palette.TREE_SEARCH if search == NOTHING else palette.SEARCH[search]

    def marks(self, seat: int, route: Route) -> Marks:
        tried = self.evaluated(seat) if self.rules.game.tries_points else self.points[:0]
        return Marks(self.points, route.behind, tried, self.bests(seat)[0], seat)

    def scene(self, seat: int, route: Route) -> Scene:
        """The sphere with this seat at its pole."""
        lattice = Lattice.along(int(self.points[seat]), self.rules.n, route.behind[1:], route.ahead)
        return Scene.of(lattice, self.ground, self.marks(seat, route))


def seat_names(worlds: Worlds, row: int) -> tuple[str, ...]:
    seated = worlds.field("seats")["player"][row].tolist()
    names = {index: label_of(worlds.roster.players[index], worlds.rules) for index in set(seated)}
    return tuple(names[index] for index in seated)


def _moves(points: Points) -> Points:
    return np.asarray(points[np.concatenate([[True], points[1:] != points[:-1]])])
