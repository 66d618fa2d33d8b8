"""Counting visits in a space too large for a counter at each point.

The log is stored sideways, in blocks of 256 visits: plane i of a block holds bit i of each of
them. Adding up the planes in which they differ from a point, with one bit of the sums in each of
a few more planes, gives 256 Hamming distances at once.
"""

from .bits import keep_loop_plain, popcount, shift_right
from .jit import compiled, inlined
from .lanes import LANES, Lanes, any_bit, count_bits, lane, load_lanes, spread
from .state import World

BLOCK = 64 * LANES
_FEW_VISITS = 24  # up to here, comparing one by one beats comparing a block


@inlined
def _word_of(world: World, visit: int) -> int:
    return (visit >> 8) * world.game.planes * LANES + (visit >> 6 & LANES - 1)


@inlined
def append(world: World, seat_index: int, point: int) -> None:
    world.latest[seat_index] = point
    visit = world.step * world.game.agents + seat_index
    at, place = _word_of(world, visit), visit & 63
    for bit in range(0, world.game.planes, 4):
        keep_loop_plain()
        world.log[at + LANES * bit] |= (point >> bit & 1) << place
        world.log[at + LANES * (bit + 1)] |= (point >> bit + 1 & 1) << place
        world.log[at + LANES * (bit + 2)] |= (point >> bit + 2 & 1) << place
        world.log[at + LANES * (bit + 3)] |= (point >> bit + 3 & 1) << place


@inlined
def _add(first: Lanes, second: Lanes, third: Lanes) -> tuple[Lanes, Lanes]:
    """The sum and the carry of three planes."""
    odd = first ^ second
    return odd ^ third, (first & second) | (odd & third)


@inlined
def _before(world: World, block: int, visit: int) -> Lanes:
    """The visits of a block that came before `visit`."""
    return load_lanes(world.game.first_bits, LANES * min(visit - block * BLOCK, BLOCK))


@inlined
def _compare(world: World, block: int, point: int, reach: int) -> tuple[Lanes, Lanes, Lanes]:
    """The block's visits that lie within `reach`, `reach` − 2 and `reach` − 4 of `point`."""
    game, everything = world.game, spread(-1)
    start = 127 - reach  # so that the seven-bit sums overflow just beyond reach
    ones, twos, fours = spread(-(start & 1)), spread(-(start >> 1 & 1)), spread(-(start >> 2 & 1))
    eights, sixteens = spread(-(start >> 3 & 1)), spread(-(start >> 4 & 1))
    thirty_twos, sixty_fours = spread(-(start >> 5 & 1)), spread(-(start >> 6 & 1))
    far = _before(world, block, world.step * game.agents) ^ everything
    at = block * game.planes * LANES
    for _ in range(game.planes >> 2):
        keep_loop_plain()
        masks = 4 * (point & 15)
        first = load_lanes(world.log, at) ^ spread(game.bit_masks[masks])
        second = load_lanes(world.log, at + LANES) ^ spread(game.bit_masks[masks + 1])
        third = load_lanes(world.log, at + 2 * LANES) ^ spread(game.bit_masks[masks + 2])
        fourth = load_lanes(world.log, at + 3 * LANES) ^ spread(game.bit_masks[masks + 3])
        ones, early = _add(first, second, ones)
        ones, late = _add(third, fourth, ones)
        twos, carry = _add(early, late, twos)
        fours, carry = fours ^ carry, fours & carry
        if game.is_wide:  # otherwise the high planes are all ones, and only pass the carry on
            eights, carry = eights ^ carry, eights & carry
            sixteens, carry = sixteens ^ carry, sixteens & carry
            thirty_twos, carry = thirty_twos ^ carry, thirty_twos & carry
            sixty_fours, carry = sixty_fours ^ carry, sixty_fours & carry
        far = far | carry
        point, at = shift_right(point, 4), at + 4 * LANES
    near = far ^ everything
    last_four = fours & eights & sixteens & thirty_twos & sixty_fours if game.is_wide else fours
    return near, near & ((last_four & twos) ^ everything), near & (last_four ^ everything)


@inlined
def count_since(world: World, point: int, step: int) -> int:
    """The visits within the radius of `point`, from `step` on."""
    if step < world.step - 1 or world.game.agents > _FEW_VISITS:
        return _count_in_blocks(world, point, step)
    count = 0
    for index in range(world.game.agents):
        keep_loop_plain()
        count += popcount(world.latest[index] ^ point) <= world.game.radius
    return count


@compiled
def _count_in_blocks(world: World, point: int, step: int) -> int:
    first, end = step * world.game.agents, world.step * world.game.agents
    earlier = _before(world, first >> 8, first)
    count = 0
    for block in range(first >> 8, end + BLOCK - 1 >> 8):
        near = _compare(world, block, point, world.game.radius)[0]
        count += count_bits(near ^ (near & earlier))
        earlier = spread(0)
    return count


@compiled
def survey_visits(world: World, centre: int, flips: int) -> None:
    """Prepare `count_at_flip` (flips = 1) or `count_at_flips` (2), in one pass over the log.

    A flip takes the centre one bit nearer to a visit that differs there, and one bit farther from
    any other. So a visit's distance from the centre says how many flips must go its way.
    """
    survey = world.survey
    always = size = 0
    for block in range(world.step * world.game.agents + BLOCK - 1 >> 8):
        near, nearer, nearest = _compare(world, block, centre, world.game.radius + flips)
        if not any_bit(near):
            continue
        if flips == 1:
            near, nearer, nearest = near, near, nearer
        always += count_bits(nearest)
        need_one, need_two = nearer ^ nearest, near ^ nearer
        for index in range(LANES):
            word = survey.near[size]
            word.at = block * world.game.planes * LANES + index
            word.need_one_flip, word.need_two_flips = lane(need_one, index), lane(need_two, index)
            size += (word.need_one_flip | word.need_two_flips) != 0
    survey.always, survey.near_size = always, size


@inlined
def _differing(world: World, at: int, centre: int, bit: int) -> int:
    return world.log[at + LANES * bit] ^ -(centre >> bit & 1)


@inlined
def count_at_flip(world: World, centre: int, bit: int) -> int:
    count = world.survey.always
    for index in range(world.survey.near_size):
        keep_loop_plain()
        word = world.survey.near[index]
        count += popcount(word.need_one_flip & _differing(world, word.at, centre, bit))
    return count


@inlined
def count_at_flips(world: World, centre: int, bit: int, other_bit: int) -> int:
    count = world.survey.always
    for index in range(world.survey.near_size):
        keep_loop_plain()
        word = world.survey.near[index]
        one = _differing(world, word.at, centre, bit)
        other = _differing(world, word.at, centre, other_bit)
        count += popcount(word.need_one_flip & (one | other) | word.need_two_flips & one & other)
    return count
