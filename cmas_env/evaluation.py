"""Scoring one player."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import whole_number
from .players import Player
from .roster import make_roster
from .rules import make_rules
from .seeds import episode_seeds
from .threads import thread_count

MOST_EPISODES = 100_000_000


@dataclass(frozen=True, eq=False)
class Evaluation:
    """What seat 0 did. Every array has one row for each episode."""

    scores: NDArray[np.float64]
    seeds: NDArray[np.int64] = field(repr=False)  # `reset(seed=…)` replays the episode
    states: NDArray[np.float64]  # (episodes, 4): the share of steps in each S1 state
    low_visits: NDArray[np.float64]  # the share of steps whose visited point was low
    evaluations: NDArray[np.float64]  # a step
    prior_self: NDArray[np.float64]  # its own earlier visits near the visited point
    prior_others: NDArray[np.float64]  # and the other seats'

    @property
    def mean(self) -> float:
        return float(self.scores.mean())

    @property
    def sem(self) -> float:
        """The standard error of the mean; NaN for a single episode."""
        return standard_error(self.scores)

    def __repr__(self) -> str:
        return f"Evaluation(mean={self.mean:.4f}, sem={self.sem:.4f}, episodes={len(self.scores)})"


def standard_error(values: NDArray[Any]) -> float:
    return float(values.std(ddof=1)) / math.sqrt(len(values)) if len(values) > 1 else math.nan


def evaluate(
    player: Player,
    preset: str = "sparse",
    opponents: Player = "mixed",
    episodes: int = 200,
    seed: int = 0,
    threads: int | None = None,
    *,
    progress: Callable[[int], None] | None = None,
    **rules: Any,
) -> Evaluation:
    """Play `player` in seat 0. Two players with the same seed meet the same worlds.

    docs/environments.md lists what can play: names, strategies, their files and policies.
    `opponents` is a set's name, one player, or a list of `agents - 1` players.
    `threads` defaults to all cores, and changes no result.
    `progress` is called with the number of further episodes that are done.
    Other keywords change the rules.
    """
    checked = make_rules(preset, rules, ("opponents", "episodes", "seed", "threads"))
    roster, (lead,) = make_roster(opponents, checked.agents).with_players([player])
    seeds = episode_seeds(seed, "evaluate", whole_number("episodes", episodes, 1, MOST_EPISODES))
    threads = thread_count(threads)

    from .episodes import play_episodes  # loads Numba, which `import cmas_env` must not

    played = play_episodes(
        checked, roster, lead, seeds, figures=True, threads=threads, progress=progress
    )
    low_visits, evaluations, prior_self, prior_all = played.figures[:, 4:].T
    return Evaluation(
        scores=played.scores[:, 0],
        seeds=seeds,
        states=played.figures[:, :4],
        low_visits=low_visits,
        evaluations=evaluations,
        prior_self=prior_self,
        prior_others=prior_all - prior_self,
    )
