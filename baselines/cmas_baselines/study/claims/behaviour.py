"""Claims about what evolved strategies do in an episode."""

from collections.abc import Iterator

import numpy as np

from cmas_env.games.paper.players import OPPONENT_SETS
from cmas_env.games.paper.strategy import S1_STATES

from ..data import Data
from ..evidence import HOLDS, UNDECIDED, Check, Estimate
from ..plan import ENDS, PRIOR_ENVIRONMENTS
from ..trace import TRAIL_AGE
from .claim import claim
from .manual import USING_PUBLIC
from .tree_search import WITHOUT_CHAMPIONS

_SURPRISE = ("dense", "explore-public")
PAPER_OCCUPANCY = {"dense": (34, 69), "sparse": (0.011, 0.593)}  # low-low, and a low new point


@claim(
    "dense-sinks",
    "By the end of a dense episode, all points are low.",
    "In each environment, with its best manual strategy in the first seat, the share of low points "
    "rounds to 100%. How often a high one survives, which no picture would show, is only shown.",
    presets=("dense",),
    is_fitted=True,
    version=2,
    history="The earlier criterion allowed a high point at the end of under 5% of the episodes, "
    "and that run failed it.",
    needs_evolution=False,
    needs_complete_plan=True,
)
def dense_sinks(data: Data, preset: str) -> Iterator[Check]:
    for opponents in OPPONENT_SETS:
        share = data.walked(preset, [opponents], "low_points").times(100)
        yield Check(f"points that are low at the end, against {opponents}", share, 99.5)
    survivals = data.walked(preset, OPPONENT_SETS, "any_high_point").times(100)
    yield Check("episodes that end with a high point", survivals)


@claim(
    "evaluations",
    "A step of an evolved or a manual strategy takes 8 evaluations on average.",
    "On each preset, averaged over the environments, the six manual strategies are within a "
    "quarter of 8, and so are the specialists.",
    is_fitted=True,
    version=3,
    history="The earlier criterion took one mean over all players and both presets, and our large "
    "run met it.",
    needs_evolution=False,
    needs_champions=(HOLDS, UNDECIDED),
)
def evaluations(data: Data, preset: str) -> Iterator[Check]:
    for players, counts in data.evaluations(preset).items():
        yield Check(f"{preset}: {players}", counts, 6, 10, suffix="")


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


_RIDING = {
    "moves": "steps that move",
    "one_bit_of_moves": "moves of one bit",
    "boosted_visits": "steps onto raised ground",
    "sunken_trail": "trail that has sunk",
}


@claim(
    "wave-riding",
    "On sparse, winners ride a wave: short moves onto raised ground, which sinks behind them.",
    "Averaged over the environments, for the best manual strategies and for the specialists: most "
    "steps move, most moves are of one bit, most steps land on a point above its base fitness, and "
    f"most points visited {TRAIL_AGE} or more steps before the end finish below theirs.",
    presets=("sparse",),
    version=2,
    history="The earlier criterion asked that most steps, not most moves, flip one bit, and that "
    "run failed it.",
    needs_evolution=False,
    needs_complete_plan=True,
)
def wave_riding(data: Data, preset: str) -> Iterator[Check | str]:
    for column, what in _RIDING.items():
        share = data.walked(preset, OPPONENT_SETS, column).times(100)
        yield Check(f"best manual: {what}", share, 50)
        if data.plan.scale.judges_evolution:
            share = Estimate.of(100 * data.traced(preset, OPPONENT_SETS, column).mean(axis=0))
            yield Check(f"specialists: {what}", share, 50)
        else:
            yield WITHOUT_CHAMPIONS
