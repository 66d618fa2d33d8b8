"""Claims about how well evolved strategies score."""

from collections.abc import Iterator

import numpy as np

from cmas_env.game.players import MANUAL
from cmas_env.game.roster import OPPONENT_SETS

from ..data import Data
from ..evidence import DIFFERS, Check, Estimate
from ..experiments import SLIVER
from ..plan import COMPARED, TABLE_ENVIRONMENTS
from .claim import GAIN, PAPER_GENERATIONS, TIE, claim

_GENERALISTS = ("each-trained", "mixed-trained")
_FLAT = 0.25


@claim(
    "evolved-vs-manual",
    "In no environment does evolution fall behind the best manual strategy.",
    "In each of seven environments on both presets, the specialist is level with it or ahead.",
)
def evolved_vs_manual(data: Data, preset: str) -> Iterator[Check]:
    for opponents in COMPARED:
        lead = data.lead(preset, [opponents], "specialist", "best manual")
        yield Check(f"{preset}: specialist over best manual, against {opponents}", lead, -TIE)


@claim(
    "specialists",
    "Specialists come first, each-trained generalists second and mixed-trained ones a close third.",
    "On both presets, averaged over the six manual environments, each is better than the next, "
    "and the two generalists are less than 1% apart.",
)
def specialists(data: Data, preset: str) -> Iterator[Check]:
    first = data.lead(preset, tuple(MANUAL), "specialist", "each-trained")
    second = data.lead(preset, tuple(MANUAL), *_GENERALISTS)
    yield Check(f"{preset}: specialist over each-trained", first, GAIN)
    yield Check(f"{preset}: each-trained over mixed-trained", second, GAIN, 1)


@claim(
    "generalists",
    "Nearly everywhere, generalists outscore the manual strategy that is best overall.",
    "They are better in at least 80% of the 28 cases: two generalists, seven environments and "
    "two presets.",
    share_needed=0.8,
)
def generalists(data: Data, preset: str) -> Iterator[Check]:
    rival = data.overall_manual(preset)
    for role in _GENERALISTS:
        for opponents in COMPARED:
            lead = data.lead(preset, [opponents], role, "overall manual")
            yield Check(f"{preset}: {role} over {rival}, against {opponents}", lead, GAIN)


@claim(
    "plateau",
    f"The best score has stopped rising long before generation {PAPER_GENERATIONS}.",
    f"On both presets, averaged over the environments, a generation's best score rises by less "
    f"than {_FLAT}% from a run's third quarter to its last. A shorter run speaks only of "
    "its own length: it cannot refute the claim, nor rule out slow gains later.",
    needs_all_generations=(DIFFERS,),
)
def plateau(data: Data, preset: str) -> Iterator[Check]:
    if data.plan.scale.generations < 4:
        return
    best = np.array(
        [
            [[row["best"] for row in data.champions[run].curve] for run in runs]
            for runs in (data.specialists(preset, each) for each in OPPONENT_SETS)
        ]
    )
    first, _, third, last = (part.mean(axis=2) for part in np.array_split(best, 4, axis=2))
    for what, early, limit in (("first", first, np.inf), ("third", third, _FLAT)):
        rise = Estimate.of((100 * (last - early) / early).mean(axis=0))
        yield Check(f"{preset}: rise from the {what} quarter to the last", rise, high=limit)


@claim(
    "slivers",
    "The small probabilities in evolved strategies earn them something.",
    f"On both presets, averaged over the environments, a champion is better than itself with "
    f"every probability under {SLIVER} set to 0.",
)
def slivers(data: Data, preset: str) -> Iterator[Check]:
    lead = data.lead(preset, OPPONENT_SETS, "specialist", "rounded")
    yield Check(f"{preset}: champion over its rounded self", lead, GAIN)


@claim(
    "cppn-vs-table",
    "Evolution finds better strategies through CPPNs than through the tables themselves.",
    f"On both presets, averaged over {' and '.join(TABLE_ENVIRONMENTS)}, NEAT's champion is "
    "better than that of CMA-ES with the same number of episodes.",
)
def cppn_vs_table(data: Data, preset: str) -> Iterator[Check]:
    lead = data.lead(preset, TABLE_ENVIRONMENTS, "specialist", "table")
    yield Check(f"{preset}: CPPN over table", lead, GAIN)


@claim(
    "rtts",
    "Tree search comes near the evolved strategies, but does not pass them.",
    "On both presets, averaged over seven environments, it is at most 10% behind the specialist, "
    "and no more than level with it.",
)
def rtts(data: Data, preset: str) -> Iterator[Check]:
    lead = data.lead(preset, COMPARED, "rtts", "specialist")
    yield Check(f"{preset}: rtts over specialist", lead, -10, TIE)


@claim(
    "rtts-matched",
    "Held to the others' evaluations, tree search falls far behind.",
    "On both presets, averaged over seven environments, it is over 20% behind the specialist. "
    "Our reading widens the gap: waiting on a point counts as visiting it.",
)
def rtts_matched(data: Data, preset: str) -> Iterator[Check]:
    lead = data.lead(preset, COMPARED, "rtts-matched", "specialist")
    yield Check(f"{preset}: rtts-matched over specialist", lead, high=-20)
