"""MAP-Elites on strategy tables, with pyribs: python examples/map_elites.py [archive.png] [60]"""

import sys
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from ribs.archives import GridArchive
from ribs.emitters import GaussianEmitter
from ribs.schedulers import Scheduler

import cmas_env

picture = sys.argv[1] if len(sys.argv) > 1 else "archive.png"
generations = int(sys.argv[2]) if len(sys.argv) > 2 else 60
GENES, CELLS = 4 * 4 + 2 * 2, 10


def strategy_of(genes: NDArray[Any]) -> cmas_env.Strategy:
    """The genes are the logarithms of the tables' chances, row by row."""
    s1, s2 = np.exp(genes[:16]).reshape(4, 4), np.exp(genes[16:]).reshape(2, 2)
    return cmas_env.Strategy(s1 / s1.sum(axis=1)[:, None], s2 / s2.sum(axis=1)[:, None])


archive = GridArchive(solution_dim=GENES, dims=[CELLS, CELLS], ranges=[(0, 1), (0, 1)], seed=0)
emitter = GaussianEmitter(archive, sigma=1.0, x0=np.zeros(GENES), batch_size=100, seed=0)
scheduler = Scheduler(archive, [emitter])
for generation in range(generations):
    tables = [strategy_of(genes) for genes in scheduler.ask()]
    result = cmas_env.evaluate_population(
        tables, "dense", episodes=28, seed=1 + generation, figures=True
    )
    behaviour = np.array([result.explored, result.shared], float).T
    scheduler.tell(result.means, np.nan_to_num(behaviour))  # NaN: it found nothing to share

# An archive keeps the luckiest score of each cell, so score its elites again.
elites = archive.data()
tables = [strategy_of(genes) for genes in elites["solution"]]
scores = cmas_env.evaluate_population(tables, "dense", episodes=280, seed=0).means
print(f"filled {archive.stats.coverage:.2f} of the archive, and the best scores {scores.max():.3f}")

grid = np.full((CELLS, CELLS), np.nan)
grid[tuple(archive.int_to_grid_index(elites["index"]).T)] = scores
figure = Figure((5.6, 4.6), layout="constrained")
ax = figure.subplots()
image = ax.imshow(grid.T, origin="lower", extent=(0, 1, 0, 1))
ax.set(xlabel="share of steps that explored", ylabel="share of finds that were shared")
ax.set_title("The best table for each behaviour, on dense")
figure.colorbar(image, label="score against mixed, on fresh episodes")
figure.savefig(picture, dpi=110)
