"""Who sits where."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .players import MANUAL, Player, Policy, Resolved, resolve

KINDS = (*MANUAL, "rtts")
OPPONENT_SETS = (*MANUAL, "each", "mixed")  # the paper's environments 1 to 8
LEARNER = 0


@dataclass(frozen=True)
class Roster:
    """An episode uses one row of `lineups`, which holds an index into `players` for each seat.

    Player 0 is None and stands for a learner. Learners sit in the first seats.
    """

    players: tuple[Resolved | None, ...]
    lineups: NDArray[np.int32]

    @property
    def learners(self) -> int:
        return int((self.lineups[0] == LEARNER).sum())

    @property
    def policies(self) -> dict[int, Policy]:
        return {i: player for i, player in enumerate(self.players) if isinstance(player, Policy)}

    def with_players(self, players: Sequence[Player]) -> tuple["Roster", NDArray[np.int32]]:
        """The same line-ups with more players at hand, and their indices."""
        indices = np.arange(len(players), dtype=np.int32) + len(self.players)
        return Roster((*self.players, *map(resolve, players)), self.lineups), indices


@dataclass(frozen=True)
class Mixture:
    """Opponents that are drawn anew for each seat of each episode."""

    players: tuple[Resolved, ...]
    shares: tuple[float, ...]

    def seated(self, agents: int, seeds: NDArray[np.int64], seats: int) -> Roster:
        """A roster with a line-up for each of these episodes, which fills the last `seats`."""
        present = np.flatnonzero(self.shares)
        shares = np.array(self.shares)[present]
        random = np.random.default_rng(seeds[0])
        rows = random.choice(len(present), (len(seeds), seats), p=shares / shares.sum())
        return roster_of([self.players[index] for index in present], rows, agents)


def make_roster(opponents: Player, agents: int, many_learners: bool = False) -> Roster:
    """Seat `opponents`: a set's name, one player, or a list with a player for each seat."""
    seats = np.arange(agents - 1)
    if opponents is None and many_learners:
        opponents = []
    if isinstance(opponents, list | tuple):
        if len(opponents) >= agents or (len(opponents) < agents - 1 and not many_learners):
            amount = f"at most {agents - 1}" if many_learners else agents - 1
            raise InputError(
                f"with {agents} agents, a list of opponents has {amount} entries, "
                f"not {len(opponents)}"
            )
        # A policy that fills several seats is one player, and gets one batch for all of them.
        distinct = {id(player): player for player in opponents}
        players = [resolve(player) for player in distinct.values()]
        index = {key: place for place, key in enumerate(distinct)}
        rows = np.array([[index[id(player)] for player in opponents]], int)
    elif isinstance(opponents, str) and opponents in ("mixed", "each"):
        players = [resolve(kind) for kind in KINDS]
        stride = 1 if opponents == "mixed" else 0
        rows = (np.arange(len(KINDS))[:, None] + stride * seats) % len(KINDS)
    else:
        players, rows = [resolve(opponents, OPPONENT_SETS)], np.zeros((1, len(seats)), int)
    return roster_of(players, rows, agents)


def roster_of(players: Sequence[Resolved], rows: NDArray[np.int_], agents: int) -> Roster:
    """Each of `rows` fills the last seats with indices into `players`."""
    lineups = np.full((len(rows), agents), LEARNER, np.int32)
    lineups[:, agents - rows.shape[1] :] = rows + 1
    return Roster((None, *players), lineups)
