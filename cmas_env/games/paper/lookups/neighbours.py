"""Searching fast: a whole neighbourhood at once, and bounds that skip hopeless points."""

from ....core.lookups.base_fitness import (
    CEILING,
    base,
    second_neighbour_bound,
    survey_flips,
    survey_pairs,
)
from ....core.lookups.counters import counter
from ....core.lookups.counts import survey_visits, tally_counts
from ....core.machine.bits import either, lowest_bit
from ....core.machine.jit import inlined
from ....core.machine.loops import few
from ....core.state import Tally
from ..state import Memory, PaperSeat, PaperWorld
from .jumps import draw_jump


@inlined
def is_first_to_exploit(world: PaperWorld, memory: Memory) -> bool:
    """All who exploit a memory in one step see the same neighbours, so only the first looks."""
    is_first, memory.surveyed_at = memory.surveyed_at != world.step, world.step
    return is_first


@inlined
def look_around(world: PaperWorld, centre: int, around: Tally) -> None:
    """Prepare `neighbour_base` and `neighbour_count`."""
    survey_flips(world, centre)
    survey_visits(world, centre, 1)
    tally_counts(world, centre, around)


@inlined
def look_two_flips_around(world: PaperWorld, centre: int, around: Tally) -> None:
    """Also prepare `second_neighbour_base`, and `tally_counts` around any neighbour."""
    survey_flips(world, centre)
    survey_pairs(world, centre)
    survey_visits(world, centre, 2)
    tally_counts(world, centre, around)


JUMPS_AT_ONCE = 10
NO_BRANCH = 64  # the lowest bit of an empty mask


@inlined
def _fitness_bound(world: PaperWorld, base: float) -> float:
    """What no number of visits can lift `base` above."""
    return min(base * world.lookups.peak_gain, CEILING)


@inlined
def _cheap_bound(world: PaperWorld, point: int) -> float:
    """The fitness before its ceiling, or a bound where a count takes a pass over the log."""
    if world.lookups.has_counters:
        return base(world, point) * world.rules.gain[counter(world, point)]
    return base(world, point) * world.lookups.peak_gain


@inlined
def start_jumping(world: PaperWorld) -> None:
    world.survey.drawn = world.survey.contenders = 0


@inlined
def next_contending_jump(world: PaperWorld, seat: PaperSeat, bar: float) -> bool:
    """Go on to the next jump that may beat `bar`, if any. Skipped ones count as evaluations too.

    Jumps are drawn several at a time. A seat's draws restart at each step, so drawing past the
    first success changes nothing, and it spares the processor a branch that it cannot predict.
    """
    survey, attempts = world.survey, world.rules.explore_attempts
    contenders, drawn = survey.contenders, survey.drawn
    while not contenders:
        if drawn >= attempts or bar >= CEILING:
            seat.evaluations = attempts
            return False
        for index in range(JUMPS_AT_ONCE):
            survey.jumps[index] = seat.start ^ draw_jump(world.lookups.jumps, seat)
        for index in range(JUMPS_AT_ONCE):
            contenders |= (_cheap_bound(world, survey.jumps[index]) > bar) << index
        contenders &= (1 << min(attempts - drawn, JUMPS_AT_ONCE)) - 1
        drawn += JUMPS_AT_ONCE
    seat.evaluations = drawn - JUMPS_AT_ONCE + lowest_bit(contenders) + 1
    survey.contenders, survey.drawn = contenders & contenders - 1, drawn
    return True


@inlined
def current_jump(world: PaperWorld, seat: PaperSeat) -> int:
    """The point at which `next_contending_jump` stopped."""
    return world.survey.jumps[seat.evaluations - 1 + JUMPS_AT_ONCE - world.survey.drawn]


@inlined
def first_branch(world: PaperWorld) -> int:
    """The neighbour whose value may be highest, given `first_ply`. It rules out most others."""
    survey, favourite, highest_bound = world.survey, 0, -1.0
    for bit in few(world.rules.n):
        bound = survey.first_ply[bit] + _fitness_bound(world, second_neighbour_bound(world, bit))
        survey.bounds[bit] = bound
        favourite = either(bound > highest_bound, bit, favourite)
        highest_bound = max(highest_bound, bound)
    survey.contenders = -1
    return favourite


@inlined
def next_branch(world: PaperWorld, bit: int, its_value: float, best_before: float) -> int:
    """A neighbour that may still match the best value, now that `bit` is done, or NO_BRANCH."""
    survey = world.survey
    contenders = survey.contenders & ~(1 << bit)
    if its_value > best_before:
        reaching = 0
        for other in range(world.rules.n):
            reaching |= (survey.bounds[other] >= its_value) << other
        contenders &= reaching
    survey.contenders = contenders
    return lowest_bit(contenders)
