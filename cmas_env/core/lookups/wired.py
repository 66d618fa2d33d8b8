"""Sums of contributions under any interactions, and the shocks that draw some of them anew."""

from typing import Any

from ..machine.bits import flipped
from ..machine.jit import compiled, inlined
from ..machine.loops import few
from ..state import World
from .random import READS, SHOCKS, contribution, derive, sampled_bit
from .wiring import bit_read, draw_wiring, find_slots, survey_tables


@inlined
def entry_at(world: World, tables: Any, slot: int) -> int:
    if world.lookups.terrain.has_tables:
        return int(tables[slot])
    return contribution(world.landscape.keys[slot >> world.lookups.widest], slot)


@inlined
def _draw_table(world: World, bit: int, key: int) -> None:
    world.landscape.keys[bit], first = key, bit << world.lookups.widest
    for pattern in few(world.lookups.terrain.has_tables << world.lookups.widest):
        world.landscape.tables[first + pattern] = contribution(key, first + pattern)


@inlined
def draw_wired(world: World) -> None:
    draw_wiring(world)
    for bit in few(world.rules.n):
        _draw_table(world, bit, world.landscape.key)


@inlined
def redraw_some(world: World, number: int, contributions: int) -> None:
    key, taken = derive(derive(world.landscape.key, SHOCKS), number), 0
    for draw in few(contributions):
        bit = sampled_bit(derive(derive(key, READS), draw), taken, world.rules.n)
        taken = flipped(taken, bit)
        _draw_table(world, bit, key)


@inlined
def sum_of_wired(world: World, point: int) -> int:
    total = 0
    find_slots(world, point)
    for bit in range(world.rules.n):
        total += entry_at(world, world.landscape.tables, world.survey.slots[bit])
    return total


@inlined
def survey_wired(world: World, centre: int) -> None:
    survey_tables(world, entry_at, world.landscape.tables, centre)


@compiled
def add_wired_pairs(world: World, centre: int, row: int) -> None:
    """Two flips add more than their sum where one contribution reads both bits."""
    tables, second_changes, widest = (
        world.landscape.tables,
        world.survey.second_changes,
        world.lookups.widest,
    )
    for bit in few(world.rules.n):
        slot = world.survey.slots[bit]
        here = entry_at(world, tables, slot)
        for place in range(widest):
            one = bit_read(world, bit, place)
            alone = entry_at(world, tables, slot ^ one.mask) - here
            for further in range(place):
                other = bit_read(world, bit, further)
                both = entry_at(world, tables, slot ^ one.mask ^ other.mask)
                extra = both - entry_at(world, tables, slot ^ other.mask) - alone
                second_changes[one.index * row + other.index] += extra
                second_changes[other.index * row + one.index] += extra
