"""Means over episodes for each step and player, in memory that does not grow with the episodes."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..aliases import FloatArray

if TYPE_CHECKING:
    from .histories import Batch

Table = dict[str, NDArray[Any]]
MEASURES = ("reward", "performance", "distinct")


class RunningMean:
    """Of arrays of one shape. It keeps squared deviations, since plain squares lose digits."""

    def __init__(self) -> None:
        self.count, self.mean, self._squares = 0, np.zeros(()), np.zeros(())

    def add(self, values: FloatArray) -> None:
        """`values` has one such array in each row."""
        count, mean = len(values), values.mean(axis=0)
        gap, share = mean - self.mean, count / (self.count + count)
        between = gap**2 * self.count * share
        self._squares = self._squares + ((values - mean) ** 2).sum(axis=0) + between
        self.count, self.mean = self.count + count, self.mean + gap * share

    @property
    def sem(self) -> FloatArray:
        if self.count < 2:
            return np.full(self.mean.shape, np.nan)
        return np.asarray(np.sqrt(self._squares / (self.count - 1) / self.count))


class Summary:
    """An episode counts once for each player in it, however many seats that player has."""

    def __init__(self, names: NDArray[np.object_]) -> None:
        """`names` holds the player's name for each line-up and seat."""
        self.curves: dict[str, RunningMean] = {}  # (measures, steps)
        self.scores: dict[str, RunningMean] = {}
        self._seats = [{name: row == name for name in dict.fromkeys(row)} for row in names]

    def add(self, batch: "Batch") -> None:
        for lineup in dict.fromkeys(batch.lineups.tolist()):
            episodes = _unless_all(batch.lineups == lineup)
            points, rewards = (batch.met[name][episodes] for name in ("point", "reward"))
            for name, its_seats in self._seats[lineup].items():
                seats = _unless_all(its_seats)
                reward = np.einsum("ijk->ij", rewards[..., seats], dtype=float) / its_seats.sum()
                held = np.sort(points[..., seats])
                distinct = 1 + np.einsum("ijk->ij", held[..., 1:] != held[..., :-1], dtype=int)
                with np.errstate(invalid="ignore"):  # a user's landscape may be all zeros
                    measures = np.stack([reward, reward / batch.tops[episodes], distinct], axis=1)
                self.curves.setdefault(name, RunningMean()).add(measures)
                self.scores.setdefault(name, RunningMean()).add(reward.mean(axis=1))

    def table(self) -> Table:
        """By step, and then by the players' first seats."""
        means = np.stack([each.mean for each in self.curves.values()], axis=-1)
        sems = np.stack([each.sem for each in self.curves.values()], axis=-1)
        _, steps, players = means.shape
        return {
            "step": np.arange(1, steps + 1).repeat(players),
            "player": np.tile(np.array(list(self.curves), object), steps),
            **{name: mean.ravel() for name, mean in zip(MEASURES, means, strict=True)},
            **{f"{name}_sem": sem.ravel() for name, sem in zip(MEASURES, sems, strict=True)},
        }


def _unless_all(mask: NDArray[np.bool_]) -> Any:
    """An index that copies nothing where it takes everything."""
    return slice(None) if mask.all() else mask
