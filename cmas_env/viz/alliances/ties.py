"""What came of each seat's offer to each other seat."""

import enum

import numpy as np
from numpy.typing import NDArray

from ...rules import Rules
from .. import palette

Ties = NDArray[np.int8]  # of `TieKind`, from one seat to another


class TieKind(enum.IntEnum):
    """0 is no offer. Pictures draw them in this order."""

    STOPPED = 1  # by a one-way link, or for want of a swap
    ONE_WAY = 2
    MUTUAL = 3

    @property
    def colour(self) -> str:
        return palette.TIES[self - 1]

    @property
    def words(self) -> str:
        return ("offer did not pass", "one way", "tell each other")[self - 1]


def ties_of(offers: NDArray[np.int8], reports: NDArray[np.int8]) -> Ties:
    """All three are (…, seats, seats)."""
    return np.asarray(offers + reports + (reports & reports.swapaxes(-1, -2)), np.int8)


def both_ways(ties: Ties, seat: int) -> Ties:
    """(…, 2, seats): the ties from this seat, and those to it."""
    return np.stack([ties[..., seat, :], ties[..., seat]], axis=-2)


def has_ties(rules: Rules) -> bool:
    return "alliances" in rules.game.views


def links_of(rules: Rules) -> NDArray[np.bool_]:
    """(seats, seats): whether they are neighbours."""
    links = np.zeros((rules.agents, rules.agents), bool)
    for seat, neighbours in enumerate(rules.game.neighbours(rules)):
        links[seat, list(neighbours)] = True
    return links


def possible_ties(rules: Rules) -> list[TieKind]:
    """The strongest first. A key names only these."""
    heard = sum(len(rules.seat_network.heard_by(seat)) - 1 for seat in range(rules.agents))
    has_one_way_links = heard < links_of(rules).sum()
    is_possible = {
        TieKind.MUTUAL: True,
        TieKind.ONE_WAY: has_one_way_links or not rules.swaps,
        TieKind.STOPPED: has_one_way_links or rules.swaps,
    }
    return [tie for tie in is_possible if is_possible[tie]]
