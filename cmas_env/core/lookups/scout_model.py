"""A scout's model of the landscape. Its entries are whole numbers, so that sums are exact."""

import numpy as np

from ..machine.jit import inlined
from ..machine.loops import few
from ..machine.structs import Span
from ..state.lookups import Searcher
from ..state.world import World
from .beliefs import believed_gain, tally_beliefs
from .wiring import bit_read, find_slots, survey_tables

ONE = 1 << 20  # a fitness of 1


@inlined
def forget_model(searcher: Searcher) -> None:
    for slot in range(len(searcher.model)):
        searcher.model[slot] = ONE // 2


@inlined
def learn(world: World, searcher: Searcher, report: int) -> None:
    """Add what the model misses at a reported point to each of the entries that the point uses."""
    n, model, slots, total = world.rules.n, searcher.model, world.survey.slots, 0
    find_slots(world, searcher.points[report])
    for contribution in range(n):
        total += model[slots[contribution]]
    miss = int(searcher.bases[report] * ONE) - total // n
    for contribution in range(n):
        model[slots[contribution]] += miss


@inlined
def _entry(world: World, model: Span[int], slot: int) -> int:
    return model[slot]


@inlined
def stand_on(world: World, searcher: Searcher, point: int) -> None:
    """Work out the model's sum at a point, and what each flip would add to it."""
    survey_tables(world, _entry, searcher.model, point)


@inlined
def follow_flip(world: World, searcher: Searcher, bit: int) -> None:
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
def raising_flips(world: World, searcher: Searcher, point: int) -> int:
    """The set of bits whose flip raises the promise, which is left in `survey.promise`."""
    survey, raising = world.survey, 0
    here, always = tally_beliefs(world, searcher, point)
    total = survey.total
    promise = survey.promise = np.float32(total) * believed_gain(world, here)  # type: ignore[assignment]
    for bit in range(world.rules.n):
        gain = believed_gain(world, always + survey.believed[bit])
        raising |= (np.float32(total + survey.changes[bit]) * gain > promise) << bit  # type: ignore[assignment]
    return raising
