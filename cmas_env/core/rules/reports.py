"""The reports of the alliance game: where they go, what they teach, and what a seat then sees."""

from typing import Any

import numpy as np

from ..lookups.beliefs import add_believed_visits, add_report, believed_count
from ..lookups.scout_model import forget_model, learn
from ..lookups.wiring import draw_wiring
from ..machine.bits import distance
from ..machine.jit import compiled, inlined
from ..machine.loops import few
from ..state.game import NO_SEAT, TAGALONG_RULE
from ..state.world import Seat, Tie, World
from .network import neighbour

_single: Any = np.float32


@inlined
def tie(world: World, index: int, other: int) -> Tie:
    return world.ties[index * world.rules.agents + other]


@inlined
def has_tagalong(world: World, index: int) -> bool:
    return world.players.kinds[world.seats[index].player] == TAGALONG_RULE


@inlined
def forget_reports(world: World) -> None:
    """Starting points are no reports."""
    draw_wiring(world)
    for place in range(len(world.ties)):
        each = world.ties[place]
        each.offers = each.lapses = each.will_offer = each.offered = each.reached = 0
    for index in few(world.rules.agents):
        world.searchers[index].size = 0
        forget_model(world.searchers[index])


@compiled
def pass_reports(world: World) -> None:
    """Part 3: a report reaches each neighbour with an offer, unless a swap or the network fails."""
    rules = world.rules
    for index in few(rules.agents):
        reached = 0
        for row in few(rules.rows):
            other = neighbour(world, index, row)
            if other != NO_SEAT:
                mine, is_returned = tie(world, index, other), tie(world, other, index).will_offer
                is_open = rules.can_tell[index * rules.agents + other]
                mine.reached = mine.will_offer & is_open & (is_returned | (rules.swaps == 0))
                mine.offered, mine.offers = mine.will_offer, mine.offers + mine.will_offer
                mine.lapses = (mine.lapses + 1) * (1 - mine.will_offer)
                reached |= mine.reached
        world.seats[index].keeps = 1 - reached
    for index in few(rules.agents):
        _take_in_reports(world, index)


@inlined
def _take_in_reports(world: World, index: int) -> None:
    """A count above the believed one tells of visits that nobody reported. Half are imagined."""
    searcher, is_tagalong = world.searchers[index], has_tagalong(world, index)
    first = searcher.size
    for other in few(world.rules.agents):
        if other == index or tie(world, other, index).reached:
            seat = world.seats[other]
            believed = believed_count(world, searcher, seat.point)
            report = add_report(searcher, seat.point, seat.base, believed)
            if seat.count > believed:
                imagined = (seat.count - believed + 1) // 2
                add_believed_visits(world, searcher, report, imagined, is_tagalong)
            if not is_tagalong:
                learn(world, searcher, report)
    for later in few(searcher.size - first):
        add_believed_visits(world, searcher, first + later, 1, is_tagalong)


@inlined
def _crowding(world: World, seat: Seat) -> float:
    return seat.count / (seat.count + world.rules.intensity_visits)


@inlined
def neighbours_row(world: World, index: int, row: int) -> tuple[float, ...]:
    """In the order of `AllianceColumn`. A row past the last neighbour is all zeros."""
    other = neighbour(world, index, row)
    is_there, other = other != NO_SEAT, max(other, 0)
    own, its, steps = world.seats[index], world.seats[other], max(world.step, 1)
    mine, theirs = tie(world, index, other), tie(world, other, index)
    heard, has_begun = is_there * theirs.reached, is_there * (world.step > 0)
    return (
        _single(is_there),
        _single(heard),
        _single(is_there * theirs.offered),
        _single(is_there * mine.offered),
        _single(is_there * theirs.offers / steps),
        _single(is_there * mine.offers / steps),
        _single(heard * its.reward),
        _single(heard * _crowding(world, its)),
        _single(heard * distance(own.point, its.point) / world.rules.n),
        _single(is_there * world.step / world.rules.steps),
        _single(has_begun * own.reward),
        _single(has_begun * _crowding(world, own)),
    )


@inlined
def observe_neighbours(world: World, index: int, out: Any, row: int, column: int) -> None:
    for line in few(world.rules.rows):
        for place, value in enumerate(neighbours_row(world, index, line)):
            out[row, column, line, place] = value
