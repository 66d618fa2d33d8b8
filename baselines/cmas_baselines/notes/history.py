"""The points that a seat has seen, and what they say of the crowding and of each bit."""

from typing import Any

from cmas_env.core.machine.bits import distance, flipped, lowest_bit
from cmas_env.core.machine.jit import compiled, inlined
from cmas_env.games.paper.spaces import OBSERVATION_SIZE, Column

from .state import NOTES_A_BIT, REMEMBERED_STEPS, Entry, Notebook

# The visits that a step is guessed to bring to a point, by its distance from the public best.
_FOLLOWERS_WITHIN, _FOLLOWERS_AT_EDGE, _FOLLOWERS_BEYOND = 2.5, 0.7, 0.3
_USUAL_COUNT = 2  # at a point when it was shared
_SURPRISE_KEPT = 0.6  # one flip away


@inlined
def source_point(notes: Notebook, observation: Any, source: int) -> int:
    point = 0
    for bit in range(notes.n):
        point |= int(observation[OBSERVATION_SIZE + source * notes.n + bit] > 0.5) << bit
    return point


@inlined
def gain_at(notes: Notebook, count: float) -> float:
    count = min(max(count, 0.0), len(notes.gain) - 1.001)
    below = int(count)
    return notes.gain[below] + (count - below) * (notes.gain[below + 1] - notes.gain[below])


@inlined
def newest(notes: Notebook, age: int) -> Entry:
    return notes.history[(notes.size - 1 - age) % REMEMBERED_STEPS]


@inlined
def kept_entries(notes: Notebook) -> int:
    return min(notes.size, REMEMBERED_STEPS)


@compiled
def write_entry(notes: Notebook, observation: Any) -> None:
    point, public = source_point(notes, observation, 2), source_point(notes, observation, 0)
    crowding, is_visit = min(observation[Column.CROWDING], 0.999999), notes.step > 0
    count = round(crowding * notes.intensity_visits / (1 - crowding))
    earlier = max(count - is_visit, 0)  # or fewer, if others came in the same step
    own, expected = _counts_at(notes, point)
    notes.size += 1
    entry = newest(notes, 0)
    entry.point, entry.public_point, entry.is_visit = point, public, is_visit
    entry.base = min(observation[Column.REWARD] / max(gain_at(notes, earlier), 1e-9), 1.0)
    entry.public_base = observation[Column.PUBLIC_BEST] / max(
        gain_at(notes, _USUAL_COUNT * is_visit), 1.0
    )
    entry.surprise = earlier - own - expected
    if notes.size > 1 and newest(notes, 1).public_point == public:
        entry.public_base = newest(notes, 1).public_base
    _note_flips(notes, entry)


@inlined
def _note_flips(notes: Notebook, entry: Entry) -> None:
    for age in range(kept_entries(notes) - 1, 0, -1):
        other = newest(notes, age)
        if distance(other.point, entry.point) == 1:
            bit = lowest_bit(other.point ^ entry.point)
            flip = notes.flips[bit * NOTES_A_BIT + notes.flip_counts[bit] % NOTES_A_BIT]
            flip.start, flip.change = other.point, entry.base - other.base
            notes.flip_counts[bit] += 1


@inlined
def _followers(notes: Notebook, away: int) -> float:
    if away < notes.radius:
        return _FOLLOWERS_WITHIN
    return _FOLLOWERS_AT_EDGE * (away == notes.radius) + _FOLLOWERS_BEYOND * (
        away == notes.radius + 1
    )


@inlined
def _counts_at(notes: Notebook, point: int) -> tuple[int, float]:
    own, others = 0, 0.0
    for age in range(kept_entries(notes)):
        entry = newest(notes, age)
        own += entry.is_visit * (distance(entry.point, point) <= notes.radius)
        others += _followers(notes, distance(entry.public_point, point))
    return own, others


@compiled
def count_rows(notes: Notebook, source: int, start: int) -> None:
    """The points in reach of one source, and the visits that lie near each."""
    n, first = notes.n, source * (notes.n + 2)
    for move in range(n + 2):
        row = notes.rows[first + move]
        row.point = flipped(start, move) if move < n else start
        row.own_count = row.others_count = 0.0
    surprise = 0.0
    for age in range(kept_entries(notes) - 1, -1, -1):
        entry = newest(notes, age)
        if entry.is_visit and distance(entry.point, start) <= notes.radius + 1:
            for move in range(n + 2):
                row = notes.rows[first + move]
                row.own_count += distance(entry.point, row.point) <= notes.radius
        if distance(entry.public_point, start) <= notes.radius + 2:
            for move in range(n + 2):
                row = notes.rows[first + move]
                row.others_count += _followers(notes, distance(entry.public_point, row.point))
        if entry.point == start:
            surprise = entry.surprise
    for move in range(n + 2):
        row = notes.rows[first + move]
        kept = _SURPRISE_KEPT if move < n else 1.0
        row.others_count = max(row.others_count + kept * surprise, 0.0)
        if move == n:  # a jump lands on fresh ground
            row.own_count = row.others_count = 0.0
        row.gain = gain_at(notes, row.own_count + row.others_count)
