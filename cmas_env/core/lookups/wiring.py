"""Tables of contributions in which any bit may interact with any other."""

from typing import Any

from ..machine.bits import flipped
from ..machine.jit import compiled, inlined
from ..machine.lanes import load_lanes, spread, store_lanes
from ..machine.loops import few
from ..state import Reads, World
from .random import READS, derive, sampled_bit


@inlined
def _row_size(world: World) -> int:
    return world.rules.n + 7 & -8


@inlined
def _nibbles(world: World) -> int:
    return world.rules.n + 3 >> 2


@inlined
def bit_read(world: World, contribution: int, place: int) -> Reads:
    return world.wiring.bits[contribution * world.lookups.widest + place]


@compiled
def draw_wiring(world: World) -> None:
    """A contribution reads its own bit first. Random ones follow from the landscape's key."""
    n, widest, fixed = world.rules.n, world.lookups.widest, world.lookups.fixed_reads
    for contribution in few(n):
        key, taken = derive(derive(world.landscape.key, READS), contribution), 0
        for place in few(widest):
            if len(fixed):
                bit = fixed[contribution * widest + place]
            else:
                bit = sampled_bit(derive(key, place - 1), taken, n) if place else contribution
                taken = flipped(taken, bit)
            read = bit_read(world, contribution, place)
            read.index, read.mask = max(bit, 0), (bit >= 0) << place
    _list_readers(world)
    _fill_slot_rows(world)


@inlined
def _list_readers(world: World) -> None:
    wiring, n, widest = world.wiring, world.rules.n, world.lookups.widest
    firsts = wiring.first_readers
    for bit in few(n + 1):
        firsts[bit] = 0
    for place in few(n * widest):
        firsts[wiring.bits[place].index] += wiring.bits[place].mask != 0
    for bit in few(n):
        firsts[bit + 1] += firsts[bit]
    for place in few(n * widest):  # each bit's end moves back to its start
        read = wiring.bits[place]
        if read.mask:
            firsts[read.index] -= 1
            reader = wiring.readers[firsts[read.index]]
            reader.index, reader.mask = place // widest, read.mask


@inlined
def _fill_slot_rows(world: World) -> None:
    wiring, rows, size = world.wiring, world.wiring.slot_rows, _row_size(world)
    for place in few(_nibbles(world) * size):
        nibble, contribution = place // size, place % size
        rows[16 * nibble * size + contribution] = (contribution << world.lookups.widest) * (
            nibble == 0
        )
    for bit in few(world.rules.n):
        first, known = 16 * (bit >> 2) * size, size << (bit & 3)
        for eight in few(known >> 3):
            store_lanes(rows, first + known + 8 * eight, load_lanes(rows, first + 8 * eight))
        for place in range(wiring.first_readers[bit], wiring.first_readers[bit + 1]):
            reader = wiring.readers[place]
            for value in few(1 << (bit & 3)):
                rows[first + known + value * size + reader.index] ^= reader.mask


@inlined
def find_slots(world: World, point: int) -> None:
    """Write each contribution's slot at this point to `survey.slots`."""
    rows, size = world.wiring.slot_rows, _row_size(world)
    for eight in range(size >> 3):
        slots = spread(0)
        for nibble in range(_nibbles(world)):
            row = 16 * nibble + (point >> 4 * nibble & 15)
            slots = slots ^ load_lanes(rows, row * size + 8 * eight)
        store_lanes(world.survey.slots, 8 * eight, slots)


@inlined
def survey_tables(world: World, look_up: Any, tables: Any, point: int) -> None:
    """Work out the sum of `look_up(world, tables, slot)` at a point, and what each flip adds."""
    survey, total = world.survey, 0
    find_slots(world, point)
    for bit in range(world.rules.n):
        survey.changes[bit] = 0
    for contribution in few(world.rules.n):
        slot = survey.slots[contribution]
        here = look_up(world, tables, slot)
        total += here
        for place in range(world.lookups.widest):
            read = bit_read(world, contribution, place)
            survey.changes[read.index] += look_up(world, tables, slot ^ read.mask) - here
    survey.total = total
