"""An episode's record, from which any of its steps can be visited again."""

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...kit.seeds import world_seed
from ...play.worlds import Worlds
from ...players.kinds import Opponents, Player
from ...players.policies import Policy
from ...players.roster import Roster, make_roster
from ...rules import Rules
from ..alliances.ties import Ties, both_ways, has_ties, ties_of
from ..ground.lattice import Points
from .moment import Moment, Route, seat_names

MOST_TURNS = 1_000_000


class Recording:
    """Keeps the policies' actions rather than the ground, and has the core play them again."""

    def __init__(
        self, player: Player, rules: Rules, opponents: Opponents, seed: int, name: str | None
    ) -> None:
        if (turns := rules.agents * rules.steps) > MOST_TURNS:
            raise InputError(
                f"to record, agents × steps must be at most {MOST_TURNS:,}, not {turns:,}"
            )
        roster, (self._lead,) = make_roster(opponents, rules).with_players([player])
        self.rules, self.seed = rules, world_seed(seed)
        self._worlds = worlds = Worlds(roster, 1)
        self._restart()
        own_name, *others = seat_names(worlds, 0)
        self.names = (own_name if name is None else name, *others)
        self._actions = np.empty((rules.steps, *worlds.actions.shape), worlds.actions.dtype)
        seats = [worlds.field("seats")[0].copy()]
        pairs = (rules.agents if has_ties(rules) else 0,) * 2
        self.offers, self.reports = np.zeros((2, rules.steps + 1, *pairs), np.int8)
        for step in range(rules.steps):
            worlds.step()
            self._actions[step] = worlds.actions
            seats.append(worlds.field("seats")[0].copy())
            if self.offers.size:
                passed = worlds.engine.between_seats(worlds)
                self.offers[step + 1], self.reports[step + 1] = passed["offers"], passed["reports"]
        history = np.stack(seats)
        self.points: Points = history["point"].astype(np.uint64)
        self.starts: Points = history["start"].astype(np.uint64)
        self.rewards: NDArray[np.float64] = history["reward"][1:].astype(float)
        self.scores: NDArray[np.float64] = worlds.scores()[0]
        # A user's policy may draw its own numbers or refuse to be pickled, so it is let go.
        players = tuple(None if isinstance(each, Policy) else each for each in roster.players)
        self._worlds = Worlds(Roster(rules, players, roster.lineups), 1)
        self._restart()

    def moment(self, step: int) -> Moment:
        """The world after `step` steps, until this is called again. Going forwards is cheapest."""
        worlds = self._worlds
        if step < worlds.field("step")[0]:
            self._restart()
        for actions in self._actions[worlds.field("step")[0] : step]:
            worlds.actions[:] = actions
            worlds.step()
        return Moment(worlds, 0, self.names)

    def route(self, step: int, seat: int) -> Route:
        return Route.of(self.points[:, seat], step)

    def tie_history(self, seat: int) -> Ties:
        """(steps + 1, 2, seats): the seat's ties `both_ways`."""
        return both_ways(ties_of(self.offers, self.reports), seat)

    def _restart(self) -> None:
        self._worlds.begin([self.seed], self._lead)
