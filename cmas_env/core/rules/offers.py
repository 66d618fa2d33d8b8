"""Part 1 of a step of the alliance game: each seat chooses which of its neighbours to tell."""

from typing import Any

from ..lookups.random import coin, start_draws
from ..machine.jit import compiled, inlined
from ..machine.loops import few
from ..state.game import (
    AFTER_A_POOR_VISIT,
    ALWAYS,
    BY_COIN,
    IN_RETURN,
    IN_THE_FIRST_HALF,
    IN_THE_FIRST_STEP,
    NO_SEAT,
    OFFER_NETWORK,
    ONLY_IN_RETURN,
    OUTSIDE,
    UNTIL_A_LAPSE,
    UNTIL_TWO_LAPSES,
)
from ..state.world import Seat, Tie, World
from .continuous import ACTIONS, run_network
from .network import neighbour
from .reports import neighbours_row, tie


@inlined
def _offer(world: World, index: int, place: int, offers: bool) -> None:
    """Places past a seat's last neighbour are ignored."""
    other = neighbour(world, index, place)
    if other != NO_SEAT:
        tie(world, index, other).will_offer = offers


@inlined
def take_offers(world: World, index: int, actions: Any, row: int, column: int) -> None:
    for place in few(world.rules.rows):
        _offer(world, index, place, actions[row, column, place] != 0)


@inlined
def choose_offers(world: World) -> None:
    """An outside seat's offers have come from Python already."""
    for index in few(world.rules.agents):
        seat = world.seats[index]
        kind, random_word = world.players.kinds[seat.player], start_draws(seat, world.step)
        if kind == OFFER_NETWORK:
            _ask_network(world, index)
        elif kind != OUTSIDE:
            for place in few(world.rules.rows):
                theirs = tie(world, max(neighbour(world, index, place), 0), index)
                _offer(world, index, place, _by_rule(world, seat, theirs, random_word, place))


@inlined
def _by_rule(world: World, seat: Seat, theirs: Tie, random_word: int, place: int) -> bool:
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
def _ask_network(world: World, index: int) -> None:
    """It rates eight neighbours' rows at a time."""
    values, rows = world.node_values, world.rules.rows
    for first in range(0, rows, ACTIONS):
        inputs, lanes = 0, min(ACTIONS, rows - first)
        for lane in few(lanes):
            inputs = 0
            for value in neighbours_row(world, index, first + lane):
                values[ACTIONS * inputs + lane] = 2.0 * value - 1.0
                inputs += 1
        ratings = run_network(world, world.seats[index].player, inputs)
        for lane in few(lanes):
            _offer(world, index, first + lane, values[ratings + lane] > 0.5)
