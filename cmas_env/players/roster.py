"""Who sits where."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..rules import Rules
from .asking import is_predict
from .kinds import Opponents, Player, Resolved
from .lookup import resolve
from .policies import Policy

LEARNER = 0


@dataclass(frozen=True)
class Roster:
    """An episode uses one row of `lineups`, which holds an index into `players` for each seat.

    Player 0 is None and stands for a learner. Learners sit in the first seats.
    """

    rules: Rules
    players: tuple[Resolved | None, ...]
    lineups: NDArray[np.int32]

    @property
    def learners(self) -> int:
        return int((self.lineups[0] == LEARNER).sum())

    @property
    def policies(self) -> dict[int, Policy]:
        return {i: player for i, player in enumerate(self.players) if isinstance(player, Policy)}

    @functools.cached_property
    def networks(self) -> Any:
        """The `NetworkPool` of the policies that are compiled networks, if there are any."""
        packed = [each.packed if isinstance(each, Policy) else None for each in self.players]
        if not any(packed):
            return None
        from ..kit.feed_forward import NetworkPool  # loads Numba

        return NetworkPool(packed)

    @property
    def outside_seats(self) -> NDArray[np.intp]:
        """The seats that a learner or a Python policy may sit in."""
        is_outside = np.array([each is None or isinstance(each, Policy) for each in self.players])
        return np.flatnonzero(is_outside[self.lineups].any(axis=0))

    def under(self, rules: Rules) -> "Roster":
        """The same players in a game of another length."""
        players = (Policy(p.given, rules) if isinstance(p, Policy) else p for p in self.players)
        return Roster(rules, tuple(players), self.lineups)

    def with_players(self, players: Sequence[Player]) -> tuple["Roster", NDArray[np.int32]]:
        """The same line-ups with more players at hand, and their indices."""
        everyone = list(self.players)
        # A policy may keep a state by rows, so all its seats must come to it in one batch.
        places = {_identity(policy): index for index, policy in self.policies.items()}
        indices = []
        for player in resolve_all(players, self.rules):
            if (index := places.setdefault(_identity(player), len(everyone))) == len(everyone):
                everyone.append(player)
            everyone[index] = player  # the caller may ask it afterwards how it played
            indices.append(index)
        return Roster(self.rules, tuple(everyone), self.lineups), np.array(indices, np.int32)


@dataclass(frozen=True)
class Mixture:
    """Opponents that are drawn anew for each seat of each episode."""

    players: tuple[Resolved, ...]
    shares: tuple[float, ...]

    def seated(self, rules: Rules, seeds: NDArray[np.int64], seats: int) -> Roster:
        """A roster with a line-up for each of these episodes, which fills the last `seats`."""
        present = np.flatnonzero(self.shares)
        shares = np.array(self.shares)[present]
        random = np.random.default_rng(seeds[0])
        rows = random.choice(len(present), (len(seeds), seats), p=shares / shares.sum())
        return roster_of([self.players[index] for index in present], rows, rules)


def _identity(player: Resolved) -> Any:
    """Alike for one object that was resolved twice, and for two handles of its `predict`."""
    given = player.given if isinstance(player, Policy) else player
    return id(given.__self__ if is_predict(given) else given)  # type: ignore[union-attr]


def resolve_all(players: Sequence[Player], rules: Rules) -> list[Resolved]:
    """A player that is listed twice is resolved once."""
    keys = [player if isinstance(player, str) else id(player) for player in players]
    distinct = dict(zip(keys, players, strict=True))
    resolved = {key: resolve(player, rules) for key, player in distinct.items()}
    return [resolved[key] for key in keys]


def resolve_opponents(opponents: Opponents, rules: Rules) -> Opponents:
    """The same opponents, with every file read and every policy checked once."""
    if isinstance(opponents, list | tuple):
        return resolve_all(opponents, rules)
    if isinstance(opponents, str) and opponents in rules.game.opponent_sets:
        return opponents
    return resolve(cast(Player, opponents), rules, rules.game.opponent_sets)


def make_roster(
    opponents: Opponents | None, rules: Rules, many_learners: bool = False, first: int = 1
) -> Roster:
    """Seat `opponents`: a set's name, one player, or a list with a player for each seat.

    They fill the seats from `first` on. With `many_learners`, a list may leave more seats free.
    """
    agents = rules.agents
    seats = np.arange(agents - first)
    if opponents is None and many_learners:
        opponents = []
    if isinstance(opponents, list | tuple):
        if len(opponents) > len(seats) or (len(opponents) < len(seats) and not many_learners):
            amount = f"at most {len(seats)}" if many_learners else len(seats)
            raise InputError(
                f"with {agents} agents, a list of opponents has {amount} entries, "
                f"not {len(opponents)}"
            )
        # A policy that fills several seats is one player, and gets one batch for all of them.
        seated, indices = roster_of([], np.zeros((1, 0), int), rules).with_players(opponents)
        seated.lineups[0, agents - len(indices) :] = indices
        return seated
    if isinstance(opponents, str) and opponents in ("mixed", "each"):
        game = rules.game
        names = game.deal if opponents == "mixed" else game.kinds
        players: list[Resolved] = [game.built_in[name] for name in names]
        stride = 1 if opponents == "mixed" else 0
        rows = (np.arange(len(players))[:, None] + stride * seats) % len(players)
    else:
        players = [resolve(cast(Player, opponents), rules, rules.game.opponent_sets)]
        rows = np.zeros((1, len(seats)), int)
    return roster_of(players, rows, rules)


def roster_of(players: Sequence[Resolved], rows: NDArray[np.int_], rules: Rules) -> Roster:
    """Each of `rows` fills the last seats with indices into `players`."""
    lineups = np.full((len(rows), rules.agents), LEARNER, np.int32)
    lineups[:, rules.agents - rows.shape[1] :] = rows + 1
    return Roster(rules, (None, *players), lineups)
