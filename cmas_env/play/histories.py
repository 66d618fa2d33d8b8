"""What every seat met at every step, a batch of episodes at a time."""

import functools
from collections.abc import Callable, Collection, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..aliases import FloatArray, IntArray
from ..core.nk import NkTables
from ..kit.seeds import episode_seeds
from ..kit.spaces import Store
from ..players.roster import Roster
from ..readers.landscapes.options import MOST_LISTED_BITS
from ..rules import Rules
from .worlds import Worlds

_SEATS_A_BATCH = 2048
_MOST_WORLDS, _MOST_WITH_POLICIES = 64, 32


class Batch(NamedTuple):
    """The next batch overwrites the arrays in `met`."""

    episodes: slice
    lineups: IntArray  # by episode
    met: dict[str, NDArray[Any]]  # (episodes, steps, seats)
    tops: FloatArray  # (episodes, steps)


def played_batches(
    roster: Roster, episodes: int, seed: int, threads: int, columns: Collection[str]
) -> Iterator[Batch]:
    """`columns` are fields of a seat, or "shared"."""
    rules, worlds, tops_of = roster.rules, None, _top_finder(roster.rules)
    most = _MOST_WITH_POLICIES if roster.policies else _MOST_WORLDS
    size = max(1, min(_SEATS_A_BATCH // rules.agents, most))
    periods = np.arange(rules.steps) // (rules.shock_every or rules.steps)
    for first in range(0, episodes, size):
        seeds = episode_seeds(seed, "evaluate", min(size, episodes - first), first)
        if worlds is None or len(seeds) < size:
            worlds = Worlds(roster, len(seeds), threads, watched=False)
            seats = worlds.field("seats")
            live = {name: seats[name] for name in columns if name != "shared"}
            kinds = {name: live[name].dtype if name in live else bool for name in columns}
            met = {name: np.empty((rules.steps, *seats.shape), kinds[name]) for name in columns}
        worlds.begin(seeds)
        for step in range(rules.steps):
            worlds.step()
            for name, field in live.items():
                met[name][step] = field
            if "shared" in met:
                np.equal(worlds.engine.stores(seats), Store.PUBLIC.value, out=met["shared"][step])
        yield Batch(
            slice(first, first + len(seeds)),
            seeds % len(roster.lineups),
            {name: column.swapaxes(0, 1) for name, column in met.items()},
            np.array([tops_of(each) for each in seeds.tolist()], float)[:, periods],
        )


def _top_finder(rules: Rules) -> Callable[[int], NDArray[Any]]:
    """From an episode's seed to its highest base fitness, before the first shock and after each."""
    shocks = (rules.steps - 1) // (rules.shock_every or rules.steps)
    if rules.landscape is not None:
        tops = rules.landscape.values.max(keepdims=True)
    elif rules.n > MOST_LISTED_BITS:
        tops = np.full(shocks + 1, np.nan, np.float32)
    else:
        tables = NkTables(rules.n, rules.k, rules.interactions, rules.shocked)
        if rules.landscape_seed is None:
            return functools.partial(tables.tops, shocks=shocks)
        tops = tables.tops(rules.landscape_seed, shocks)
    return lambda seed: tops
