"""Strategies as points in twenty dimensions, and their principal components."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy.linalg
from numpy.typing import NDArray

from cmas_env import Search, Store, Strategy
from cmas_env.games.paper.strategy import S2_STATES

from ..runs.records import cells_of
from ..scoring.matches import STATE_COLUMNS

Array = NDArray[np.float64]
CELLS = (
    *(f"s1_{state}_{search.name.lower()}" for state in STATE_COLUMNS for search in Search),
    *(f"s2_{state}_{store.name.lower()}" for state in S2_STATES for store in Store),
)
ROW_STARTS = (0, 4, 8, 12, 16, 18)
_IS_PRIVATE = np.array([cell.endswith("private") for cell in CELLS])


@dataclass(frozen=True)
class Components:
    positions: Array  # (strategies, 2); the first grows towards private memory
    explained: Array  # the two shares of the variance
    correlation: float  # of the first with the tables' preference for private memory


def principal_components(strategies: Sequence[Strategy]) -> Components:
    cells = np.array([cells_of(strategy) for strategy in strategies])
    centred = cells - cells.mean(axis=0)
    left, lengths, axes = scipy.linalg.svd(centred, full_matrices=False)
    positions, privacy = left[:, :2] * lengths[:2], centred[:, _IS_PRIVATE].sum(axis=1)
    leaning = positions[:, 0] @ privacy
    positions *= np.copysign(1, [leaning, axes[1, np.abs(axes[1]).argmax()]])
    with np.errstate(invalid="ignore"):  # strategies that are all alike have no components
        explained = lengths[:2] ** 2 / (lengths**2).sum()
        correlation = abs(leaning) / (lengths[0] * np.linalg.norm(privacy))
    # Rounding hides the last bits, in which linear algebra libraries differ.
    return Components(positions.round(8) + 0, explained.round(8), round(float(correlation), 8))
