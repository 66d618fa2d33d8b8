"""Claims about what evolved tables and networks look like."""

import math
from collections.abc import Iterator

import numpy as np

from cmas_env.games.paper.players import OPPONENT_SETS

from ...runs.records import cells_of
from ..components import ROW_STARTS, Array, Components, principal_components
from ..data import Data
from ..evidence import DIFFERS, FEWEST, HOLDS, Check, Estimate
from ..plan import PRIVATE_ONLY
from ..scales import SCALES
from .claim import PAPER_GENERATIONS, claim

_SELDOM = 0.05
_PAPER_REPEATS = SCALES["paper"].repeats
_FEWEST_FOR_COMPONENTS = 16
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
    "Champions split into a public and a private camp where opponents keep to private memory, and "
    "only there.",
    "A public champion starts under a third of its searches from the private memory, and a private "
    "one over two thirds. In each of those two environments on both presets, each camp has over "
    "10% of the champions, and under a third lie between. In the other six, under 10% are in their "
    "environment's smaller camp. The paper's reason makes the camps even, so one that is not "
    "shown to have 10% differs if it is shown to have under a third.",
    fewest_repeats=FEWEST["champions"],
    version=2,
)
def bimodal(data: Data, preset: str) -> Iterator[Check]:
    dissenters = []
    for opponents in OPPONENT_SETS:
        shares = np.array(list(map(data.private_searches, data.specialists(preset, opponents))))
        public, private = shares < 1 / 3, shares > 2 / 3
        if opponents not in PRIVATE_ONLY:
            dissenters += min(public, private, key=np.sum).tolist()
            continue
        where = f"{preset}, against {opponents}"
        for name, camp in (("public", public), ("private", private)):
            share = Estimate.of_count(camp)
            yield Check(f"{where}: {name} champions", share, 10, refuted_below=100 / 3)
        between = Estimate.of_count(~public & ~private)
        yield Check(f"{where}: champions between", between, high=100 / 3)
    yield Check(f"{preset}, elsewhere: smaller camp", Estimate.of_count(dissenters), high=10)


@claim(
    "pca",
    "The first principal component runs from public to private. It explains 83% on dense and 39% "
    "on sparse, and the second 8% and 16%.",
    "On both presets, it correlates by over 0.7 with the tables' weight on private memory, and so "
    "explains half of that. Each of the four shares agrees with the paper's, within our sampling "
    f"error and the one that its {_PAPER_REPEATS} repeats would have. Errors are by jackknife over "
    f"at least {_FEWEST_FOR_COMPONENTS} repeats.",
    fewest_repeats=_FEWEST_FOR_COMPONENTS,
    version=2,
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
        both = Estimate(
            share.value, share.sem * math.sqrt(1 + share.units / _PAPER_REPEATS), share.units
        )
        yield Check(f"{preset}: explained by the {name}", both, paper, paper)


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
