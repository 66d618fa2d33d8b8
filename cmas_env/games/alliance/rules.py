"""The rules of the alliance game: offers, the searchers' visits, reports, and what a seat sees."""

from typing import Any

import numpy as np

from ...core.lookups.counts import count
from ...core.lookups.random import coin, random_below, random_point, start_draws
from ...core.lookups.wiring import draw_wiring
from ...core.machine.bits import distance, flipped, next_bit_round
from ...core.machine.jit import compiled, inlined
from ...core.machine.loops import few
from ...core.rules.ground import arrive, neighbour
from ...core.rules.networks import PATTERNS, run_network
from ...core.state import NO_SEAT, OUTSIDE, Seat
from .lookups import (
    add_believed_visits,
    add_report,
    believed_count,
    believed_gain,
    follow_flip,
    forget_model,
    learn,
    raising_flips,
    reported_point,
    stand_on,
)
from .state import (
    AFTER_A_POOR_VISIT,
    ALWAYS,
    BY_COIN,
    IN_RETURN,
    IN_THE_FIRST_HALF,
    IN_THE_FIRST_STEP,
    OFFER_NETWORK,
    ONLY_IN_RETURN,
    TAGALONG_RULE,
    UNTIL_A_LAPSE,
    UNTIL_TWO_LAPSES,
    AllianceWorld,
    Dealings,
    Searcher,
)

_single: Any = np.float32


@inlined
def dealings(world: AllianceWorld, index: int, other: int) -> Dealings:
    return world.dealings[index * world.rules.agents + other]


@inlined
def has_tagalong(world: AllianceWorld, index: int) -> bool:
    return world.players.kinds[world.seats[index].player] == TAGALONG_RULE


@inlined
def forget_reports(world: AllianceWorld) -> None:
    """Starting points are no reports."""
    draw_wiring(world)
    for place in range(len(world.dealings)):
        each = world.dealings[place]
        each.offers = each.lapses = each.will_offer = each.offered = each.reached = 0
    for index in few(world.rules.agents):
        world.searchers[index].size = world.searchers[index].spots = 0
        forget_model(world.searchers[index])


@inlined
def _offer(world: AllianceWorld, index: int, place: int, offers: bool) -> None:
    """Places past a seat's last neighbour are ignored."""
    other = neighbour(world, index, place)
    if other != NO_SEAT:
        dealings(world, index, other).will_offer = offers


@inlined
def take_offers(world: AllianceWorld, index: int, actions: Any, row: int, column: int) -> None:
    for place in few(world.rules.rows):
        _offer(world, index, place, actions[row, column, place] != 0)


@inlined
def choose_offers(world: AllianceWorld) -> None:
    """An outside seat's offers have come from Python already."""
    for index in few(world.rules.agents):
        seat = world.seats[index]
        kind, random_word = world.players.kinds[seat.player], start_draws(seat, world.step)
        if kind == OFFER_NETWORK:
            _ask_network(world, index)
        elif kind != OUTSIDE:
            for place in few(world.rules.rows):
                theirs = dealings(world, max(neighbour(world, index, place), 0), index)
                _offer(world, index, place, _by_rule(world, seat, theirs, random_word, place))


@inlined
def _by_rule(
    world: AllianceWorld, seat: Seat, theirs: Dealings, random_word: int, place: int
) -> bool:
    rule = world.players.offers[seat.player]
    if rule == IN_RETURN:
        return theirs.lapses == 0
    if rule == UNTIL_A_LAPSE:
        return theirs.offers == world.step
    if rule == UNTIL_TWO_LAPSES:
        return theirs.lapses < 2
    if rule == ONLY_IN_RETURN:
        return theirs.offered != 0
    if rule == BY_COIN:
        return coin(random_word, place)
    if rule == IN_THE_FIRST_HALF:
        return 2 * world.step < world.rules.steps
    if rule == IN_THE_FIRST_STEP:
        return world.step == 0
    if rule == AFTER_A_POOR_VISIT:  # one below its own mean so far
        return seat.reward * world.step < seat.total
    return rule == ALWAYS


@compiled
def _ask_network(world: AllianceWorld, index: int) -> None:
    """The seat's network rates eight neighbours' rows at a time."""
    values, rows = world.node_values, world.rules.rows
    for first in range(0, rows, PATTERNS):
        inputs, lanes = 0, min(PATTERNS, rows - first)
        for lane in few(lanes):
            inputs = 0
            for value in neighbours_row(world, index, first + lane):
                values[PATTERNS * inputs + lane] = 2.0 * value - 1.0
                inputs += 1
        ratings = run_network(world, world.seats[index].player, inputs)
        for lane in few(lanes):
            _offer(world, index, first + lane, values[ratings + lane] > 0.5)


_REHEARSALS = 8


@inlined
def scouted_move(world: AllianceWorld, seat: Seat, index: int) -> None:
    searcher = world.searchers[index]
    seat.start, seat.evaluations = seat.point, 1
    if has_tagalong(world, index):
        point = _tag_along(world, seat, searcher)
    else:
        point = _scout(world, seat, searcher)
    arrive(world, seat, point, count(world, point))


@inlined
def _scout(world: AllianceWorld, seat: Seat, searcher: Searcher) -> int:
    """The scout learns some old reports again, and climbs its model from here and from anywhere."""
    anywhere = random_point(seat, world.rules.n)
    for _ in few(_REHEARSALS if searcher.size else 0):
        learn(world, searcher, random_below(seat, searcher.size))
    near, its_promise = _climb(world, searcher, seat.point)
    far, other_promise = _climb(world, searcher, anywhere)
    return far if other_promise > its_promise else near


@compiled
def _climb(world: AllianceWorld, searcher: Searcher, point: int) -> tuple[int, float]:
    """Go through the bits, round and round, and keep each flip that raises the promise."""
    stand_on(world, searcher, point)
    bit = world.rules.n - 1
    while True:
        raising = raising_flips(world, searcher, point)
        if not raising:
            return point, world.survey.promise
        bit = next_bit_round(raising, bit)
        point = flipped(point, bit)
        follow_flip(world, searcher, point, bit)


@inlined
def _tag_along(world: AllianceWorld, seat: Seat, searcher: Searcher) -> int:
    """The tagalong tries a flip of the best reported point, unless even that is low."""
    anywhere, bit = random_point(seat, world.rules.n), random_below(seat, world.rules.n)
    best, highest = seat.point, -1.0
    for report in few(searcher.size):
        value = searcher.bases[report] * believed_gain(world, believed_count(searcher, report))
        if value > highest:
            best, highest = reported_point(searcher, report), value
    is_low = searcher.size > 0 and highest < world.rules.threshold
    return anywhere if is_low else flipped(best, bit)


@compiled
def pass_reports(world: AllianceWorld) -> None:
    """Part 3: a report reaches each neighbour with an offer, unless a swap or the network fails."""
    rules = world.rules
    for index in few(rules.agents):
        reached = 0
        for row in few(rules.rows):
            other = neighbour(world, index, row)
            if other != NO_SEAT:
                mine, is_returned = (
                    dealings(world, index, other),
                    dealings(world, other, index).will_offer,
                )
                is_open = rules.can_tell[index * rules.agents + other]
                mine.reached = mine.will_offer & is_open & (is_returned | (rules.swaps == 0))
                mine.offered, mine.offers = mine.will_offer, mine.offers + mine.will_offer
                mine.lapses = (mine.lapses + 1) * (1 - mine.will_offer)
                reached |= mine.reached
        world.seats[index].keeps = 1 - reached
    for index in few(rules.agents):
        _take_in_reports(world, index)


@inlined
def _take_in_reports(world: AllianceWorld, index: int) -> None:
    """A count above the believed one tells of visits that nobody reported. Half are imagined."""
    searcher, is_tagalong = world.searchers[index], has_tagalong(world, index)
    first = searcher.size
    for other in few(world.rules.agents):
        if other == index or dealings(world, other, index).reached:
            seat = world.seats[other]
            report = add_report(world, searcher, seat.point, seat.base)
            believed = believed_count(searcher, report)
            if seat.count > believed:
                imagined = (seat.count - believed + 1) // 2
                add_believed_visits(world, searcher, report, imagined, is_tagalong)
            if not is_tagalong:
                learn(world, searcher, report)
    for later in few(searcher.size - first):
        add_believed_visits(world, searcher, first + later, 1, is_tagalong)


@inlined
def _crowding(world: AllianceWorld, seat: Seat) -> float:
    return seat.count / (seat.count + world.rules.intensity_visits)


@inlined
def neighbours_row(world: AllianceWorld, index: int, row: int) -> tuple[float, ...]:
    """In the order of `AllianceColumn`. A row past the last neighbour is all zeros."""
    other = neighbour(world, index, row)
    is_there, other = other != NO_SEAT, max(other, 0)
    own, its, steps = world.seats[index], world.seats[other], max(world.step, 1)
    mine, theirs = dealings(world, index, other), dealings(world, other, index)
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
def observe_neighbours(world: AllianceWorld, index: int, out: Any, row: int, column: int) -> None:
    for line in few(world.rules.rows):
        for place, value in enumerate(neighbours_row(world, index, line)):
            out[row, column, line, place] = value
