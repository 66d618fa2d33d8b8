"""Claims about what evolved strategies do in an episode."""

from collections.abc import Iterator

import numpy as np

from cmas_env.game.roster import OPPONENT_SETS
from cmas_env.game.strategy import S1_STATES

from ..data import Data
from ..evidence import Check, Estimate
from ..plan import ENDS, PRIOR_ENVIRONMENTS
from ..trace import TRAIL_AGE
from .claim import claim
from .manual import USING_PUBLIC

_SURPRISE = ("dense", "explore-public")
PAPER_OCCUPANCY = {"dense": (34, 69), "sparse": (0.011, 0.593)}  # low-low, and a low new point


@claim(
    "dense-sinks",
    "A dense episode ends with no high point left.",
    "In each environment, under 5% of the specialists' episodes end with a high point.",
    presets=("dense",),
    is_fitted=True,
)
def dense_sinks(data: Data, preset: str) -> Iterator[Check]:
    low_points = 100 * data.traced(preset, OPPONENT_SETS, "low_points")
    yield Check("points that are low at the end", Estimate.of(low_points.mean(axis=0)))
    for opponents in OPPONENT_SETS:
        share = Estimate.of(100 * data.traced(preset, [opponents], "any_high_point")[0])
        yield Check(f"episodes that end with a high point, against {opponents}", share, high=5)


@claim(
    "evaluations",
    "A step takes some 8 evaluations.",
    "On both presets, the specialists average 6 to 10.",
    is_fitted=True,
)
def evaluations(data: Data, preset: str) -> Iterator[Check]:
    counts = data.played(preset, OPPONENT_SETS, "specialist", "evaluations").mean(axis=0)
    yield Check(f"{preset}: evaluations a step", Estimate.of(counts), 6, 10, suffix="")


@claim(
    "memory-preference",
    "Evolution leans to the private memory, except on dense against explore-public.",
    "Averaged over the environments whose opponents use the public memory, over half of the "
    "champions' searches start from the private one; in the exception, under half.",
    is_fitted=True,
)
def memory_preference(data: Data, preset: str) -> Iterator[Check]:
    def private_share(environments: list[str]) -> Estimate:
        runs = (data.specialists(preset, each) for each in environments)
        shares = [[100 * data.private_searches(run) for run in each] for each in runs]
        return Estimate.of(np.mean(shares, axis=0))

    usual = [each for each in (*USING_PUBLIC, "each", "mixed") if (preset, each) != _SURPRISE]
    yield Check(f"{preset}: private searches", private_share(usual), 50)
    if preset == _SURPRISE[0]:
        share = private_share([_SURPRISE[1]])
        yield Check(f"{preset}: private searches, against {_SURPRISE[1]}", share, high=50)


@claim(
    "prior-visits",
    "Public strategies land on more visited ground than private ones, except on dense against "
    "explore-public.",
    "The eighth of the champions at the public end of the first component meets more prior visits "
    "than the eighth at the private end in three cases, and fewer in the exception.",
    is_fitted=True,
)
def prior_visits(data: Data, preset: str) -> Iterator[Check]:
    for opponents in PRIOR_ENVIRONMENTS:
        totals = (data.prior_visits(preset, opponents, end).sum(axis=1) for end in ENDS)
        low, high = (-np.inf, 0.0) if (preset, opponents) == _SURPRISE else (0.0, np.inf)
        what = f"{preset}: public end's prior visits less private end's, against {opponents}"
        yield Check(what, Estimate.of_difference(*totals), low, high, suffix="")


@claim(
    "occupancy",
    "Both memories are low on 34% of dense steps and 0.011% of sparse ones, the new point on 69% "
    "and 0.593%, and no dense state gets under 9%.",
    "Over all champions, the dense shares are within 5 points of the paper's, the sparse ones "
    "within a factor of 3, and each of the six dense states has over 9%.",
    is_fitted=True,
)
def occupancy(data: Data, preset: str) -> Iterator[Check]:
    by_repeat = 100 * mean_occupancy(data, preset)
    names = [*(f"state {state}" for state in S1_STATES), "low new point", "high new point"]
    paper = dict(zip((0, 4), PAPER_OCCUPANCY[preset], strict=True))
    for index, name in enumerate(names):
        what, share = f"{preset}: {name}", Estimate.of(by_repeat[:, index])
        if index in paper and preset == "dense":
            yield Check(what, share, paper[index] - 5, paper[index] + 5)
        elif index in paper:
            yield Check(what, share, paper[index] / 3, paper[index] * 3)
        elif preset == "dense":
            yield Check(what, share, 9)


def mean_occupancy(data: Data, preset: str) -> np.ndarray:
    """(repeats, 6), averaged over the environments."""
    runs = (data.specialists(preset, each) for each in OPPONENT_SETS)
    return np.asarray(np.mean([[data.occupancy(run) for run in each] for each in runs], axis=0))


@claim(
    "wave-riding",
    "On sparse, champions ride a wave: single-bit moves onto raised ground, which sinks behind.",
    f"Averaged over the environments, most of their steps move exactly one bit, most land on a "
    f"point above its base fitness, and most points visited {TRAIL_AGE} or more steps before the "
    "end finish below theirs.",
    presets=("sparse",),
)
def wave_riding(data: Data, preset: str) -> Iterator[Check]:
    def mean_of(column: str, factor: float = 100) -> Estimate:
        return Estimate.of(factor * data.traced(preset, OPPONENT_SETS, column).mean(axis=0))

    yield Check("steps that move one bit", mean_of("one_bit_moves"), 50)
    yield Check("steps onto raised ground", mean_of("boosted_visits"), 50)
    yield Check("trail that has sunk", mean_of("sunken_trail"), 50)
    yield Check("count on arrival", mean_of("count_on_arrival", 1), suffix="")
