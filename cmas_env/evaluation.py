"""Scoring one player, or a group."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from .errors import InputError, shown, whole_number
from .game.keywords import RuleKeywords
from .game.players import Opponents, Player
from .game.rules import Rules, make_rules
from .game.seeds import episode_seeds
from .scoring import FIGURES, score_groups, score_players
from .threads import thread_count

MOST_EPISODES = 100_000_000


@dataclass(frozen=True, eq=False)
class Evaluation:
    """What seat 0 did. Every array has one row for each episode."""

    scores: NDArray[np.float64]
    seeds: NDArray[np.int64] = field(repr=False)  # `reset(seed=…)` replays the episode
    states: NDArray[np.float64]  # (episodes, 4): the share of steps in each S1 state, or NaN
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


@dataclass(frozen=True, eq=False)
class GroupEvaluation:
    """`mean` and `sem` are per head. An episode counts once, as its seats' scores go together."""

    scores: NDArray[np.float64]  # (episodes, players)
    seeds: NDArray[np.int64]

    @property
    def mean(self) -> float:
        return float(self.scores.mean())

    @property
    def sem(self) -> float:
        return standard_error(self.scores.mean(axis=1))

    def __repr__(self) -> str:
        episodes, players = self.scores.shape
        return f"GroupEvaluation(mean={self.mean:.4f}, sem={self.sem:.4f}, {players=}, {episodes=})"


def standard_error(values: NDArray[Any]) -> float:
    return float(values.std(ddof=1)) / math.sqrt(len(values)) if len(values) > 1 else math.nan


def evaluate(
    player: Player,
    preset: str = "sparse",
    opponents: Opponents = "mixed",
    episodes: int = 200,
    seed: int = 0,
    threads: int | None = None,
    *,
    progress: Callable[[int], None] | None = None,
    **rules: Unpack[RuleKeywords],
) -> Evaluation:
    """Play `player` in seat 0. Two players with the same seed meet the same worlds.

    docs/environments.md lists what can play: names, strategies, their files and policies.
    `opponents` is a set's name, one player, or a list of `agents - 1` players.
    `threads` defaults to all cores, and changes no result.
    `progress` is called with the number of further episodes that are done.
    Other keywords change the rules.
    """
    checked, seeds = _game_and_seeds(preset, rules, episodes, seed)
    figures = np.empty((1, len(seeds), FIGURES))
    (scores,) = score_players(
        checked, [player], opponents, seeds, thread_count(threads), progress, figures
    )
    low_visits, evaluations, prior_self, prior_all = figures[0, :, 4:].T
    return Evaluation(
        scores=scores,
        seeds=seeds,
        states=figures[0, :, :4] * (1 if "memories" in checked.game.tools else np.nan),
        low_visits=low_visits,
        evaluations=evaluations,
        prior_self=prior_self,
        prior_others=prior_all - prior_self,
    )


def evaluate_group(
    players: Sequence[Player],
    preset: str = "sparse",
    opponents: Opponents = "mixed",
    episodes: int = 200,
    seed: int = 0,
    threads: int | None = None,
    *,
    progress: Callable[[int], None] | None = None,
    **rules: Unpack[RuleKeywords],
) -> GroupEvaluation:
    """Play `players` in the first seats, and `opponents` in the rest. Otherwise as `evaluate`."""
    checked, seeds = _game_and_seeds(preset, rules, episodes, seed)
    if not isinstance(players, list | tuple):
        raise InputError(f"players must be a list with a player a seat, not {shown(players)}")
    seats = whole_number("the number of players", len(players), 1, checked.agents)
    whole_number("episodes × players", episodes * seats, 1, MOST_EPISODES)
    (scores,) = score_groups(
        checked, players, [[range(seats)]], opponents, seeds, thread_count(threads), progress
    )
    return GroupEvaluation(scores, seeds)


def _game_and_seeds(
    preset: str, rules: RuleKeywords, episodes: int, seed: int
) -> tuple[Rules, NDArray[np.int64]]:
    checked = make_rules(preset, rules, ("opponents", "episodes", "seed", "threads"))
    count = whole_number("episodes", episodes, 1, MOST_EPISODES)
    return checked, episode_seeds(seed, "evaluate", count)
