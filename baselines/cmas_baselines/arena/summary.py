"""An arena's result in words and as a table, for the terminal and the page alike."""

from typing import Any

from cmas_env import Strategy
from cmas_env.games.alliance.players import OfferRule
from cmas_env.games.classic.game import TrialRule
from cmas_env.games.open.players import OpenRule
from cmas_env.kit.game import BuiltIn
from cmas_env.players.results import Conditions, marked

Record = dict[str, Any]
COLUMNS = ("player", "share", "gain against the mixture", "all playing it", "exploitability")


def player_rows(result: Record) -> list[list[str]]:
    equilibrium, exploitability = result["equilibrium"], result["exploitability"]
    return [
        [
            marked(name, result["comparable"][name]),
            f"{equilibrium['shares'][name]:.1%}",
            signed(equilibrium["gains"][name]),
            f"{result['payoffs'][name][name]['mean']:.4f}",
            signed(exploitability[name]) if name in exploitability else "",
        ]
        for name in result["players"]
    ]


def sentences(result: Record) -> list[str]:
    equilibrium, alike = result["equilibrium"], result["best_alike"]
    payoff, regret = equilibrium["payoff"], equilibrium["regret"]
    evolved = equilibrium["exploitability"]
    stores, searches = equilibrium["public_stores"], equilibrium["public_searches"]
    responder, response = "An evolved best response", equilibrium["response"]
    if "s1" not in response:
        responder = f"The best short rule ({response_from(response)})"
    lines = [
        f"The players meet each other {Conditions(result['preset'], result['changed_rules'])}.",
        f"At the equilibrium everyone earns {_score(payoff)}. All playing alike, they could earn "
        f"{_score(alike)}, with {alike['player']}.",
        f"Its regret, the most that a listed player gains, is {signed(regret)}, for "
        f"{regret['player']}. {responder} gains {signed(evolved)}.",
        _sharing_in_words(stores, searches),
    ]
    if result["stable"]:
        lines.append(
            "No listed player clearly gains against a field of any one of these, so each is an "
            f"equilibrium by itself: {', '.join(result['stable'])}."
        )
    if len(result["rounds"]) > 1:
        gains = ", ".join(signed(each["exploitability"]) for each in result["rounds"])
        lines.append(f"Round by round, the best response gains {gains}.")
    return lines


def _sharing_in_words(stores: float | None, searches: float | None) -> str:
    if stores is None:
        return "Nobody there stores a point."
    if searches is None:
        return f"{stores:.1%} of its visits are shared with another seat."
    return (
        f"{stores:.1%} of its stored points are shared, and {searches:.1%} of its searches from a "
        "memory start from the public one."
    )


def response_from(record: Record) -> BuiltIn:
    if "s1" in record:
        return Strategy(**record)
    if "trial" in record:
        return TrialRule(**record)
    return OfferRule(**record) if "offers" in record else OpenRule(**record)


def signed(estimate: Record) -> str:
    return "{mean:+.4f} ± {sem:.4f}".format(**estimate)


def _score(estimate: Record) -> str:
    return "{mean:.4f} ± {sem:.4f}".format(**estimate)
