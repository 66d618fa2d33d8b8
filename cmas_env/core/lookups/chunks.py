"""Sums of contributions where adjacent bits interact. A chunk is several bits' summed table."""

from ..machine.bits import shift_right
from ..machine.jit import inlined
from ..machine.loops import few
from ..state import World
from .random import contribution


@inlined
def _slot(world: World, point: int, chunk: int) -> int:
    terrain = world.lookups.terrain
    first = chunk * terrain.width
    turned = shift_right(point, first) | point << (world.rules.n - first & 63)
    return chunk << terrain.window | turned & (1 << terrain.window) - 1


@inlined
def _look_up(world: World, slot: int) -> int:
    if world.lookups.terrain.has_tables:
        return world.landscape.tables[slot]
    return contribution(world.landscape.key, slot)


@inlined
def sum_of_chunks(world: World, point: int) -> int:
    terrain = world.lookups.terrain
    windows = 1 << terrain.window
    doubled = point | point << (world.rules.n & 63)  # the windows that wrap round lie flat in it
    total = first = 0
    for _ in few(terrain.plain_chunks):
        total += _look_up(world, first + (doubled & windows - 1))
        doubled, first = shift_right(doubled, terrain.width), first + windows
    for later in few(terrain.chunks - terrain.plain_chunks):
        total += _look_up(world, _slot(world, point, terrain.plain_chunks + later))
    return total


@inlined
def _add_to_table(world: World, bit: int, first: int, shift: int) -> None:
    """Widen the table that starts at `first` by one bit, and add that bit's contributions."""
    tables, patterns = world.landscape.tables, 2 << world.lookups.terrain.k
    half = patterns << shift >> 1
    for window in range(half):
        tables[first + half + window] = tables[first + window]
    for pattern in range(patterns):
        added = (
            contribution(world.landscape.key, bit * patterns + pattern)
            if bit < world.rules.n
            else 0
        )
        for low in range(1 << shift):
            tables[first + (pattern << shift) + low] += added


@inlined
def draw_chunks(world: World) -> None:
    terrain, landscape = world.lookups.terrain, world.landscape
    for chunk in range(terrain.chunks if terrain.has_tables else 0):
        first = chunk << terrain.window
        for window in range(1 << terrain.k):
            landscape.tables[first + window] = 0
        for shift in range(terrain.width):
            _add_to_table(world, chunk * terrain.width + shift, first, shift)


@inlined
def _places(world: World, chunk: int) -> int:
    """How many bits of its window a chunk depends on. The last chunk may be short."""
    terrain = world.lookups.terrain
    return min(terrain.width, world.rules.n - chunk * terrain.width) + terrain.k


@inlined
def _bit_at(world: World, chunk: int, place: int) -> int:
    bit = chunk * world.lookups.terrain.width + place
    return bit - world.rules.n if bit >= world.rules.n else bit


@inlined
def survey_chunks(world: World, centre: int) -> None:
    """A flip changes only the chunks whose window holds its bit."""
    survey, total = world.survey, 0
    for bit in range(world.rules.n):
        survey.changes[bit] = 0
    for chunk in range(world.lookups.terrain.chunks):
        slot = _slot(world, centre, chunk)
        here = _look_up(world, slot)
        total += here
        for place in few(_places(world, chunk)):
            there = _look_up(world, slot ^ 1 << place)
            survey.changes[_bit_at(world, chunk, place)] += there - here
    survey.total = total


@inlined
def add_chunks_pairs(world: World, centre: int, row: int) -> None:
    """Bits over k apart do not interact."""
    second_changes, k = world.survey.second_changes, world.lookups.terrain.k
    for chunk in range(world.lookups.terrain.chunks):
        slot, places = _slot(world, centre, chunk), _places(world, chunk)
        for place in range(places):
            bit, flipped = _bit_at(world, chunk, place), slot ^ 1 << place
            alone = _look_up(world, flipped) - _look_up(world, slot)
            for skipped in few(k):
                further = place + skipped + 1
                if further < places:
                    other, flip = _bit_at(world, chunk, further), 1 << further
                    extra = _look_up(world, flipped ^ flip) - _look_up(world, slot ^ flip) - alone
                    second_changes[bit * row + other] += extra
                    second_changes[other * row + bit] += extra
