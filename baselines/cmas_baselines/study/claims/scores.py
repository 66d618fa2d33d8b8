"""Claims about how well evolved strategies score."""

from collections.abc import Iterator

import numpy as np

from cmas_env.games.paper.players import MANUAL, OPPONENT_SETS

from ..data import Data
from ..evidence import DIFFERS, Check, Estimate
from ..experiments import SLIVER
from ..plan import COMPARED, TABLE_ENVIRONMENTS, Run
from .claim import PAPER_GENERATIONS, claim

_LATE_SHARE = 0.1  # of a run's whole rise, that may come at its end
_RARE_DEPARTURES = 0.001


@claim(
    "evolved-vs-manual",
    "In every environment, the strategy evolved for it outscores the best manual strategy.",
    "In each of seven environments on both presets, the specialist is ahead of it. As in the "
    "paper, the test is over the repeats, and neither a gain nor a loss has a margin. "
    "Evolutions smaller than the paper's cannot refute the claim.",
    version=3,
    history="The earlier criterion let small losses pass as level, and our large run met it.",
    needs_whole_budget=(DIFFERS,),
)
def evolved_vs_manual(data: Data, preset: str) -> Iterator[Check | str]:
    leads = {each: data.lead(preset, [each], "specialist", "best manual") for each in COMPARED}
    for opponents, lead in leads.items():
        yield Check(f"{preset}: specialist over best manual, against {opponents}", lead, 0)
    if data.plan.scale.judges_evolution:
        intervals = [lead.interval() for lead in leads.values()]
        ahead, behind = sum(low > 0 for low, _ in intervals), sum(high < 0 for _, high in intervals)
        yield (
            f"On {preset}, evolution is ahead in {ahead} of {len(leads)} environments, and behind "
            f"in {behind}."
        )


@claim(
    "specialists",
    "Specialists come first, each-trained generalists second and mixed-trained ones a close third.",
    "In each of seven environments on both presets, each is ahead of the next; against mixed, the "
    "first is the third. Averaged over the other six, the two generalists are within 1%.",
    version=2,
)
def specialists(data: Data, preset: str) -> Iterator[Check]:
    order = ("specialist", "each-trained", "mixed-trained")
    for opponents in COMPARED:
        for role, rival in (order[:2], order[1:]) if opponents in MANUAL else (order[:2],):
            lead = data.lead(preset, [opponents], role, rival)
            yield Check(f"{preset}: {role} over {rival}, against {opponents}", lead, 0)
    gap = data.lead(preset, tuple(MANUAL), *order[1:])
    yield Check(f"{preset}: each-trained over mixed-trained, on average", gap, -1, 1)


@claim(
    "generalists",
    "Nearly everywhere, each-trained generalists outscore the best overall manual strategy.",
    "They are ahead in at least 12 of the 14 cases: seven environments on two presets.",
    share_needed=0.8,
    version=2,
)
def generalists(data: Data, preset: str) -> Iterator[Check]:
    rival = data.overall_manual(preset)
    for opponents in COMPARED:
        lead = data.lead(preset, [opponents], "each-trained", "overall manual")
        yield Check(f"{preset}: each-trained over {rival}, against {opponents}", lead, 0)


@claim(
    "plateau",
    f"The best score rises, and levels off long before generation {PAPER_GENERATIONS}.",
    "On both presets, averaged over the environments, a generation's best score rises from the "
    f"first generation to the run's last quarter, and under {_LATE_SHARE:.0%} of that rise comes "
    "after its third quarter. A shorter run speaks only of its own length: it cannot refute the "
    "claim, nor rule out slow gains later.",
    needs_all_generations=(DIFFERS,),
    version=2,
)
def plateau(data: Data, preset: str) -> Iterator[Check]:
    if data.plan.scale.generations < 4:
        return
    best = np.array(
        [
            [[row["best"] for row in data.champions[run].curve] for run in runs]
            for runs in (data.specialists(preset, each) for each in OPPONENT_SETS)
        ]
    ).mean(axis=0)
    *_, third, last = (part.mean(axis=1) for part in np.array_split(best, 4, axis=1))
    whole, late = (100 * (last - early) / last for early in (best[:, 0], third))
    yield Check(f"{preset}: whole rise", Estimate.of(whole), 0)
    yield Check(f"{preset}: late rise", Estimate.of(late))
    excess = Estimate.of(late - _LATE_SHARE * whole)
    yield Check(f"{preset}: late rise less {_LATE_SHARE:.0%} of the whole", excess, high=0)


@claim(
    "slivers",
    "Champions often keep small chances of other actions, and so beat the pure manual strategies.",
    f"On both presets, over a quarter of the specialists leave their main choices on over "
    f"{_RARE_DEPARTURES:.1%} of steps, and averaged over seven environments the specialists are "
    "ahead of the best manual strategy. The paper does not test the cause, so their lead over "
    f"themselves with every chance under {SLIVER} set to 0 is only shown.",
    version=2,
)
def slivers(data: Data, preset: str) -> Iterator[Check]:
    runs = [run for each in COMPARED for run in data.specialists(preset, each)]
    are_mixed = [_departures(data, run) > _RARE_DEPARTURES for run in runs]
    yield Check(f"{preset}: champions that are not pure", Estimate.of_count(are_mixed), 25)
    lead = data.lead(preset, COMPARED, "specialist", "best manual")
    yield Check(f"{preset}: specialist over best manual", lead, 0)
    if not data.plan.reading:
        lead = data.lead(preset, COMPARED, "specialist", "rounded")
        yield Check(f"{preset}: champion over its rounded self", lead)


def _departures(data: Data, run: Run) -> float:
    """How often a step's choices are not their rows' likeliest."""
    strategy = data.champions[run].strategy
    others = 1 - np.concatenate([strategy.s1.max(axis=1), strategy.s2.max(axis=1)])
    return float(data.occupancy(run) @ others)


@claim(
    "cppn-vs-table",
    "Evolution finds better strategies through CPPNs than through the tables themselves.",
    f"On both presets, averaged over {' and '.join(TABLE_ENVIRONMENTS)}, the CPPN's champion is "
    "ahead of the one that the same NEAT, with the same episodes, finds by mutating the twenty "
    "cells. Its lead over tables from CMA-ES is only shown.",
    needs_complete_plan=True,
    version=2,
)
def cppn_vs_table(data: Data, preset: str) -> Iterator[Check]:
    for encoding in data.plan.table_encodings:
        lead = data.lead(preset, TABLE_ENVIRONMENTS, "specialist", encoding)
        if encoding == "direct":
            yield Check(f"{preset}: CPPN over table, both by NEAT", lead, 0)
        else:
            yield Check(f"{preset}: CPPN by NEAT over table by CMA-ES", lead)
