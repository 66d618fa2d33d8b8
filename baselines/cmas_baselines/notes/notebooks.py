"""The notes of a batch of seats, from Python's side."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmas_env.errors import InputError
from cmas_env.game.rules import Rules

from .kinds import MOST_BYTES, assumed_k, checked_size, model_shape, notes_space

_COUNTS = 256  # beyond that many visits, the gain is taken to stay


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
        self._size = rules.observation_size
        self.model_state: Any = None  # of a recurrent model that reads them

    def read(self, observations: NDArray[Any], starts: Any = False) -> NDArray[np.float32]:
        """(seats, rows, columns). The clock tells a new episode, and `starts` can force one."""
        from .kernels import take_notes  # loads Numba

        out = np.empty((self.seats, *self._shape), np.float32)
        batch = np.array(observations, np.float32, order="C").reshape(self.seats, -1)
        if batch.shape[1] != self._size or not ((batch >= 0) & (batch <= 1)).all():
            raise InputError("notes are taken from the game's own observations, unchanged")
        self._books = np.require(self._books, requirements="W")  # a copy may come read-only
        take_notes(self._books, batch, np.full(self.seats, starts, bool), out)
        return out

    def rows(self) -> NDArray[Any]:
        """(seats, rows): the fields of `state.NotedPoint`, as of the last reading."""
        from cmas_env.core.machine.packing import view

        from .state import Notebook

        return view(self._books, Notebook, "rows")


def _empty_book(kind: str, rules: Rules) -> NDArray[np.uint8]:
    from cmas_env.core.machine.packing import pack
    from cmas_env.worlds import gains_of

    from .state import NOTES_A_BIT, REMEMBERED_STEPS, Notebook

    entries, readings = model_shape(kind, rules)
    return pack(
        Notebook,
        {
            **{name: getattr(rules, name) for name in ("n", "radius", "steps", "intensity_visits")},
            "k": assumed_k(rules),
            "step": -1,
            "gain": gains_of(rules)[:_COUNTS],
            "history": REMEMBERED_STEPS,
            "flip_counts": rules.n,
            "flips": rules.n * NOTES_A_BIT,
            "rows": 3 * (rules.n + 2),
            "model": {
                "most_rank": readings,
                **dict.fromkeys(("means", "covariances"), entries),
                **dict.fromkeys(("entries", "changes"), rules.n),
                **dict.fromkeys(("overlaps", "flipped_overlaps"), readings),
                "factors": entries * readings,
            },
        },
    )
