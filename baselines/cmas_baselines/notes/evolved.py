"""An evolved player of the open task: a small network that rates each row of the notes."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmas_env import Store
from cmas_env.aliases import FilePath
from cmas_env.files import JsonKind, write_json_by_rows
from cmas_env.kit.cppn import MOST_BYTES, Cppn, check_input_names
from cmas_env.rules import make_rules

from .kinds import COLUMNS, NoteColumn
from .notebooks import Notebooks
from .players import NoteKeeper

FORMAT = 1
_KIND = "points"
_INPUT_NAMES = [column.name.lower().replace("_", " ") for column in NoteColumn][: COLUMNS[_KIND]]
_open_rules = functools.cache(functools.partial(make_rules, "open", {}))


class RowRater(Cppn):
    """Its inputs are a row of the notes. The rating is node 0's sum, before any activation."""

    inputs = tuple(range(-1, -COLUMNS[_KIND] - 1, -1))
    output_ids = (0,)


class NotesStrategy(NoteKeeper):
    """A player that visits the point whose row its network rates highest, and hides it."""

    __name__ = "strategy"

    def __init__(self, network: RowRater) -> None:
        super().__init__(_KIND, _open_rules(), knows_rules=False)
        self.network = network

    @classmethod
    def from_json(cls, content: dict[str, Any]) -> "NotesStrategy":
        check_input_names(content, "note_columns", _INPUT_NAMES, "a strategy on notes")
        return cls(RowRater.from_json(content))

    def to_json(self) -> dict[str, Any]:
        return {"note_columns": _INPUT_NAMES, **self.network.to_json()}

    def save(self, path: FilePath) -> None:
        write_json_by_rows(path, {"format": FORMAT, **self.to_json()})

    def __repr__(self) -> str:
        return "NotesStrategy({} nodes, {} links)".format(*self.network.size)

    @functools.cached_property
    def _packed(self) -> Any:
        from cmas_env.kit.feed_forward import PackedNetwork  # loads Numba

        return PackedNetwork.rating(self.network)

    def __getstate__(self) -> dict[str, Any]:
        """Without the packed network, whose layout a later version may change."""
        return {name: value for name, value in vars(self).items() if name != "_packed"}

    def _choose(
        self, notes: NDArray[np.float32], notebooks: Notebooks, is_greedy: bool
    ) -> NDArray[Any]:
        return np.asarray(2 * self._packed.pick_rows(notes) + Store.PRIVATE)


NOTES_FILE = JsonKind(
    "a strategy on notes", "note_columns", FORMAT, MOST_BYTES, NotesStrategy.from_json
)
