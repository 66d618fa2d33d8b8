"""How much a field of players shares."""

import numpy as np
from numpy.typing import NDArray

from cmas_env import Store
from cmas_env.kit.game import NOTHING
from cmas_env.players.roster import Mixture
from cmas_env.rules import Rules

_BATCH = 64


def measure_sharing(
    rules: Rules, field: Mixture, seeds: NDArray[np.int64]
) -> dict[str, float | None]:
    """With every seat drawn from `field`: the public share of stored points, and of searches.

    Tree search does neither, so a field of it alone has no shares.
    """
    from cmas_env.play.worlds import Worlds

    counts = {"stores": np.zeros(len(Store)), "searches": np.zeros(len(Store))}
    for start in range(0, len(seeds), _BATCH):
        batch = seeds[start : start + _BATCH]
        worlds = Worlds(field.seated(rules, batch, rules.agents), len(batch))
        worlds.begin(batch, lineups=worlds.all_rows)
        seats = worlds.field("seats")
        for _ in range(rules.steps):
            worlds.step()
            choices = {
                "stores": worlds.engine.stores(seats),
                "searches": worlds.engine.searches(seats, rules.n),
            }
            for name, chosen in choices.items():  # in both, an even choice is a public one
                counts[name] += np.bincount(chosen[chosen != NOTHING] % 2, minlength=len(Store))
    return {
        f"public_{name}": float(count[Store.PUBLIC] / count.sum()) if count.any() else None
        for name, count in counts.items()
    }
