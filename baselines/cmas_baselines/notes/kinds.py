"""The kinds of notes, and their sizes."""

import numpy as np
from gymnasium import spaces

from cmas_env.errors import InputError, one_of
from cmas_env.game.rules import Rules

COLUMNS = {"points": 16, "model": 20}  # by kind of notes
MOST_BYTES_A_SEAT, MOST_BYTES = 32 << 20, 4 << 30
LARGEST_NOTE = 5.0


def notes_space(kind: str, rules: Rules, seats: tuple[int, ...] = ()) -> spaces.Box:
    shape = *seats, 3 * (rules.n + 2), COLUMNS[kind]
    return spaces.Box(-LARGEST_NOTE, LARGEST_NOTE, shape, np.float32)


def checked_size(kind: str, rules: Rules) -> int:
    """About the bytes of a seat's notes. It refuses rules under which they cannot be kept."""
    one_of("kind of notes", kind, COLUMNS)
    if not rules.has_open_moves:
        raise InputError(
            "notes, and players that keep them such as modeller, are for open moves only; "
            "choose the preset open"
        )
    entries, readings = model_shape(kind, rules)
    size = 4 * entries * (readings + 2)
    if size > MOST_BYTES_A_SEAT:
        raise InputError(
            f"a model of n = {rules.n} and k = {assumed_k(rules)} over {rules.steps:,} steps needs "
            f"{size >> 20:,} MB of memory a seat, past the limit of {MOST_BYTES_A_SEAT >> 20} MB"
        )
    return size + (16 << 10)


def assumed_k(rules: Rules) -> int:
    """A user's own landscape has no k, and is taken for the presets' kind."""
    return rules.k if rules.landscape is None else min(Rules.k, rules.n - 1)


def model_shape(kind: str, rules: Rules) -> tuple[int, int]:
    """Its entries, and its readings: two for each observation, and room for sums in eights."""
    return (
        (rules.n << assumed_k(rules) + 1, (2 * rules.steps + 24) // 8 * 8)
        if kind == "model"
        else (0, 0)
    )
