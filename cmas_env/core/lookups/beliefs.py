"""The counts that a searcher believes in, from the list of its reports."""

from ..machine.bits import lowest_bit, opaque, popcount, shift_right
from ..machine.jit import inlined
from ..machine.lanes import load_lanes, spread, store_lanes
from ..machine.loops import few
from ..machine.scans import LONG_RUN, near_tags
from ..state.lookups import Searcher
from ..state.world import World

# Imagined visits can lift a believed count above all true ones, though never nearly so far.
BELIEVED_A_VISIT = 8


@inlined
def believed_gain(world: World, count: int) -> float:
    return world.rules.gain[min(count, len(world.rules.gain) - 1)]


@inlined
def _runs(searcher: Searcher) -> int:
    return (searcher.size + LONG_RUN - 1) >> 6


@inlined
def _tag(point: int) -> int:
    """Two points can only come nearer by it."""
    return point ^ point >> 16


@inlined
def _near(searcher: Searcher, run: int, point: int, reach: int) -> int:
    """The reports of a run that may lie within reach. Up to n = 16, they all do."""
    listed = shift_right(-1, max((run + 1) * LONG_RUN - searcher.size, 0))
    return near_tags(searcher.tags, run * LONG_RUN, _tag(point), reach) & listed


@inlined
def _if_within(world: World, differing: int, reach: int, number: int) -> int:
    """The number, or 0 for a report that only its tag made near."""
    return number * (popcount(differing) <= reach) if world.rules.n > 16 else number


@inlined
def believed_count(world: World, searcher: Searcher, point: int) -> int:
    count, radius = 0, world.rules.radius
    for run in few(_runs(searcher)):
        near = _near(searcher, run, point, radius)
        while near:
            report, near = run * LONG_RUN + lowest_bit(near), near & near - 1
            differing = searcher.points[report] ^ point
            count += _if_within(world, differing, radius, searcher.weights[report])
    return count


@inlined
def add_report(searcher: Searcher, point: int, base: float, believed: int) -> int:
    """Its place. So far it stands for no visit."""
    report = searcher.size
    searcher.points[report], searcher.bases[report] = point, base
    searcher.weights[report], searcher.counts[report] = 0, believed
    searcher.tags[report] = _tag(point)
    searcher.size += 1
    return report


@inlined
def add_believed_visits(
    world: World, searcher: Searcher, report: int, visits: int, keeps_counts: bool
) -> None:
    searcher.weights[report] += visits
    point, radius = searcher.points[report], world.rules.radius
    for run in few(_runs(searcher) if keeps_counts else 0):
        near = _near(searcher, run, point, radius)
        while near:
            other, near = run * LONG_RUN + lowest_bit(near), near & near - 1
            differing = searcher.points[other] ^ point
            searcher.counts[other] += _if_within(world, differing, radius, visits)


@inlined
def tally_beliefs(world: World, searcher: Searcher, centre: int) -> tuple[int, int]:
    """The count at the centre, and what its neighbours' counts have over `survey.believed`.

    A visit at the edge of the radius counts for just the bits in which it differs.
    """
    n, radius, masks = world.rules.n, world.rules.radius, world.lookups.byte_masks
    here = always = 0
    first = second = third = fourth = spread(0)
    for run in few(_runs(searcher)):
        near = _near(searcher, run, centre, radius + 1)
        while near:
            report, near = run * LONG_RUN + lowest_bit(near), near & near - 1
            differing = searcher.points[report] ^ centre
            weight = _if_within(world, differing, radius + 1, searcher.weights[report])
            beyond = popcount(differing) - radius
            inside = opaque(beyond >> 63)  # a mask, of which LLVM would make a branch
            always += weight & inside
            here += weight & opaque(beyond - 1 >> 63)
            weights = spread((weight & ~inside) * 0x100000001)
            first = first + (load_lanes(masks, 8 * (differing & 255)) & weights)
            second = second + (load_lanes(masks, 8 * (differing >> 8 & 255)) & weights)
            if n > 16:
                third = third + (load_lanes(masks, 8 * (differing >> 16 & 255)) & weights)
                fourth = fourth + (load_lanes(masks, 8 * (differing >> 24)) & weights)
    store_lanes(world.survey.believed, 0, first)
    store_lanes(world.survey.believed, 8, second)
    if n > 16:
        store_lanes(world.survey.believed, 16, third)
        store_lanes(world.survey.believed, 24, fourth)
    return here, always
