"""A symmetric equilibrium of a game whose payoffs can only be sampled."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# Given the shares from which all other seats are drawn, and a number that picks the sample:
# what each player earns.
Payoffs = Callable[[Array, int], Array]
_LEAST_SHARE = 0.005


def find_equilibrium(payoffs: Payoffs, players: int, iterations: int) -> Array:
    """Shares under which no player earns more than the mixture. It takes two samples an iteration.

    This is projected extragradient ascent, whose step shrinks with the noise and the curvature that
    it meets (Bach and Levy's universal mirror-prox). Looking ahead lets it settle in cyclic games
    too. A game may have other equilibria, and in some it may not settle: measure the regret.
    """
    shares, visited = np.full(players, 1 / players), []
    resistance = 0.0  # one over the step, squared
    for iteration in range(iterations):
        here = payoffs(shares, 2 * iteration)
        # The first step follows the leaders' spread, which a hopeless player does not stretch.
        resistance = resistance or float(here.max() - np.median(here)) ** 2 or 1e-12
        step = 1 / math.sqrt(resistance)
        ahead = _nearest_shares(shares + step * here)
        moved = _nearest_shares(shares + step * payoffs(ahead, 2 * iteration + 1))
        resistance *= 1 + (((ahead - shares) ** 2).sum() + ((ahead - moved) ** 2).sum()) / 2
        shares = moved
        visited.append(ahead)
    mean = np.mean(visited[iterations // 2 :], axis=0)
    mean[mean < _LEAST_SHARE * mean.max()] = 0
    return np.asarray(mean / mean.sum())


def _nearest_shares(point: Array) -> Array:
    """The nearest point whose coordinates are at least 0 and sum to 1."""
    point = point - point.max()
    excess = (np.cumsum(np.sort(point)[::-1]) - 1) / np.arange(1, len(point) + 1)
    return np.asarray(np.maximum(point - excess.max(), 0))
