"""The alliance game's compiled parts, and the sizes of its structs."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...core.kernels import Build
from ...core.machine.packing import rounded_up
from ...core.machine.scans import LONG_RUN, RUN
from ...core.parts import Parts
from ...kit.engine import Engine, Fields, WorldsView
from ...kit.game import BuiltIn
from ...kit.keywords import RuleValues
from .players import OFFERS, OfferRule
from .rules import (
    choose_offers,
    forget_reports,
    observe_neighbours,
    pass_reports,
    scouted_move,
    take_offers,
)
from .state import OFFER_NETWORK, SCOUT_RULE, TAGALONG_RULE, AllianceWorld

_PARTS = Parts(
    take_action=take_offers,
    choose=choose_offers,
    move=scouted_move,
    observe=observe_neighbours,
    prepare=forget_reports,
    pass_on=pass_reports,
)
_PRESET = {"has_chunks": 1, "n": 16, "k": 3, "radius": 2, "widest": 4, "planes": 16}
_PRESET |= {"width": 5, "window": 8, "chunks": 4, "plain_chunks": 4}
_PRESET |= {"has_counters": 0, "has_values": 0, "has_tables": 1}


class AllianceEngine(Engine):
    build = Build(AllianceWorld, _PARTS, [_PRESET])
    needs_wiring = True  # a scout's model is shaped like the landscape's tables
    counts_a_visit = 8  # imagined visits lift believed counts, though never nearly so far
    fewest_rows = 1  # a lone seat's action has one bit

    def kind_of(self, player: BuiltIn) -> int:
        if isinstance(player, OfferRule):
            return {"scout": SCOUT_RULE, "tagalong": TAGALONG_RULE}[player.searcher]
        return OFFER_NETWORK

    def rule_fields(self, rules: RuleValues) -> Fields:
        can_tell = np.zeros((rules.agents, rules.agents), bool)
        for seat in range(rules.agents):
            can_tell[rules.seat_network.heard_by(seat), seat] = True
        return {"can_tell": can_tell.ravel()}

    def lookup_fields(self, rules: RuleValues) -> Fields:
        return {"byte_masks": -(np.arange(256)[:, None] >> np.arange(8) & 1).ravel()}

    def player_fields(self, players: Sequence[object]) -> Fields:
        offers = [OFFERS.index(p.offers) if isinstance(p, OfferRule) else 0 for p in players]
        return {"offers": np.array(offers)}

    def world_fields(self, rules: RuleValues, is_watched: bool) -> Fields:
        def searcher(seat: int) -> dict[str, int]:
            reports = rounded_up(len(rules.seat_network.heard_by(seat)) * rules.steps, LONG_RUN)
            return {
                "model": rules.n << rules.widest_reading,
                **dict.fromkeys(("spot_of", "bases", "points", "weights", "counts"), reports),
                "tags": 2 * reports,
            }

        return {"dealings": rules.agents**2, "searchers": list(map(searcher, range(rules.agents)))}

    def survey_fields(self, rules: RuleValues) -> Fields:
        return {"believed": rounded_up(rules.n, RUN)}

    def turn_in_words(self, worlds: WorldsView, row: int, seat: int) -> tuple[str, str]:
        reached = self.between_seats(worlds)["reports"][row]
        return _listed(reached[seat]), _listed(reached[:, seat])

    def between_seats(self, worlds: WorldsView) -> dict[str, NDArray[np.int8]]:
        pairs = worlds.field("dealings").reshape(-1, worlds.rules.agents, worlds.rules.agents)
        return {"offers": pairs["offered"].copy(), "reports": pairs["reached"].copy()}


def _listed(is_reached: NDArray[np.int8]) -> str:
    seats = np.flatnonzero(is_reached).tolist()
    if len(seats) in (0, len(is_reached) - 1):
        return "all" if seats else "nobody"
    return " ".join(map(str, seats)) if len(seats) < 7 else f"{len(seats)} seats"


ENGINE = AllianceEngine()
