"""The alliance game: a searcher picks each point, and the seat chooses whom to tell of it."""

import functools
import math
from typing import Any, ClassVar

from gymnasium import spaces

from ...errors import InputError, whole_number
from ...kit.game import BuiltIn, Game, Neighbours
from ...kit.keywords import RuleValues
from ...kit.network import SeatNetwork
from ...kit.spaces import ActionFormat, NumberedSwitches, Shape, Switches
from .players import (
    ALLIANCE_FILE,
    ALLIANCE_KINDS,
    EVERY_OFFER_RULE,
    STRANGERS,
    AllianceColumn,
    AllianceStrategy,
    OfferRule,
)

_LARGEST_N, _MOST_AGENTS, _MOST_VISITS = 30, 128, 100_000
MOST_MODEL_ENTRIES = 1 << 25  # of all scouts together
MOST_FLAT_OFFERS = 12


class AllianceGame(Game):
    name, moves = "alliance", "scouted"
    presets: ClassVar = {"alliance": {"n": 16}}
    summary = "the simulator searches, and the agent chooses which rivals to tell of its visit"
    keywords = ("network", "swaps")
    has_bit_for_each_row = True
    built_in: ClassVar[dict[str, BuiltIn]] = {
        **ALLIANCE_KINDS,
        "random": ALLIANCE_KINDS["coin"],
        **STRANGERS,
    }
    player_types = (OfferRule, AllianceStrategy)
    player_files = (ALLIANCE_FILE,)
    kinds = tuple(ALLIANCE_KINDS)
    deal = (*["tit-for-tat"] * 2, "follower", *["hider"] * 3, "poacher")
    short_rules = EVERY_OFFER_RULE

    turn_headings = ("tells", "hears")
    views = ("alliances", *Game.views)
    shown_choices = ("offers",)

    def check(self, rules: RuleValues) -> None:
        whole_number("on alliance, n", rules.n, 1, _LARGEST_N)
        whole_number("on alliance, agents", rules.agents, 1, _MOST_AGENTS)
        visits = rules.agents * rules.steps
        whole_number("on alliance, agents × steps", visits, 1, _MOST_VISITS)
        if (entries := rules.agents * rules.n << rules.widest_reading) > MOST_MODEL_ENTRIES:
            raise InputError(
                f"the scouts' models would have {entries:,} entries, past the limit of "
                f"{MOST_MODEL_ENTRIES:,}; choose a lower k or fewer agents"
            )

    def neighbours(self, rules: RuleValues) -> Neighbours:
        return _linked_in(rules.seat_network)

    def observation_shape(self, rules: RuleValues) -> Shape:
        return _rows(rules), len(AllianceColumn)

    def action_formats(self, rules: RuleValues, option: str | None) -> ActionFormat | None:
        if option != "flat_actions":
            return None if option else Switches(_rows(rules))
        whole_number("with flat_actions, a seat's neighbours", _rows(rules), 1, MOST_FLAT_OFFERS)
        return NumberedSwitches(1 << _rows(rules))

    def recognises(self, observations: Shape, actions: spaces.Space[Any]) -> bool:
        rows = math.prod(observations) // len(AllianceColumn)
        shapes = (rows, len(AllianceColumn)), (rows * len(AllianceColumn),)
        return rows > 0 and observations in shapes and _format_of(actions, rows) is not None

    def policy_format(self, rules: RuleValues, space: Any = None) -> ActionFormat | None:
        return Switches(_rows(rules)) if space is None else _format_of(space, _rows(rules))


@functools.lru_cache(maxsize=8)
def _linked_in(network: SeatNetwork) -> Neighbours:
    """By seat: those linked to it in either direction, from the next seat up."""
    heard = [set(network.heard_by(seat)) for seat in range(len(network.group_of))]
    return tuple(
        tuple(other for other in network.others(seat) if other in own or seat in heard[other])
        for seat, own in enumerate(heard)
    )


def _rows(rules: RuleValues) -> int:
    return max(1, *map(len, _linked_in(rules.seat_network)))


def _format_of(space: Any, rows: int) -> ActionFormat | None:
    formats: list[ActionFormat] = [Switches(rows)]
    formats += [NumberedSwitches(1 << rows)] if rows <= MOST_FLAT_OFFERS else []
    return next((each for each in formats if each.space() == space), None)
