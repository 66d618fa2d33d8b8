"""The rules of the classic task, and its structs."""

from typing import Any

from ...core.lookups.base_fitness import base
from ...core.lookups.counts import count
from ...core.lookups.random import random_below, random_point, start_draws
from ...core.machine.bits import either, flipped, with_bit, write_bits
from ...core.machine.jit import inlined
from ...core.machine.loops import few
from ...core.machine.structs import Byte, Float32, Int32, Int64, Span, Struct
from ...core.rules.ground import fitness, neighbour, own_count
from ...core.state import NO_SEAT, OUTSIDE, Seat, World
from .game import ClassicColumn

LOCAL_SEARCH, LONG_JUMP, COPY_BEST = range(1, 4)  # how a player decides
_BITS = int(ClassicColumn.BITS)


class PackedFirm(Struct):
    """What a seat holds and has tried."""

    trial: Int64
    trial_fitness: Float32  # as it was met
    held_fitness: Float32  # these three are those now of the point that the seat holds
    held_base: Float32
    held_count: Int32
    insists: Byte


class ClassicWorld(World):
    firms: Span[PackedFirm]  # by seat


@inlined
def take_trial(world: ClassicWorld, index: int, actions: Any, row: int, column: int) -> None:
    firm, n, trial = world.firms[index], world.rules.n, 0
    for bit in range(n):
        trial = with_bit(trial, bit, actions[row, column, bit] != 0)
    firm.trial, firm.insists = trial, actions[row, column, n]


@inlined
def choose_trials(world: ClassicWorld) -> None:
    """An outside seat's trial has come from Python already. No built-in player insists."""
    for index in few(world.rules.agents):
        seat, firm = world.seats[index], world.firms[index]
        kind = world.players.kinds[seat.player]
        if kind != OUTSIDE:
            start_draws(seat, world.step)
            firm.insists = False
            if kind == LONG_JUMP:
                firm.trial = random_point(seat, world.rules.n)
            else:
                firm.trial = flipped(seat.point, random_below(seat, world.rules.n))
            if kind == COPY_BEST:
                firm.trial = _fittest_point(world, index, firm.trial)


@inlined
def _fittest_point(world: ClassicWorld, index: int, otherwise: int) -> int:
    """The fittest point that the seat hears of, if it beats its own. The first wins a tie."""
    point, highest = otherwise, world.firms[index].held_fitness
    for row in few(world.rules.rows):
        other = neighbour(world, index, row)
        if other == NO_SEAT:
            break
        its_fitness = world.firms[other].held_fitness
        point = either(its_fitness > highest, world.seats[other].point, point)
        highest = max(highest, its_fitness)
    return point


@inlined
def trial_move(world: ClassicWorld, seat: Seat, index: int) -> None:
    firm = world.firms[index]
    its_base, its_count = base(world, firm.trial), 0
    # On still ground a count changes no fitness, so only a point that will be visited needs one.
    if not world.rules.is_still or its_base > firm.held_fitness or firm.insists != 0:
        its_count = count(world, firm.trial)
    firm.trial_fitness = fitness(world, its_base, its_count)
    seat.start, seat.evaluations, seat.keeps = seat.point, 1, False
    seat.found = firm.trial_fitness > firm.held_fitness or firm.insists != 0
    if seat.found:
        seat.point, seat.base, seat.count = firm.trial, its_base, its_count
    else:
        seat.base, seat.count = firm.held_base, firm.held_count
    seat.fitness = fitness(world, seat.base, seat.count)


@inlined
def look_at_held_points(world: ClassicWorld) -> None:
    """Note each held point's fitness now, after the step's visits and any shock."""
    for index in few(world.rules.agents):
        seat, firm = world.seats[index], world.firms[index]
        firm.held_base = base(world, seat.point) if world.rules.shock_every else seat.base
        firm.held_count = own_count(world, seat)
        firm.held_fitness = fitness(world, firm.held_base, firm.held_count)


@inlined
def _write_row(
    world: ClassicWorld, out: Any, is_there: bool, point: int, its_fitness: float
) -> None:
    """In the order of `ClassicColumn`."""
    out[0], out[1], out[2] = (
        is_there,
        is_there * its_fitness,
        is_there * world.step / world.rules.steps,
    )
    write_bits(is_there * point, world.rules.n, out, _BITS)


@inlined
def observe_points(world: ClassicWorld, index: int, out: Any, row: int, column: int) -> None:
    firm, rows = world.firms[index], out[row, column]
    _write_row(world, rows[0], True, world.seats[index].point, firm.held_fitness)
    _write_row(world, rows[1], world.step > 0, firm.trial, firm.trial_fitness)
    for line in few(world.rules.rows):
        other = neighbour(world, index, line)
        point, its_fitness = (
            world.seats[max(other, 0)].point,
            world.firms[max(other, 0)].held_fitness,
        )
        _write_row(world, rows[2 + line], other != NO_SEAT, point, its_fitness)
