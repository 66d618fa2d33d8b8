"""A policy beside the best manual strategy, on paired episodes that training never meets."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmas_env.kit.seeds import episode_seeds
from cmas_env.play.scoring import score_groups
from cmas_env.players.kinds import Player

from ..scoring.statistics import mean_of, paired_gap
from .settings import TrainingSettings


@dataclass(frozen=True)
class Score:
    mean: float
    sem: float
    best_manual: str
    best_manual_mean: float
    lead: float
    lead_sem: float


class Judge:
    """The validation episodes choose the manual strategy and draw the curve, and no more.

    In self-play each fills all the learners' seats, and scores are per head.
    """

    def __init__(self, settings: TrainingSettings, threads: int) -> None:
        self._settings, self._threads = settings, threads
        self._validation_seeds = episode_seeds(
            settings.seed, "validate", settings.validation_episodes
        )
        names = settings.rules.game.hand_rules
        scores = self._play(list(names), self._validation_seeds)
        best = scores.mean(axis=1).argmax()
        self._best_manual, self._manual_scores = names[best], scores[best]

    def validate(self, policy: Player) -> Score:
        (own,) = self._play([policy], self._validation_seeds)
        return self._score(own, self._manual_scores)

    def test(self, policy: Player, episodes: int, progress: Callable[[int], None]) -> Score:
        """On the episodes of `evaluate` with the run's seed. Both players play each."""
        seeds = episode_seeds(self._settings.seed, "evaluate", episodes)
        return self._score(*self._play([policy, self._best_manual], seeds, progress))

    def _play(
        self,
        players: list[Player],
        seeds: NDArray[Any],
        progress: Callable[[int], None] | None = None,
    ) -> NDArray[Any]:
        rules, opponents = self._settings.rules, self._settings.opponents
        alike = [[[index] * self._settings.learners] for index in range(len(players))]
        scores = score_groups(rules, players, alike, opponents, seeds, self._threads, progress)
        return np.asarray(scores.mean(axis=2))

    def _score(self, own: NDArray[Any], manual: NDArray[Any]) -> Score:
        return Score(
            *mean_of(own), self._best_manual, float(manual.mean()), *paired_gap(own, manual)
        )
