"""What a searcher believes, worked out fast: counts from its reports, and a scout's model."""

import numpy as np

from ...core.lookups.wiring import bit_read, find_slots, survey_tables
from ...core.machine.bits import either, lowest_bit, opaque, popcount, shift_right
from ...core.machine.jit import inlined
from ...core.machine.lanes import load_lanes, spread, store_lanes
from ...core.machine.loops import few
from ...core.machine.scans import LONG_RUN, near_tags, products_above
from ...core.machine.structs import Span
from ...core.machine.traits import chosen_by
from .state import AllianceWorld, Searcher


@inlined
def believed_gain(world: AllianceWorld, count: int) -> float:
    return world.rules.gain[min(count, len(world.rules.gain) - 1)]


@inlined
def _runs(searcher: Searcher) -> int:
    return (searcher.spots + LONG_RUN - 1) >> 6


@inlined
def _tag(point: int) -> int:
    """Fold a point to 16 bits. Two tags are never farther apart than their points."""
    return point ^ point >> 16


@inlined
def _near(searcher: Searcher, run: int, point: int, reach: int) -> int:
    """The spots of a run that may lie within reach. Up to n = 16, they all do."""
    listed = shift_right(-1, max((run + 1) * LONG_RUN - searcher.spots, 0))
    return near_tags(searcher.tags, 2 * LONG_RUN * run, _tag(point), reach) & listed


@inlined
def _if_within(world: AllianceWorld, differing: int, reach: int, number: int) -> int:
    """The number, or 0 for a spot that only its tag made near."""
    return number * (popcount(differing) <= reach) if world.rules.n > 16 else number


@inlined
def reported_point(searcher: Searcher, report: int) -> int:
    return searcher.points[searcher.spot_of[report]]


@inlined
def believed_count(searcher: Searcher, report: int) -> int:
    """For a tagalong at any time, and for a scout when the report has just been added."""
    return searcher.counts[searcher.spot_of[report]]


@inlined
def add_report(world: AllianceWorld, searcher: Searcher, point: int, base: float) -> int:
    """Returns the report's place. So far the report stands for no visit."""
    count, radius, spot = 0, world.rules.radius, searcher.spots
    searcher.points[spot], searcher.weights[spot] = point, 0
    low = spot + (spot & -LONG_RUN)
    searcher.tags[low], searcher.tags[low + LONG_RUN] = _tag(point), _tag(point) >> 8
    for run in few(_runs(searcher)):
        near = _near(searcher, run, point, radius)
        while near:
            other, near = run * LONG_RUN + lowest_bit(near), near & near - 1
            differing = searcher.points[other] ^ point
            count += _if_within(world, differing, radius, searcher.weights[other])
            spot = either(differing == 0, other, spot)
    report = searcher.size
    searcher.spot_of[report], searcher.bases[report], searcher.counts[spot] = spot, base, count
    searcher.spots += spot == searcher.spots
    searcher.size += 1
    return report


@inlined
def add_believed_visits(
    world: AllianceWorld, searcher: Searcher, report: int, visits: int, keeps_counts: bool
) -> None:
    searcher.weights[searcher.spot_of[report]] += visits
    point, radius = reported_point(searcher, report), world.rules.radius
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
            spot, near = run * LONG_RUN + lowest_bit(near), near & near - 1
            differing = searcher.points[spot] ^ centre
            weight = _if_within(world, differing, radius + 1, searcher.weights[spot])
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
def _adjacent_slot(world: AllianceWorld, point: int, contribution: int) -> int:
    """Where adjacent bits interact, a slot follows from the point without the wiring's tables."""
    widest = world.lookups.widest
    doubled = point | point << world.rules.n
    return contribution << widest | shift_right(doubled, contribution) & (1 << widest) - 1


@inlined
def _wired_slot(world: AllianceWorld, point: int, contribution: int) -> int:
    return world.survey.slots[contribution]


@inlined
def _need_no_slots(world: AllianceWorld, point: int) -> None:
    pass


_find_slots = chosen_by("has_chunks", find_slots, _need_no_slots)
_slot = chosen_by("has_chunks", _wired_slot, _adjacent_slot)


@inlined
def learn(world: AllianceWorld, searcher: Searcher, report: int) -> None:
    """Add what the model misses at a reported point to each of the entries that the point uses."""
    n, model, point, total = world.rules.n, searcher.model, reported_point(searcher, report), 0
    _find_slots(world, point)
    for contribution in range(n):
        total += model[_slot(world, point, contribution)]
    miss = int(searcher.bases[report] * ONE) - total // n
    for contribution in range(n):
        model[_slot(world, point, contribution)] += miss


@inlined
def _entry(world: AllianceWorld, model: Span[int], slot: int) -> int:
    return model[slot]


@inlined
def _stand_on_wired(world: AllianceWorld, searcher: Searcher, point: int) -> None:
    survey_tables(world, _entry, searcher.model, point)


@inlined
def _stand_on_adjacent(world: AllianceWorld, searcher: Searcher, point: int) -> None:
    n, model, total = world.rules.n, searcher.model, 0
    for bit in range(n):
        change = 0
        for place in range(world.lookups.widest):
            slot = _adjacent_slot(world, point, (bit + n - place) % n)
            change += model[slot ^ 1 << place] - model[slot]
        world.survey.changes[bit] = change
        total += model[_adjacent_slot(world, point, bit)]
    world.survey.total = total


@inlined
def _follow_wired(world: AllianceWorld, searcher: Searcher, point: int, bit: int) -> None:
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
def _follow_adjacent(world: AllianceWorld, searcher: Searcher, point: int, bit: int) -> None:
    n, widest, changes, model = (
        world.rules.n,
        world.lookups.widest,
        world.survey.changes,
        searcher.model,
    )
    world.survey.total += changes[bit]
    changes[bit] = -changes[bit]
    for gap in range(1, widest):
        above = below = 0
        for place in range(widest - gap):
            above += _twist(world, model, point, bit + n - place, place, place + gap)
            below += _twist(world, model, point, bit + n - place - gap, place + gap, place)
        changes[(bit + gap) % n] += above
        changes[(bit + n - gap) % n] += below


@inlined
def _twist(
    world: AllianceWorld, model: Span[int], point: int, contribution: int, flipped: int, other: int
) -> int:
    """By how much the flip at one place of a contribution, just made, changed that at another."""
    new = _adjacent_slot(world, point, contribution % world.rules.n)
    old = new ^ 1 << flipped
    return model[new ^ 1 << other] - model[new] - model[old ^ 1 << other] + model[old]


# (world, searcher, point): work out the model's sum at a point, and what each flip would add to it.
stand_on = chosen_by("has_chunks", _stand_on_wired, _stand_on_adjacent)
# (world, searcher, point, bit): the same for a point that differs in that bit from the last.
follow_flip = chosen_by("has_chunks", _follow_wired, _follow_adjacent)


@inlined
def raising_flips(world: AllianceWorld, searcher: Searcher, point: int) -> int:
    """The set of bits whose flip raises the promise, which is left in `survey.promise`."""
    survey, gain, raising = world.survey, world.rules.gain, 0
    here, always = tally_beliefs(world, searcher, point)
    total = survey.total
    promise = survey.promise = np.float32(total) * believed_gain(world, here)  # type: ignore[assignment]
    for eight in range(world.rules.n + 7 >> 3):
        sums = load_lanes(survey.changes, 8 * eight)
        counts = load_lanes(survey.believed, 8 * eight)
        raising |= products_above(gain, always, counts, total, sums, promise) << 8 * eight
    return raising & (1 << world.rules.n) - 1
