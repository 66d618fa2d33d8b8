"""What a study found, in words."""

from collections import Counter
from typing import Any

from .census import PURE_TABLES
from .claims.claim import TOO_CLOSE
from .data import Data
from .evidence import DIFFERS, HOLDS
from .plan import COMPARED

Claims = list[dict[str, Any]]
_PLURALS = {"needs": "need", HOLDS: "hold", DIFFERS: "differ", "is": "are"}


def label_of(outcome: dict[str, Any]) -> str:
    return str(outcome["reason"] or outcome["verdict"])


def tally(claims: Claims) -> str:
    counts, parts = Counter(map(label_of, claims)), []
    for label in dict.fromkeys([HOLDS, DIFFERS, *sorted(counts, reverse=True)]):
        verb, *rest = f"{'is ' * (label == TOO_CLOSE)}{label}".split()
        count = counts[label]
        parts.append(
            " ".join([str(count), verb if count == 1 else _PLURALS.get(verb, verb), *rest])
        )
    return f"{', '.join(parts[:-1])} and {parts[-1]}"


def findings(data: Data, claims: Claims) -> list[str]:
    found = [_scores_in_words(data, preset) for preset in data.plan.games]
    if data.censuses:
        found += [_census_in_words(data, preset) for preset in data.plan.games]
    for claim in claims:
        if claim["robust"] is False:
            verdicts = {
                f"with {keyword}={each['value']}": each["verdict"]
                for keyword, each in claim["readings"].items()
                if each["verdict"] in {HOLDS, DIFFERS} - {claim["verdict"]}
            }
            others = " and ".join(f"{verdict} {where}" for where, verdict in verdicts.items())
            found.append(
                f"The verdict on {claim['id']} depends on how the paper is read: "
                f"{label_of(claim)} here, but it {others}."
            )
    return found


def _scores_in_words(data: Data, preset: str) -> str:
    best = data.best_manual(preset, "mixed")
    tree = data.fixed_lead(preset, "mixed", "rtts", best).value
    evolved = data.lead(preset, ["mixed"], "specialist", "best manual").value
    wins = Counter(data.best_manual(preset, each) for each in COMPARED)[best]
    caveat = "" if data.plan.scale.judges_evolution else ", after very short evolutions"
    return (
        f"On {data.plan.task(preset)}, {best} is the best manual strategy against mixed opponents, "
        f"and in {wins} of {len(COMPARED)} environments in all. Tree search is {_gap(tree)} it "
        f"there, and the champions are {_gap(evolved)} it{caveat}."
    )


def _census_in_words(data: Data, preset: str) -> str:
    leads = (data.census_lead(preset, each) for each in COMPARED)
    gains = sorted(lead.value for lead in leads if lead.interval()[0] > 0)
    opening = f"On {data.plan.task(preset)}, a census of all {PURE_TABLES:,} pure tables found"
    if not gains:
        return f"{opening} none that beats the best manual strategy, in any environment."
    span = " to ".join(dict.fromkeys(f"{gain:.2f}" for gain in (gains[0], gains[-1])))
    return (
        f"{opening} one that beats the best manual strategy in {len(gains)} of {len(COMPARED)} "
        f"environments, by {span}%."
    )


def _gap(percent: float) -> str:
    return f"{abs(percent):.1f}% {'ahead of' if percent > 0 else 'behind'}"
