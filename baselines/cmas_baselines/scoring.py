"""Scoring many players on the same episodes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cmas_env.players import Player, Policy, Resolved, resolve
from cmas_env.roster import Roster, make_roster, roster_of
from cmas_env.rules import Rules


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


def score_players(
    rules: Rules,
    players: Sequence[Player],
    opponents: Player | Mixture,
    seeds: NDArray[np.int64],
    threads: int = 1,
    progress: Callable[[int], None] | None = None,
) -> NDArray[np.float64]:
    """(players, episodes): each player's score in seat 0, in the same worlds and company."""
    from cmas_env.episodes import play_episodes  # loads Numba

    if isinstance(opponents, Mixture):
        field = opponents.seated(rules.agents, seeds, rules.agents - 1)
        lineups = np.arange(len(seeds))
    else:
        field = make_roster(opponents, rules.agents)
        lineups = seeds % len(field.lineups)
    resolved = [resolve(player) for player in players]
    scores = np.empty((len(players), len(seeds)))
    # One Python policy would move all the others off the fully compiled path.
    for is_policy in (False, True):
        group = [i for i, player in enumerate(resolved) if isinstance(player, Policy) == is_policy]
        if group:
            roster, leads = field.with_players([resolved[index] for index in group])
            played = play_episodes(
                rules,
                roster,
                np.repeat(leads, len(seeds)),
                np.tile(seeds, len(group)),
                lineups=np.tile(lineups, len(group)),
                threads=threads,
                progress=progress,
            )
            scores[group] = played.scores.reshape(len(group), len(seeds))
    return scores
