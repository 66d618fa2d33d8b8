"""Scouted moves: a searcher picks each point, and the seat chooses whom to tell of its visit."""

import functools
import math
from typing import Any, ClassVar, NamedTuple

from gymnasium import spaces

from ...errors import InputError, whole_number
from ..action_formats import ActionFormat, NumberedSwitches, Shape, Switches
from ..alliance_players import (
    ALLIANCE_KINDS,
    EVERY_OFFER_RULE,
    STRANGERS,
    AllianceStrategy,
    OfferRule,
)
from ..columns import AllianceColumn
from ..network import Hearing
from .description import MEMORY_KEYWORDS, CorePlayer, GameSize, Moves, Neighbours

MOST_BITS, MOST_AGENTS, MOST_VISITS = 30, 128, 100_000
MOST_MODEL_ENTRIES = 1 << 25  # of all scouts together
MOST_FLAT_OFFERS = 12


class ScoutedMoves(Moves):
    name, preset, tasks, label = "scouted", "alliance", "alliance", "alliance game"

    built_in: ClassVar[dict[str, CorePlayer]] = {
        **ALLIANCE_KINDS,
        "random": ALLIANCE_KINDS["coin"],
        **STRANGERS,
    }
    core_players = (OfferRule, AllianceStrategy)
    kinds = hand_rules = arena_players = tuple(ALLIANCE_KINDS)
    deal = (*["tit-for-tat"] * 2, "follower", *["hider"] * 3, "poacher")
    opponent_sets = (*ALLIANCE_KINDS, "each", "mixed")
    short_rules = EVERY_OFFER_RULE

    idle_keywords = MEMORY_KEYWORDS
    tools = frozenset({"training", "neighbour rows"})
    turn_headings = ("tells", "hears")
    views, tries_points = ("alliances", *Moves.views), False
    true_values = 1
    shown_choices = ("offers",)

    def check(self, size: GameSize) -> None:
        whole_number("in the alliance game, n", size.n, 1, MOST_BITS)
        whole_number("in the alliance game, agents", size.agents, 1, MOST_AGENTS)
        visits = size.agents * size.steps
        whole_number("in the alliance game, agents × steps", visits, 1, MOST_VISITS)
        if (entries := size.agents * size.n << size.widest_reading) > MOST_MODEL_ENTRIES:
            raise InputError(
                f"the scouts' models would have {entries:,} entries, past the limit of "
                f"{MOST_MODEL_ENTRIES:,}; choose a lower k or fewer agents"
            )

    def neighbours(self, size: GameSize) -> Neighbours:
        return _linked_in(size.hearing)

    def observation_shape(self, size: GameSize) -> Shape:
        return _rows(size), len(AllianceColumn)

    def _action_format(self, size: GameSize, option: str | None) -> ActionFormat | None:
        if option != "flat_actions":
            return None if option else Switches(_rows(size))
        whole_number("with flat_actions, a seat's neighbours", _rows(size), 1, MOST_FLAT_OFFERS)
        return NumberedSwitches(1 << _rows(size))

    def recognises(self, observations: Shape, actions: spaces.Space[Any]) -> bool:
        rows = math.prod(observations) // len(AllianceColumn)
        shapes = (rows, len(AllianceColumn)), (rows * len(AllianceColumn),)
        return rows > 0 and observations in shapes and _format_of(actions, rows) is not None

    def policy_format(self, size: GameSize, space: Any = None) -> ActionFormat | None:
        return Switches(_rows(size)) if space is None else _format_of(space, _rows(size))


@functools.lru_cache(maxsize=8)
def _linked_in(hearing: Hearing) -> Neighbours:
    """By seat: those linked to it in either direction, from the next seat up."""
    heard = [set(hearing.heard_by(seat)) for seat in range(len(hearing.group_of))]
    return tuple(
        tuple(other for other in hearing.others(seat) if other in own or seat in heard[other])
        for seat, own in enumerate(heard)
    )


def _rows(size: GameSize) -> int:
    return max(1, *map(len, _linked_in(size.hearing)))


def _format_of(space: Any, rows: int) -> ActionFormat | None:
    formats: list[ActionFormat] = [Switches(rows)]
    formats += [NumberedSwitches(1 << rows)] if rows <= MOST_FLAT_OFFERS else []
    return next((each for each in formats if each.space() == space), None)


class TellTurn(NamedTuple):
    told: tuple[int, ...]  # the seats that its report reached
    heard: tuple[int, ...]
    others: int

    def words(self) -> tuple[str, str]:
        return self._listed(self.told), self._listed(self.heard)

    def _listed(self, seats: tuple[int, ...]) -> str:
        if len(seats) in (0, self.others):
            return "all" if seats else "nobody"
        return " ".join(map(str, seats)) if len(seats) < 7 else f"{len(seats)} seats"
