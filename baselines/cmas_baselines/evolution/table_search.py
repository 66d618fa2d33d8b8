"""Directly encoded tables: CMA-ES over the logits of a strategy's twenty cells."""

import math
from collections.abc import Sequence
from typing import Any

import cmaes
import numpy as np
from numpy.typing import NDArray

from cmas_env.games.paper.strategy import Strategy
from cmas_env.kit.seeds import derived_seed

from ..runs.records import cells_of
from .candidate import Candidate

_CELLS = 20
_FIRST_SPREAD = 1.5  # the first tables run from even to nearly pure
_LEAST_CHANCE = 0.01  # of a choice that the starting strategy never makes
# The library can only pickle itself, so a checkpoint reaches for the attributes that change.
_STATE = {
    "mean": "_mean",
    "sigma": "_sigma",
    "covariance": "_C",
    "sigma_path": "_p_sigma",
    "covariance_path": "_pc",
    "generation": "_g",
}


class TableSearch:
    def __init__(self, population: int, seed: int, state: dict[str, Any] | None = None) -> None:
        self._size, self._seed = population, seed
        self._cma = cmaes.CMA(np.zeros(_CELLS), _FIRST_SPREAD, population_size=population)
        for name, value in (state or {}).items():
            setattr(self._cma, _STATE[name], np.array(value) if isinstance(value, list) else value)

    def start_near(self, strategy: Strategy) -> None:
        """Centre the first generation on a strategy, and no longer on even chances."""
        setattr(self._cma, _STATE["mean"], np.log(cells_of(strategy) + _LEAST_CHANCE).round(6))

    def ask(self, generation: int) -> list[Candidate]:
        return [Candidate(_strategy(logits.tolist())) for logits in self._samples(generation)]

    def tell(self, generation: int, scores: Sequence[float]) -> None:
        samples = self._samples(generation)
        self._cma.tell([(logits, -score) for logits, score in zip(samples, scores, strict=True)])

    def to_json(self) -> dict[str, Any]:
        return {
            name: np.array(getattr(self._cma, field)).tolist() for name, field in _STATE.items()
        }

    def _samples(self, generation: int) -> NDArray[np.float64]:
        """By the covariance's symmetric root, which no solver's choice of signs changes."""
        state = self.to_json()
        variances, axes = np.linalg.eigh(state["covariance"])
        root = axes * np.sqrt(variances.clip(0)) @ axes.T
        random = np.random.default_rng(derived_seed(self._seed, "sample", generation))
        steps = random.standard_normal((self._size, _CELLS)) @ root
        # Rounding hides the last bits, in which processors' matrix products differ.
        return np.asarray(np.round(state["mean"] + state["sigma"] * steps, 6))


def _strategy(logits: list[float]) -> Strategy:
    return Strategy._unchecked(
        [_softmax(logits[start : start + 4]) for start in range(0, 16, 4)],
        [_softmax(logits[16:18]), _softmax(logits[18:])],
    )


def _softmax(logits: list[float]) -> list[float]:
    weights = [math.exp(logit - max(logits)) for logit in logits]
    return [weight / math.fsum(weights) for weight in weights]
