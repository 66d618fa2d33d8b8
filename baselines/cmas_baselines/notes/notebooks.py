"""The notes of a batch of seats, from Python's side."""

import copy
import logging
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmas_env import Column
from cmas_env.errors import InputError
from cmas_env.rules import Rules

from .kinds import MOST_BYTES, checked_size, model_shape, notes_space

_LEVEL_VARIANCE = 1 / 12  # the mean of a user's landscape may be anything from 0 to 1
_COUNTS = 256  # beyond that many visits, the gain is taken to stay
_CLOCK_ERROR = 0.008  # steps; single precision misses by less, even in the longest episode


class Notebooks:
    """One for each seat. `read` is to get all of a seat's observations, in order."""

    def __init__(self, kind: str, rules: Rules, seats: int) -> None:
        if (size := seats * checked_size(kind, rules)) > MOST_BYTES:
            raise InputError(
                f"notes for {seats:,} seats need {size >> 30:,} GB of memory, past the limit of "
                f"{MOST_BYTES >> 30} GB"
            )
        self.seats, self._shape = seats, notes_space(kind, rules).shape
        self._books = np.tile(_empty_book(kind, rules), (seats, 1))
        self._size, self._steps = rules.observation_size, rules.steps
        self._clock = np.full(seats, np.nan)  # each seat's last step
        self._has_warned = False
        self.model_state: Any = None  # of a recurrent model that reads them

    def copy(self) -> "Notebooks":
        twin = copy.copy(self)
        twin._books = self._books.copy()
        return twin

    def read(self, observations: NDArray[Any], starts: Any = False) -> NDArray[np.float32]:
        """(seats, rows, columns). The clock tells a new episode, and `starts` can force one."""
        from .kernels import take_notes  # loads Numba

        out = np.empty((self.seats, *self._shape), np.float32)
        batch = np.array(observations, np.float32, order="C").reshape(self.seats, -1)
        if batch.shape[1] != self._size or not ((batch >= 0) & (batch <= 1)).all():
            raise InputError("notes are taken from the game's own observations, unchanged")
        self._follow_clock(batch[:, Column.TIME], starts)
        self._books = np.require(self._books, requirements="W")  # a copy may come read-only
        take_notes(self._books, batch, np.full(self.seats, starts, bool), out)
        return out

    def _follow_clock(self, times: NDArray[Any], starts: Any) -> None:
        """Under another number of steps, or with observations left out, notes would be wrong."""
        last, self._clock = self._clock, times.astype(float) * self._steps
        if self._has_warned:
            return
        passed = self._clock - last
        is_odd = (np.abs(np.abs(passed - 0.5) - 0.5) > _CLOCK_ERROR) & (times > 0)
        if (is_odd & np.logical_not(starts)).any():
            self._has_warned = True
            logging.getLogger("cmas_env").warning(
                f"These notes expect every observation of an episode of {self._steps:,} steps, in "
                "order, but the clock has jumped. Give load() or with_notes() the game's rules."
            )

    def rows(self) -> NDArray[Any]:
        """(seats, rows): the fields of `state.NotedPoint`, as of the last reading."""
        from cmas_env.core.machine.packing import view

        from .state import Notebook

        return view(self._books, Notebook, "rows")


def _empty_book(kind: str, rules: Rules) -> NDArray[np.uint8]:
    from cmas_env.core.machine.packing import pack
    from cmas_env.play.layout import gains_of

    from .state import NOTES_A_BIT, REMEMBERED_STEPS, Notebook

    entries, readings = model_shape(kind, rules)
    return pack(
        Notebook,
        {
            **{name: getattr(rules, name) for name in ("n", "radius", "steps", "intensity_visits")},
            "k": rules.assumed_k,
            "step": -1,
            "gain": gains_of(rules)[:_COUNTS],
            "history": REMEMBERED_STEPS,
            "flip_counts": rules.n,
            "flips": rules.n * NOTES_A_BIT,
            "rows": 3 * (rules.n + 2),
            "model": {
                "most_rank": readings,
                "level_variance": 0 if rules.landscape is None else _LEVEL_VARIANCE,
                **dict.fromkeys(("means", "covariances"), entries),
                **dict.fromkeys(("entries", "changes"), rules.n),
                **dict.fromkeys(("overlaps", "flipped_overlaps"), readings),
                "factors": entries * readings,
            },
        },
    )
