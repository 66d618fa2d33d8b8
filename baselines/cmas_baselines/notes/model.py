"""A Kalman filter on the NK tables, in whose entries base fitness is linear.

The covariance is kept as one factor for each reading, which is far smaller than the matrix. Sums
run in a fixed order, so that every processor plays alike.
"""

import math

from cmas_env.core.machine.bits import bit_of
from cmas_env.core.machine.jit import compiled, inlined
from cmas_env.core.machine.structs import Span

from .state import Model, Notebook
from .vector_sums import VECTOR, add_run, dot, subtract_run

_VARIANCE = 1 / 12  # of an entry, before any reading
_FIRST_GUESS = 0.1  # the weight, in readings, of the guess that the spread is that of NK


@inlined
def forget_model(model: Model) -> None:
    model.rank, model.surprise = 0, 0.0
    for entry in range(len(model.means)):
        model.means[entry] = 0.0


@inlined
def _before(notes: Notebook, bit: int, places: int) -> int:
    return bit - places + notes.n * (bit < places)


@compiled
def _place(notes: Notebook, point: int) -> float:
    """Fill `entries` and `overlaps` for a point, and give the sum of its entries' means."""
    model, total = notes.model, 0.0
    for reading in range(model.rank + VECTOR - 1):
        model.overlaps[reading] = 0.0
    for bit in range(notes.n):
        entry = bit << notes.k + 1
        for place in range(notes.k + 1):
            entry |= bit_of(point, bit + place - notes.n * (bit + place >= notes.n)) << place
        model.entries[bit] = entry
        total += model.means[entry]
        add_run(model.overlaps, model.factors, VECTOR * entry, model.rank, len(model.means))
    return total


@compiled
def learn(notes: Notebook, point: int, base: float, error: float) -> None:
    """Take in a reading of a point's base fitness, with this standard error."""
    model, n, entries = notes.model, notes.n, len(notes.model.means)
    if model.rank + VECTOR >= model.most_rank:
        return
    if (
        model.rank % VECTOR == 0
    ):  # sums run on to the vector's end, past an earlier episode's factors
        for place in range(VECTOR * entries):
            model.factors[model.rank * entries + place] = 0.0
    miss = n * (base - 0.5) - _place(notes, point)
    for entry in range(len(model.means)):
        model.covariances[entry] = -dot(
            model.factors, VECTOR * entry, model.overlaps, model.rank, entries
        )
    for entry in range(entries if model.level_variance else 0):
        model.covariances[entry] += n * model.level_variance
    variance = 0.0
    for bit in range(n):
        model.covariances[model.entries[bit]] += _VARIANCE
        variance += model.covariances[model.entries[bit]]
    variance = max(variance, 0.0) + (n * error) ** 2
    weight, scale = miss / variance, 1 / math.sqrt(variance)
    model.surprise += miss * weight * (model.rank > 0)  # the first tells only the level
    newest = (model.rank - model.rank % VECTOR) * entries + model.rank % VECTOR
    for entry in range(entries):
        model.means[entry] += model.covariances[entry] * weight
        model.factors[newest + VECTOR * entry] = model.covariances[entry] * scale
    model.rank += 1


@inlined
def _flip_entries(notes: Notebook, bit: int) -> None:
    for place in range(notes.k + 1):
        notes.model.entries[_before(notes, bit, place)] ^= 1 << place


@inlined
def _change(notes: Notebook, bit: int) -> float:
    """What a flip is expected to add to the sum of the point in `entries`."""
    model, change = notes.model, 0.0
    for place in range(notes.k + 1):
        entry = model.entries[_before(notes, bit, place)]
        change += model.means[entry ^ 1 << place] - model.means[entry]
    return change


@inlined
def _best_change_after(notes: Notebook, bit: int) -> float:
    """Of a second flip. Only those within k of the first are changed by it."""
    best = -math.inf if notes.n > 1 else 0.0
    _flip_entries(notes, bit)
    for gap in range(1, notes.n):
        other = _before(notes, bit, gap)
        is_far = notes.k < gap < notes.n - notes.k
        best = max(best, notes.model.changes[other] if is_far else _change(notes, other))
    _flip_entries(notes, bit)
    return best


@inlined
def _spread(model: Model) -> float:
    """How rugged the ground has turned out, where NK is 1. A user's may be far flatter."""
    if not model.level_variance:
        return 1.0
    return math.sqrt((_FIRST_GUESS + model.surprise) / (_FIRST_GUESS + max(model.rank - 1, 0)))


@inlined
def _deviation(notes: Notebook, overlaps: Span[float]) -> float:
    explained = dot(overlaps, 0, overlaps, notes.model.rank, 1)
    prior = notes.n * _VARIANCE + notes.n**2 * notes.model.level_variance
    return _spread(notes.model) * math.sqrt(max(prior - explained, 0.0)) / notes.n


@inlined
def _level(model: Model) -> float:
    """The mean base fitness of all points. A user's landscape may lie anywhere."""
    total = 0.0
    for entry in range(len(model.means) if model.level_variance else 0):
        total += model.means[entry]
    return 0.5 + total / len(model.means)


@compiled
def predict_rows(notes: Notebook, source: int, start: int) -> None:
    """The model's view of the points in reach of one source."""
    model, n, first = notes.model, notes.n, source * (notes.n + 2)
    flipped, entries = model.flipped_overlaps, len(model.means)
    total, best_change = _place(notes, start), -math.inf
    for bit in range(n):
        model.changes[bit] = _change(notes, bit)
        best_change = max(best_change, model.changes[bit])
    for bit in range(n):
        for reading in range(model.rank + VECTOR - 1):
            flipped[reading] = model.overlaps[reading]
        for place in range(notes.k + 1):
            entry = model.entries[_before(notes, bit, place)]
            add_run(flipped, model.factors, VECTOR * (entry ^ 1 << place), model.rank, entries)
            subtract_run(flipped, model.factors, VECTOR * entry, model.rank, entries)
        row = notes.rows[first + bit]
        row.mean = 0.5 + (total + model.changes[bit]) / n
        row.deviation = _deviation(notes, flipped)
        row.ahead = _best_change_after(notes, bit) / n
    jump, stay = notes.rows[first + n], notes.rows[first + n + 1]
    jump.mean, jump.ahead = _level(model), 0.0
    jump.deviation = _spread(model) * math.sqrt(_VARIANCE / n)
    stay.mean, stay.deviation = 0.5 + total / n, _deviation(notes, model.overlaps)
    stay.ahead = best_change / n
