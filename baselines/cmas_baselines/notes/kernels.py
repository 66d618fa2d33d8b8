"""From a batch of observations to each row's notes. docs/open.md lists the columns."""

from typing import Any

from cmas_env.core.machine.bits import bit_of, distance, popcount
from cmas_env.core.machine.jit import compiled, inlined, kernel
from cmas_env.games.paper.spaces import Column

from .history import count_rows, kept_entries, newest, source_point, write_entry
from .kinds import LARGEST_NOTE, NoteColumn
from .model import forget_model, learn, predict_rows
from .state import NOTES_A_BIT, Notebook, notes_at

_UNIT = 10.0  # a tenth of fitness is one unit
# The standard errors of a reading of base fitness.
_OWN_ERROR, _CROWDED_ERROR, _PUBLIC_ERROR = 0.002, 0.02, 0.03


@kernel()
def take_notes(books: Any, observations: Any, starts: Any, out: Any) -> None:
    """out: (seats, rows, columns). An observation that is shown again adds nothing."""
    for seat in range(len(books)):
        notes, observation = notes_at(books, seat), observations[seat]
        step = round(observation[Column.TIME] * notes.steps)
        if starts[seat] or step == 0 or step < notes.step:
            _forget(notes)
        if step != notes.step:
            notes.step = step
            write_entry(notes, observation)
            if len(notes.model.means):
                _read_into_model(notes, observation)
        for source in range(3):
            start = source_point(notes, observation, source)
            count_rows(notes, source, start)
            _describe_rows(notes, observation, source, start, out[seat])
            if len(notes.model.means):
                predict_rows(notes, source, start)
        if len(notes.model.means):
            _describe_model(notes, out[seat])


@inlined
def _forget(notes: Notebook) -> None:
    notes.step, notes.size = -1, 0
    for bit in range(notes.n):
        notes.flip_counts[bit] = 0
    forget_model(notes.model)


@inlined
def _read_into_model(notes: Notebook, observation: Any) -> None:
    entry, is_new, is_followed = newest(notes, 0), True, False
    for age in range(1, kept_entries(notes)):
        other = newest(notes, age)
        is_new &= other.public_point != entry.public_point and other.point != entry.public_point
        is_followed |= age == 1 and distance(other.public_point, entry.point) <= notes.radius + 1
    if 0 < observation[Column.REWARD] < 1:  # at either end the reward no longer tells the base
        learn(notes, entry.point, entry.base, _CROWDED_ERROR if is_followed else _OWN_ERROR)
    if is_new and entry.public_point != entry.point:
        learn(notes, entry.public_point, entry.public_base, _PUBLIC_ERROR)


@inlined
def _clipped(value: float) -> float:
    return min(max(value, -LARGEST_NOTE), LARGEST_NOTE)


@inlined
def _nearest_flip(notes: Notebook, start: int, bit: int) -> tuple[float, int]:
    """The noted change with the most similar surroundings, and by how many bits they differ."""
    around = 0
    for gap in range(1, notes.k + 1):
        around |= 1 << (bit + gap) % notes.n | 1 << (bit - gap + notes.n) % notes.n
    change, fewest, noted = 0.0, notes.n + 1, notes.flip_counts[bit]
    for number in range(max(noted - NOTES_A_BIT, 0), noted):
        flip = notes.flips[bit * NOTES_A_BIT + number % NOTES_A_BIT]
        differing = popcount((flip.start ^ start) & around)
        if differing <= fewest:
            is_backwards = bit_of(flip.start ^ start, bit)
            change, fewest = -flip.change if is_backwards else flip.change, differing
    return change, fewest


@compiled
def _describe_rows(notes: Notebook, observation: Any, source: int, start: int, out: Any) -> None:
    n, first = notes.n, source * (notes.n + 2)
    base = newest(notes, 0).public_base if source == 0 else observation[Column.PRIVATE_BEST]
    visited, was_here = 0, False
    for age in range(kept_entries(notes)):
        entry = newest(notes, age)
        if entry.point == start and not was_here:
            base, was_here = entry.base, True
        if distance(entry.point, start) == 1:
            visited |= entry.point ^ start
    remembered = observation[Column.REWARD] if source == 2 else observation[source]
    behind = remembered - max(
        observation[Column.PUBLIC_BEST],
        observation[Column.PRIVATE_BEST],
        observation[Column.REWARD],
    )
    for move in range(n + 2):
        row, line = notes.rows[first + move], out[first + move]
        change, trust, was_visited = 0.0, 0.0, move > n and was_here
        if move < n:
            change, differing = _nearest_flip(notes, start, move)
            trust = 0.0 if differing > n else 1 / (1 + differing)
            was_visited = bit_of(visited, move) == 1
        expected = 0.5 if move == n else base + trust * change
        line[NoteColumn.SOURCE_BASE] = _clipped(_UNIT * (base - 0.65))
        line[NoteColumn.SOURCE_BEHIND] = _clipped(_UNIT * behind)
        line[NoteColumn.CHANGE] = _clipped(2 * _UNIT * change)
        line[NoteColumn.TRUST] = trust
        line[NoteColumn.TRUSTED_CHANGE] = _clipped(2 * _UNIT * trust * change)
        line[NoteColumn.VISITED] = was_visited
        line[NoteColumn.OWN_VISITS] = _clipped(row.own_count / 4)
        line[NoteColumn.OTHERS_VISITS] = _clipped(row.others_count / 4)
        line[NoteColumn.GAIN] = _clipped(_UNIT / 2 * (row.gain - 1))
        line[NoteColumn.EXPECTED_FITNESS] = _clipped(_UNIT * (expected * row.gain - 0.65))
        line[NoteColumn.IS_JUMP], line[NoteColumn.IS_STAY] = move == n, move > n
        line[NoteColumn.FROM_PUBLIC], line[NoteColumn.FROM_OWN] = source == 0, source == 2
        line[NoteColumn.SOURCE_VISITED], line[NoteColumn.TIME] = was_here, observation[Column.TIME]


@inlined
def _describe_model(notes: Notebook, out: Any) -> None:
    best = 0.0
    for index in range(len(notes.rows)):
        best = max(best, notes.rows[index].mean * notes.rows[index].gain)
    for index in range(len(notes.rows)):
        row, line = notes.rows[index], out[index]
        line[NoteColumn.MODEL_BASE] = _clipped(_UNIT * (row.mean - 0.65))
        line[NoteColumn.MODEL_GAP] = _clipped(2 * _UNIT * (row.mean * row.gain - best))
        line[NoteColumn.MODEL_DEVIATION] = _clipped(4 * _UNIT * row.deviation)
        line[NoteColumn.MODEL_OUTLOOK] = _clipped(2 * _UNIT * row.ahead)
