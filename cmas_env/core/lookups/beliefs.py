"""The counts that a searcher believes in, from the list of its reports."""

from ..machine.bits import lowest_bit, opaque, popcount
from ..machine.jit import inlined
from ..machine.lanes import load_lanes, spread, store_lanes
from ..machine.loops import few
from ..machine.scans import RUN, near_words
from ..state.lookups import Searcher
from ..state.world import World

# Imagined visits can lift a believed count above all true ones, though never nearly so far.
BELIEVED_A_VISIT = 8


@inlined
def believed_gain(world: World, count: int) -> float:
    return world.rules.gain[min(count, len(world.rules.gain) - 1)]


@inlined
def _runs(searcher: Searcher) -> int:
    return (searcher.size + RUN - 1) >> 5


@inlined
def _near(searcher: Searcher, run: int, point: int, reach: int) -> int:
    listed = (1 << min(searcher.size - run * RUN, RUN)) - 1
    return near_words(searcher.points, run * RUN, point, reach) & listed


@inlined
def believed_count(world: World, searcher: Searcher, point: int) -> int:
    count = 0
    for run in few(_runs(searcher)):
        near = _near(searcher, run, point, world.rules.radius)
        while near:
            count += searcher.weights[run * RUN + lowest_bit(near)]
            near &= near - 1
    return count


@inlined
def add_report(searcher: Searcher, point: int, base: float, believed: int) -> int:
    """Its place. So far it stands for no visit."""
    report = searcher.size
    searcher.points[report], searcher.bases[report] = point, base
    searcher.weights[report], searcher.counts[report] = 0, believed
    searcher.size += 1
    return report


@inlined
def add_believed_visits(
    world: World, searcher: Searcher, report: int, visits: int, keeps_counts: bool
) -> None:
    searcher.weights[report] += visits
    for run in few(_runs(searcher) if keeps_counts else 0):
        near = _near(searcher, run, searcher.points[report], world.rules.radius)
        while near:
            searcher.counts[run * RUN + lowest_bit(near)] += visits
            near &= near - 1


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
            report, near = run * RUN + lowest_bit(near), near & near - 1
            differing, weight = searcher.points[report] ^ centre, searcher.weights[report]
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
