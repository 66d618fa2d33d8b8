"""Skipping the jumps and the branches that cannot win, by bounds on their fitness."""

from ..machine.bits import either, lowest_bit
from ..machine.jit import inlined
from ..machine.loops import few
from ..state.world import Seat, World
from .base_fitness import CEILING, base, second_neighbour_bound
from .counters import counter
from .jumps import draw_jump

JUMPS_AT_ONCE = 10
NO_BRANCH = 64  # the lowest bit of an empty mask


@inlined
def _fitness_bound(world: World, base: float) -> float:
    """What no number of visits can lift `base` above."""
    return min(base * world.lookups.peak_gain, CEILING)


@inlined
def _cheap_bound(world: World, point: int) -> float:
    """The fitness before its ceiling, or a bound where a count takes a pass over the log."""
    if world.lookups.has_counters:
        return base(world, point) * world.rules.gain[counter(world, point)]
    return base(world, point) * world.lookups.peak_gain


@inlined
def start_jumping(world: World) -> None:
    world.survey.drawn = world.survey.contenders = 0


@inlined
def next_contending_jump(world: World, seat: Seat, bar: float) -> bool:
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
def current_jump(world: World, seat: Seat) -> int:
    """The point at which `next_contending_jump` stopped."""
    return world.survey.jumps[seat.evaluations - 1 + JUMPS_AT_ONCE - world.survey.drawn]


@inlined
def first_branch(world: World) -> int:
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
def next_branch(world: World, bit: int, its_value: float, best_before: float) -> int:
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
