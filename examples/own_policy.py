"""Your own policy, as a function of a batch of observations, compared with a manual strategy.

The command line takes it too: cmas evaluate examples/own_policy.py:policy --preset dense
"""

import numpy as np
from numpy.typing import NDArray

import cmas_env
from cmas_env import Column, Search, Store


def policy(observations: NDArray[np.float32]) -> NDArray[np.int64]:
    """Explore from the memory that looks clearly better, and share nothing."""
    is_public_better = (
        observations[:, Column.PUBLIC_BEST] > observations[:, Column.PRIVATE_BEST] + 0.2
    )
    search = np.where(is_public_better, Search.EXPLORE_PUBLIC, Search.EXPLORE_PRIVATE)
    return np.asarray(2 * search + Store.PRIVATE)


def main(episodes: int = 1000) -> None:
    own = cmas_env.evaluate(policy, preset="dense", episodes=episodes)
    manual = cmas_env.evaluate("explore-private", preset="dense", episodes=episodes)
    lead = own.scores - manual.scores  # both met the same worlds, so episodes pair up
    print(f"score {own.mean:.4f}")
    print(f"lead over explore-private {lead.mean():+.4f} ± {lead.std(ddof=1) / episodes**0.5:.4f}")


if __name__ == "__main__":
    main()
