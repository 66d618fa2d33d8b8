"""The kinds of notes, and their sizes."""

import logging
from enum import IntEnum
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from cmas_env.errors import InputError, one_of
from cmas_env.rules import Rules

from ..tasks import Learner, task_of


class NoteColumn(IntEnum):
    """Where each value lies in a row of the notes that `with_notes` makes.

    Write, for example, `notes[..., NoteColumn.TIME]`. A row stands for a source and a move, and so
    for the point that they lead to. Values are scaled, and cut at ±5. The last four columns are
    only in notes of the kind "model".

    Attributes:
        SOURCE_BASE (0): The source's base fitness, which is its fitness apart from visits.
        SOURCE_BEHIND (1): How far the source is behind the best of the three sources.
        CHANGE (2): The change in fitness when this bit was flipped before.
        TRUST (3): How alike the bits around it were then.
        TRUSTED_CHANGE (4): The product of those two.
        VISITED (5): Whether the agent has visited the point.
        OWN_VISITS (6): The agent's recent visits near the point.
        OTHERS_VISITS (7): A guess at the other agents' visits near it.
        GAIN (8): The factor by which those visits multiply its fitness.
        EXPECTED_FITNESS (9): The fitness that follows from these estimates.
        IS_JUMP (10): Whether the move is a jump.
        IS_STAY (11): Whether the move stays on the source.
        FROM_PUBLIC (12): Whether the source is the best public point.
        FROM_OWN (13): Whether the source is the point that the agent is on.
        SOURCE_VISITED (14): Whether the agent has visited the source.
        TIME (15): The part of the episode that has passed.
        MODEL_BASE (16): The point's base fitness, as a model of the landscape estimates it.
        MODEL_GAP (17): The row's gap to the best row, by that model.
        MODEL_DEVIATION (18): The standard deviation of the estimate.
        MODEL_OUTLOOK (19): What one more flip could add.
    """

    SOURCE_BASE = 0
    SOURCE_BEHIND = 1
    CHANGE = 2
    TRUST = 3
    TRUSTED_CHANGE = 4
    VISITED = 5
    OWN_VISITS = 6
    OTHERS_VISITS = 7
    GAIN = 8
    EXPECTED_FITNESS = 9
    IS_JUMP = 10
    IS_STAY = 11
    FROM_PUBLIC = 12
    FROM_OWN = 13
    SOURCE_VISITED = 14
    TIME = 15
    MODEL_BASE = 16
    MODEL_GAP = 17
    MODEL_DEVIATION = 18
    MODEL_OUTLOOK = 19


COLUMNS = {"points": int(NoteColumn.MODEL_BASE), "model": len(NoteColumn)}  # by kind of notes
MOST_BYTES_A_SEAT, MOST_BYTES = 32 << 20, 4 << 30
LARGEST_NOTE = 5.0


def notes_space(kind: str, rules: Rules, seats: tuple[int, ...] = ()) -> spaces.Box:
    shape = *seats, 3 * (rules.n + 2), COLUMNS[kind]
    return spaces.Box(-LARGEST_NOTE, LARGEST_NOTE, shape, np.float32)


def kind_of_notes(space: Any) -> str | None:
    """The kind that an observation space has the shape of."""
    shape = getattr(space, "shape", None) or ()
    kinds = (kind for kind, columns in COLUMNS.items() if shape[1:] == (columns,))
    return next(kinds, None) if shape and shape[0] % 3 == 0 else None


def are_notes(batch: NDArray[Any]) -> bool:
    """Whether nothing has rescaled them: then just one row for each source is a jump."""
    jumps = batch[..., NoteColumn.IS_JUMP]
    return bool(np.isin(jumps, (0, 1)).all() and (jumps.sum(axis=-1) == 3).all())


def checked_size(kind: str, rules: Rules) -> int:
    """About the bytes of a seat's notes. It refuses rules under which they cannot be kept."""
    one_of("kind of notes", kind, COLUMNS)
    if task_of(rules).learner is not Learner.NOTES:
        raise InputError(
            "notes, and players that keep them such as modeller, are for the open task only; "
            "choose the preset open"
        )
    entries, readings = model_shape(kind, rules)
    size = 4 * entries * (readings + 2)
    if size > MOST_BYTES_A_SEAT:
        raise InputError(
            f"a model of n = {rules.n} and k = {rules.assumed_k} over {rules.steps:,} steps needs "
            f"{size >> 20:,} MB of memory a seat, past the limit of {MOST_BYTES_A_SEAT >> 20} MB"
        )
    return size + (16 << 10)


def model_shape(kind: str, rules: Rules) -> tuple[int, int]:
    """The model's entries, and its readings: two an observation, and room for sums in eights."""
    return (
        (rules.n << rules.assumed_k + 1, (2 * rules.steps + 24) // 8 * 8)
        if kind == "model"
        else (0, 0)
    )


def warn_of_assumptions(rules: Rules) -> None:
    if not rules.has_papers_landscape:
        logging.getLogger("cmas_env").warning(
            "Notes, and players that keep them such as modeller, assume that adjacent bits "
            "interact and that the landscape lasts. They do not follow interactions or shocks."
        )
