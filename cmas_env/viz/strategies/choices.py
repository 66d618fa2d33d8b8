"""What a seat chooses in play, counted in the shape of a strategy."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...games.paper.spaces import Search
from ...kit.seeds import episode_seeds
from ...kit.spaces import Store
from ...play.worlds import Worlds
from ...players.kinds import Opponents, Player
from ...players.roster import make_roster
from ...rules import Rules

_BATCH = 64


@dataclass(frozen=True)
class Habits:
    """Shares of a player's choices. A state that it never chose in has a row of zeros."""

    s1: NDArray[np.float64]
    s2: NDArray[np.float64]
    occupancy: NDArray[np.float64]  # the four S1 states, and then a low and a high visited point


def measure_habits(
    player: Player, rules: Rules, opponents: Opponents, episodes: int, seed: int
) -> Habits:
    """Count what `player` does in the episodes that `evaluate` plays with this seed."""
    roster, (lead,) = make_roster(opponents, rules).with_players([player])
    seeds = episode_seeds(seed, "evaluate", episodes)
    # The last column counts NOTHING.
    s1, s2 = np.zeros((4, len(Search) + 1)), np.zeros((2, len(Store) + 1))
    for first in range(0, episodes, _BATCH):
        batch = seeds[first : first + _BATCH]
        worlds = Worlds(roster, len(batch))
        worlds.begin(batch, lead)
        seats = worlds.field("seats")[:, 0]
        for _ in range(rules.steps):
            worlds.step()
            is_high = (seats["reward"] >= np.float32(rules.threshold)).astype(int)
            np.add.at(s1, (seats["state"], worlds.engine.searches(seats, rules.n)), 1)
            np.add.at(s2, (is_high, worlds.engine.stores(seats)), 1)
    occupancy = np.concatenate([s1.sum(axis=1), s2.sum(axis=1)]) / (episodes * rules.steps)
    return Habits(_shares(s1[:, :-1]), _shares(s2[:, :-1]), occupancy)


def _shares(counts: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.asarray(counts / np.maximum(counts.sum(axis=1, keepdims=True), 1))
