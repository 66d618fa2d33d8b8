"""From checked players to the fields of `Players`."""

from typing import Any

import numpy as np

from ..game.alliance_players import OFFERS, AllianceStrategy, OfferRule
from ..game.continuous import ContinuousStrategy
from ..game.cppn import Cppn
from ..game.open_rules import OpenRule
from ..game.paper_players import Routine
from ..game.roster import Roster
from ..game.strategy import Strategy
from ..game.trial_players import TRIALS, TrialRule
from .state import game as structs

_KINDS = {
    Routine.TREE_SEARCH: structs.TREE_SEARCH,
    Routine.MATCHED_TREE_SEARCH: structs.MATCHED_TREE_SEARCH,
    Routine.RECIPROCATE: structs.RECIPROCATE,
}
_SEARCHERS = {"scout": structs.SCOUT_RULE, "tagalong": structs.TAGALONG_RULE}
_ACTIVATIONS = {
    "sigmoid": structs.SIGMOID,
    "gaussian": structs.GAUSSIAN,
    "sine": structs.SINE,
    "linear": structs.LINEAR,
}
_HABITS = {
    "source": {
        "public": 0,
        "private": 1,
        "own": 2,
        "best": structs.BY_LEAD,
        "any": structs.BY_CHANCE,
    },
    "move": {
        "flip": structs.FLIP,
        "jump": structs.JUMP,
        "imitate": structs.IMITATE,
        "flip in turn": structs.FLIP_IN_TURN,
        "any": structs.ANY_MOVE,
    },
    "store": {"share": 0, "keep": 1, "any": structs.BY_CHANCE},
}


def player_fields(roster: Roster) -> dict[str, Any]:
    count = len(roster.players)
    kinds, habits = np.full(count, structs.OUTSIDE), np.zeros(count, structs.OpenHabits.dtype)
    offers = np.zeros(count, int)
    s1, s2 = np.zeros((count, 4, 4)), np.zeros((count, 2, 2))
    for index, player in enumerate(roster.players):
        if isinstance(player, Strategy):
            kinds[index], s1[index], s2[index] = structs.TABLE, player.s1, player.s2
        elif isinstance(player, OpenRule):
            kinds[index] = structs.OPEN_RULE
            habits[index] = tuple(codes[getattr(player, name)] for name, codes in _HABITS.items())
        elif isinstance(player, Routine):
            kinds[index] = _KINDS[player]
        elif isinstance(player, ContinuousStrategy):
            kinds[index] = structs.CONTINUOUS
        elif isinstance(player, OfferRule):
            kinds[index], offers[index] = _SEARCHERS[player.searcher], OFFERS.index(player.offers)
        elif isinstance(player, TrialRule):
            kinds[index] = structs.LOCAL_SEARCH + TRIALS.index(player.trial)
        elif isinstance(player, AllianceStrategy):
            kinds[index] = structs.OFFER_NETWORK
    return {
        "any_reciprocates": structs.RECIPROCATE in kinds,
        "kinds": kinds,
        "habits": habits,
        "offers": offers,
        "s1_bars": np.rint(np.cumsum(s1, axis=2)[:, :, :3] * 2**32).ravel(),
        "s2_bars": np.rint(s2[:, :, 0] * 2**32).ravel(),
        **_network_fields(roster),
        "outside_seats": roster.outside_seats,
        "lineups": roster.lineups.ravel(),
    }


def _network_fields(roster: Roster) -> dict[str, Any]:
    first_nodes, nodes, links = [0], [], list[tuple[float, int]]()
    for player in roster.players:
        if isinstance(player, Cppn):
            for node, incoming in player.wiring:
                nodes.append((node.bias, _ACTIVATIONS[node.activation], len(links), len(incoming)))
                links += [(weight, source) for source, weight in incoming]
        first_nodes.append(len(nodes))
    return {
        "first_nodes": np.array(first_nodes),
        "nodes": np.array(nodes, structs.PackedNode.dtype),
        "links": np.array(links, structs.PackedLink.dtype),
    }
