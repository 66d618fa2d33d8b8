"""What a searcher believes, worked out fast: counts from its reports, and a scout's model."""

import numpy as np

from ...core.lookups.wiring import bit_read, find_slots, survey_tables
from ...core.machine.bits import lowest_bit, opaque, popcount, shift_right
from ...core.machine.jit import inlined
from ...core.machine.lanes import load_lanes, spread, store_lanes
from ...core.machine.loops import few
from ...core.machine.scans import LONG_RUN, near_tags
from ...core.machine.structs import Span
from .state import AllianceWorld, Searcher


@inlined
def believed_gain(world: AllianceWorld, count: int) -> float:
    return world.rules.gain[min(count, len(world.rules.gain) - 1)]


@inlined
def _runs(searcher: Searcher) -> int:
    return (searcher.size + LONG_RUN - 1) >> 6


@inlined
def _tag(point: int) -> int:
    """Fold a point to 16 bits. Two tags are never farther apart than their points."""
    return point ^ point >> 16


@inlined
def _near(searcher: Searcher, run: int, point: int, reach: int) -> int:
    """The reports of a run that may lie within reach. Up to n = 16, they all do."""
    listed = shift_right(-1, max((run + 1) * LONG_RUN - searcher.size, 0))
    return near_tags(searcher.tags, run * LONG_RUN, _tag(point), reach) & listed


@inlined
def _if_within(world: AllianceWorld, differing: int, reach: int, number: int) -> int:
    """The number, or 0 for a report that only its tag made near."""
    return number * (popcount(differing) <= reach) if world.rules.n > 16 else number


@inlined
def believed_count(world: AllianceWorld, searcher: Searcher, point: int) -> int:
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
    """Returns the report's place. So far the report stands for no visit."""
    report = searcher.size
    searcher.points[report], searcher.bases[report] = point, base
    searcher.weights[report], searcher.counts[report] = 0, believed
    searcher.tags[report] = _tag(point)
    searcher.size += 1
    return report


@inlined
def add_believed_visits(
    world: AllianceWorld, searcher: Searcher, report: int, visits: int, keeps_counts: bool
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
def tally_beliefs(world: AllianceWorld, searcher: Searcher, centre: int) -> tuple[int, int]:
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


ONE = 1 << 20  # a fitness of 1


@inlined
def forget_model(searcher: Searcher) -> None:
    for slot in range(len(searcher.model)):
        searcher.model[slot] = ONE // 2


@inlined
def learn(world: AllianceWorld, searcher: Searcher, report: int) -> None:
    """Add what the model misses at a reported point to each of the entries that the point uses."""
    n, model, slots, total = world.rules.n, searcher.model, world.survey.slots, 0
    find_slots(world, searcher.points[report])
    for contribution in range(n):
        total += model[slots[contribution]]
    miss = int(searcher.bases[report] * ONE) - total // n
    for contribution in range(n):
        model[slots[contribution]] += miss


@inlined
def _entry(world: AllianceWorld, model: Span[int], slot: int) -> int:
    return model[slot]


@inlined
def stand_on(world: AllianceWorld, searcher: Searcher, point: int) -> None:
    """Work out the model's sum at a point, and what each flip would add to it."""
    survey_tables(world, _entry, searcher.model, point)


@inlined
def follow_flip(world: AllianceWorld, searcher: Searcher, bit: int) -> None:
    """`stand_on` for the neighbour. Only the contributions that read the bit have changed."""
    survey, wiring, model = world.survey, world.wiring, searcher.model
    survey.total += survey.changes[bit]
    first = wiring.first_readers[bit]
    for number in few(wiring.first_readers[bit + 1] - first):
        reader = wiring.readers[first + number]
        old = survey.slots[reader.index]
        new = survey.slots[reader.index] = old ^ reader.mask
        added = model[new] - model[old]
        for place in range(world.lookups.widest):
            read = bit_read(world, reader.index, place)
            survey.changes[read.index] += model[new ^ read.mask] - model[old ^ read.mask] - added


@inlined
def raising_flips(world: AllianceWorld, searcher: Searcher, point: int) -> int:
    """The set of bits whose flip raises the promise, which is left in `survey.promise`."""
    survey, raising = world.survey, 0
    here, always = tally_beliefs(world, searcher, point)
    total = survey.total
    promise = survey.promise = np.float32(total) * believed_gain(world, here)  # type: ignore[assignment]
    for bit in range(world.rules.n):
        gain = believed_gain(world, always + survey.believed[bit])
        raising |= (np.float32(total + survey.changes[bit]) * gain > promise) << bit  # type: ignore[assignment]
    return raising
