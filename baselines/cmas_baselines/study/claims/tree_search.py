"""Claims about real-time tree search."""

from collections.abc import Iterator

from cmas_env.games.paper.players import MANUAL

from ..data import Data
from ..evidence import Check, Estimate
from ..plan import COMPARED
from .claim import claim
from .manual import fixed_lead

WITHOUT_CHAMPIONS = "At this scale it is judged on the manual strategies alone."
_FAR_BEHIND = -20  # percent


@claim(
    "rtts",
    "Tree search is comparable to the manual and evolved strategies, but not better.",
    "In each of seven environments on both presets, it is no more than level with the best manual "
    "strategy, nor with the specialist. Comparable means that on average it is ahead of the worst "
    "manual one.",
    needs_evolution=False,
    version=2,
)
def rtts(data: Data, preset: str) -> Iterator[Check | str]:
    over_worst = []
    for opponents in COMPARED:
        best, level = data.best_manual(preset, opponents), data.level(preset, opponents)
        yield fixed_lead(data, preset, opponents, "rtts", best, high=level)
        if data.plan.scale.judges_evolution:
            lead = data.lead(preset, [opponents], "rtts", "specialist")
            yield Check(f"{preset}: rtts over specialist, against {opponents}", lead, high=level)
        else:
            yield WITHOUT_CHAMPIONS
        means = {name: data.fixed_row(preset, opponents, name)["mean"] for name in MANUAL}
        worst = min(means, key=means.__getitem__)
        over_worst.append(data.fixed_lead(preset, opponents, "rtts", worst))
    yield Check(f"{preset}: rtts over the worst manual", Estimate.of_mean(over_worst), 0)


@claim(
    "rtts-matched",
    "Held to the others' evaluations, tree search falls far behind.",
    f"On both presets, averaged over seven environments, it is over {-_FAR_BEHIND}% behind the "
    "best manual strategy. The paper gives no figure, so that one is ours.",
    is_fitted=True,
    needs_evolution=False,
    version=2,
)
def rtts_matched(data: Data, preset: str) -> Iterator[Check]:
    leads = [
        data.fixed_lead(preset, each, "rtts-matched", data.best_manual(preset, each))
        for each in COMPARED
    ]
    lead = Estimate.of_mean(leads)
    yield Check(f"{preset}: rtts-matched over best manual", lead, high=_FAR_BEHIND)
