"""Part 2 of a step of the alliance game: a searcher picks the point, from its seat's reports."""

from ..lookups.beliefs import believed_gain
from ..lookups.counts import count
from ..lookups.random import random_below, random_point
from ..lookups.scout_model import follow_flip, learn, raising_flips, stand_on
from ..machine.bits import flipped, next_bit_round
from ..machine.jit import compiled, inlined
from ..machine.loops import few
from ..state.lookups import Searcher
from ..state.world import SCOUTED_MOVE, Seat, World
from .flocking import arrive
from .reports import has_tagalong

_REHEARSALS = 8


@inlined
def scouted_move(world: World, seat: Seat, index: int) -> None:
    searcher = world.searchers[index]
    seat.way, seat.start, seat.evaluations = SCOUTED_MOVE, seat.point, 1
    if has_tagalong(world, index):
        point = _tag_along(world, seat, searcher)
    else:
        point = _scout(world, seat, searcher)
    arrive(world, seat, point, count(world, point))


@inlined
def _scout(world: World, seat: Seat, searcher: Searcher) -> int:
    """It learns some old reports again, and climbs its model from here and from anywhere."""
    anywhere = random_point(seat, world.rules.n)
    for _ in few(_REHEARSALS if searcher.size else 0):
        learn(world, searcher, random_below(seat, searcher.size))
    near, its_promise = _climb(world, searcher, seat.point)
    far, other_promise = _climb(world, searcher, anywhere)
    return far if other_promise > its_promise else near


@compiled
def _climb(world: World, searcher: Searcher, point: int) -> tuple[int, float]:
    """Go through the bits, round and round, and keep each flip that raises the promise."""
    stand_on(world, searcher, point)
    bit = world.rules.n - 1
    while True:
        raising = raising_flips(world, searcher, point)
        if not raising:
            return point, world.survey.promise
        bit = next_bit_round(raising, bit)
        point = flipped(point, bit)
        follow_flip(world, searcher, bit)


@inlined
def _tag_along(world: World, seat: Seat, searcher: Searcher) -> int:
    """It tries a flip of the best reported point, unless even that is low."""
    anywhere, bit = random_point(seat, world.rules.n), random_below(seat, world.rules.n)
    best, highest = seat.point, -1.0
    for report in few(searcher.size):
        value = searcher.bases[report] * believed_gain(world, searcher.counts[report])
        if value > highest:
            best, highest = searcher.points[report], value
    is_low = searcher.size > 0 and highest < world.rules.threshold
    return anywhere if is_low else flipped(best, bit)
