"""Claims about what evolved tables and networks look like."""

from collections.abc import Iterator

import numpy as np

from cmas_env.game.roster import OPPONENT_SETS

from ...runs.records import cells_of
from ..components import ROW_STARTS, Array, Components, principal_components
from ..data import Data
from ..evidence import DIFFERS, HOLDS, Check, Estimate
from .claim import PAPER_GENERATIONS, claim
from .manual import PRIVATE_ONLY

_SELDOM = 0.05
_PAPER_EXPLAINED = {"dense": (83, 8), "sparse": (39, 16)}


def _row_variances(data: Data, preset: str) -> Array:
    """(environments, repeats, 6): how far each row lies from its mean there, squared."""
    runs = (data.specialists(preset, each) for each in OPPONENT_SETS)
    cells = np.array([[cells_of(data.champions[run].strategy) for run in each] for each in runs])
    squares = (cells - cells.mean(axis=1, keepdims=True)) ** 2
    repeats = len(data.repeats)
    return np.asarray(np.add.reduceat(squares, ROW_STARTS, axis=2) * repeats / max(1, repeats - 1))


@claim(
    "diversity",
    "Champions differ more on sparse than on dense, and do so in states that they rarely reach.",
    f"Within an environment, their tables' total variance is larger on sparse; and there, rows "
    f"that get under {_SELDOM:.0%} of steps vary more than the others.",
)
def diversity(data: Data, preset: str) -> Iterator[Check]:
    variances = _row_variances(data, preset)
    totals = variances.sum(axis=2).mean(axis=0)
    yield Check(f"{preset}: total variance", Estimate.of(totals), suffix="")
    if preset != "sparse":
        return
    if "dense" in data.plan.games:
        dense = _row_variances(data, "dense").sum(axis=2).mean(axis=0)
        gap = Estimate.of_difference(totals, dense)
        yield Check("total variance, sparse less dense", gap, 0, suffix="")
    runs = (data.specialists(preset, each) for each in OPPONENT_SETS)
    is_seldom = np.array([np.mean(list(map(data.occupancy, each)), 0) for each in runs]) < _SELDOM
    if is_seldom.any():
        by_repeat = variances.swapaxes(0, 1)
        excess = by_repeat[:, is_seldom].mean(axis=1) - by_repeat[:, ~is_seldom].mean(axis=1)
        what = "sparse: variance of a rare row less a common row's"
        yield Check(what, Estimate.of(excess), 0, suffix="")


@claim(
    "bimodal",
    "Where opponents keep to private memory, champions split into a public and a private camp.",
    "On both presets, of the champions of those two environments, over 10% start under a third of "
    "their searches from the private memory, over 10% start more than two thirds there, and under "
    "a third lie between.",
)
def bimodal(data: Data, preset: str) -> Iterator[Check]:
    runs = [run for each in PRIVATE_ONLY for run in data.specialists(preset, each)]
    shares = np.array([data.private_searches(run) for run in runs])
    public, private = shares < 1 / 3, shares > 2 / 3
    yield Check(f"{preset}: public champions", Estimate.of_count(public), 10)
    yield Check(f"{preset}: private champions", Estimate.of_count(private), 10)
    between = Estimate.of_count(~public & ~private)
    yield Check(f"{preset}: champions between", between, high=100 / 3)


@claim(
    "pca",
    "The first principal component runs from public to private. It explains 83% on dense and 39% "
    "on sparse, and the second 8% and 16%.",
    "On both presets, it correlates by over 0.7 with the tables' weight on private memory, and the "
    "four shares are within 10 points of the paper's. Intervals are by jackknife over repeats.",
)
def pca(data: Data, preset: str) -> Iterator[Check]:
    def figures(components: Components) -> list[float]:
        return [components.correlation, *(100 * components.explained).tolist()]

    def without(repeat: int) -> list[float]:
        runs = (run for run in data.cppns(preset) if run.repeat != repeat)
        return figures(principal_components([data.champions[run].strategy for run in runs]))

    partial = [without(repeat) for repeat in data.repeats] if len(data.repeats) > 1 else []
    correlation, *shares = (
        Estimate.by_jackknife(value, [each[index] for each in partial])
        for index, value in enumerate(figures(data.components[preset]))
    )
    yield Check(f"{preset}: correlation with private memory", correlation, 0.7, suffix="")
    for name, share, paper in zip(
        ("first", "second"), shares, _PAPER_EXPLAINED[preset], strict=True
    ):
        yield Check(f"{preset}: explained by the {name}", share, max(0, paper - 10), paper + 10)


@claim(
    "network-size",
    "A champion's network has some 27 nodes and 75 links.",
    f"On both presets, after {PAPER_GENERATIONS} generations, both means are within a quarter of "
    "the paper's. Nodes include the inputs and outputs.",
    is_fitted=True,
    needs_all_generations=(HOLDS, DIFFERS),
)
def network_size(data: Data, preset: str) -> Iterator[Check]:
    networks = (data.champions[run].network for run in data.cppns(preset))
    sizes = np.array([network.size for network in networks if network])
    by_repeat = sizes.reshape(len(OPPONENT_SETS), -1, 2).mean(axis=0)
    for name, values, paper in zip(("nodes", "links"), by_repeat.T, (27, 75), strict=True):
        yield Check(f"{preset}: {name}", Estimate.of(values), 0.75 * paper, 1.25 * paper, suffix="")
