"""Counting visits in a space too large for a counter at each point.

The log of visits is also stored sideways, in blocks of 256: plane i of a block holds bit i of each
of them. Adding up the planes in which they differ from a point, with one bit of the sums in each
of a few more planes, gives 256 Hamming distances at once. Long points are folded to fewer
planes, which still rule out nearly every distant visit.
"""

from ..machine.bits import lowest_bit, opaque, popcount, shift_right
from ..machine.jit import compiled, inlined
from ..machine.lanes import LANES, Lanes, count_bits, load_lanes, nonzero_lanes, spread, store_lanes
from ..machine.loops import few
from ..machine.scans import bit_of_eight
from ..state import Tally, World

BLOCK = 64 * LANES
PLANE = BLOCK // 8  # its bytes
STRETCH = 64 // LANES  # the blocks whose words one mask can stand for
TALLIED_AT_ONCE = 24  # bits
_FEW_VISITS = 32  # up to here, comparing one by one beats comparing a block


@inlined
def _fold(world: World, point: int) -> int:
    """Lay a long point's further bits over its first, which never lengthens a distance."""
    folded = point
    for layer in few((world.rules.n - 1) // world.lookups.planes):
        folded ^= shift_right(point, (layer + 1) * world.lookups.planes)
    return folded


@inlined
def _logged_before(world: World, step: int) -> int:
    return step * world.rules.agents if world.rules.waiting_visits else world.logged_before[step]


@inlined
def append(world: World, point: int) -> None:
    world.visits[world.logged] = point
    world.logged += 1


@inlined
def end_step(world: World) -> None:
    """Store the step's visits sideways too."""
    lookups = world.lookups
    if not world.rules.waiting_visits:
        world.logged_before[world.step + 1] = world.logged
    for byte in range(_logged_before(world, world.step) >> 3, world.logged + 7 >> 3):
        for index in range(8):
            world.folded[index] = _fold(world, world.visits[8 * byte + index])
        at = (byte & -PLANE) * lookups.planes + (byte & PLANE - 1)
        for bit in range(lookups.planes):
            world.log[at + PLANE * bit] = bit_of_eight(world.folded, 0, bit)


@inlined
def _add(first: Lanes, second: Lanes, third: Lanes) -> tuple[Lanes, Lanes]:
    """The sum and the carry of three planes."""
    odd = first ^ second
    return odd ^ third, (first & second) | (odd & third)


@inlined
def _before(world: World, block: int, visit: int) -> Lanes:
    """The visits of a block that came before `visit`."""
    return load_lanes(world.lookups.first_bits, LANES * min(max(visit - block * BLOCK, 0), BLOCK))


@inlined
def _near(world: World, block: int, point: int, reach: int, first: int) -> Lanes:
    """The block's visits from `first` on whose planes lie within `reach` of `point`."""
    lookups, everything = world.lookups, spread(-1)
    start = 127 - reach  # so that the seven-bit sums overflow just beyond reach
    ones, twos, fours = spread(-(start & 1)), spread(-(start >> 1 & 1)), spread(-(start >> 2 & 1))
    eights, sixteens = spread(-(start >> 3 & 1)), spread(-(start >> 4 & 1))
    thirty_twos, sixty_fours = spread(-(start >> 5 & 1)), spread(-(start >> 6 & 1))
    far = _before(world, block, world.logged) ^ everything
    if first:
        far = far | _before(world, block, first)
    at = block * lookups.planes * PLANE
    for _ in few(lookups.planes >> 2):
        masks = 4 * (point & 15)
        one = load_lanes(world.log, at) ^ spread(lookups.bit_masks[masks])
        two = load_lanes(world.log, at + PLANE) ^ spread(lookups.bit_masks[masks + 1])
        three = load_lanes(world.log, at + 2 * PLANE) ^ spread(lookups.bit_masks[masks + 2])
        four = load_lanes(world.log, at + 3 * PLANE) ^ spread(lookups.bit_masks[masks + 3])
        ones, early = _add(one, two, ones)
        ones, late = _add(three, four, ones)
        twos, carry = _add(early, late, twos)
        if reach >= 4:  # otherwise the higher planes are all ones, and only pass the carry on
            fours, carry = fours ^ carry, fours & carry
        if reach >= 8:
            eights, carry = eights ^ carry, eights & carry
            sixteens, carry = sixteens ^ carry, sixteens & carry
            thirty_twos, carry = thirty_twos ^ carry, thirty_twos & carry
            sixty_fours, carry = sixty_fours ^ carry, sixty_fours & carry
        far = far | carry
        point, at = shift_right(point, 4), at + 4 * PLANE
    return far ^ everything


@inlined
def _blocks(world: World) -> int:
    return world.logged + BLOCK - 1 >> 8


@inlined
def _list_word(world: World, first: int, visits: int, size: int) -> int:
    """Append a mask's visits, four at a time: a few spare writes cost less than a wrong guess."""
    end = size + popcount(visits)
    while size < end:
        for _ in range(4):
            world.survey.near[size] = world.visits[first + (lowest_bit(visits) & 63)]
            size, visits = size + 1, visits & visits - 1
    return end


@inlined
def list_near(world: World, centre: int, reach: int, first: int) -> None:
    """List the visits from `first` on that may lie within `reach` of the centre."""
    words, start, size = world.survey.near_words, first >> 8, 0
    folded = _fold(world, centre)
    while start < _blocks(world):
        occupied = 0
        for index in range(min(STRETCH, _blocks(world) - start)):
            near = _near(world, start + index, folded, reach, first)
            store_lanes(words, LANES * index, near)
            occupied |= nonzero_lanes(near) << LANES * index
        while occupied:
            word = lowest_bit(occupied)
            size = _list_word(world, start * BLOCK + 64 * word, words[word], size)
            occupied &= occupied - 1
        start += STRETCH
    world.survey.near_size = size


@inlined
def _count_listed(world: World, point: int) -> int:
    count = 0
    for index in few(world.survey.near_size):
        count += popcount(world.survey.near[index] ^ point) <= world.rules.radius
    return count


@inlined
def tally_neighbours(world: World, centre: int, tally: Tally) -> None:
    """Count the listed visits for all the centre's neighbours.

    A flip takes the centre one bit nearer to a visit that differs there, and one bit farther from
    any other. So a visit at the edge of the radius counts for just the bits in which it differs.
    """
    radius, byte_bits = world.rules.radius, world.lookups.byte_bits
    for group in range((world.rules.n + TALLIED_AT_ONCE - 1) // TALLIED_AT_ONCE):
        first, always = group * TALLIED_AT_ONCE, 0
        low = middle = high = spread(0)
        for index in few(world.survey.near_size):
            differing = world.survey.near[index] ^ centre
            beyond = popcount(differing) - radius
            always += beyond < 0
            at_the_edge = opaque(-(beyond >> 1 == 0))  # or LLVM makes a branch of it
            differing = shift_right(differing, first) & at_the_edge
            low = low + load_lanes(byte_bits, 8 * (differing & 255))
            middle = middle + load_lanes(byte_bits, 8 * (differing >> 8 & 255))
            high = high + load_lanes(byte_bits, 8 * (differing >> 16 & 255))
        store_lanes(tally.by_bit, first, low)
        store_lanes(tally.by_bit, first + 8, middle)
        store_lanes(tally.by_bit, first + 16, high)
        tally.always = always


@inlined
def count_since(world: World, point: int, step: int) -> int:
    """The visits within the radius of `point`, from `step` on."""
    first, end = _logged_before(world, step), world.logged
    if end - first > _FEW_VISITS:
        return _count_in_blocks(world, point, first)
    count = 0
    for _ in few(end - first >> 3):
        for visit in range(8):
            count += popcount(world.visits[first + visit] ^ point) <= world.rules.radius
        first += 8
    for visit in few(end - first):
        count += popcount(world.visits[first + visit] ^ point) <= world.rules.radius
    return count


@compiled
def _count_in_blocks(world: World, point: int, first: int) -> int:
    if world.lookups.planes < world.rules.n:
        list_near(world, point, world.rules.radius, first)
        return _count_listed(world, point)
    count = 0
    for block in range(first >> 8, _blocks(world)):
        count += count_bits(_near(world, block, point, world.rules.radius, first))
    return count
