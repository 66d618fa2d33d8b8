"""The compiled side of a game, as Python sees it. Importing this module loads Numba."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Protocol

import numpy as np
from numpy.typing import NDArray

from ..core.kernels import Build
from .game import NOTHING, BuiltIn
from .keywords import RuleValues

Fields = dict[str, Any]
"""Values for a struct's fields. A span takes an array, a length, or a list of such dicts."""


class WorldsView(Protocol):
    """A batch of worlds between two steps."""

    @property
    def rules(self) -> RuleValues: ...

    def field(self, *path: str | int) -> NDArray[Any]:
        """A live view of one field of the world's struct, with a row for each world."""

    def run(self, kernel: Callable[..., Any], rows: slice, *arguments: Any) -> Any:
        """Call a kernel of the game's own with its case, the fixed part, and these worlds."""


class Engine(ABC):
    """A game's `engine.py` has one of these as `ENGINE`.

    The methods that end in `_fields` fill what the game's structs add to the shared ones.
    """

    build: ClassVar[Build]
    busy_fields: ClassVar[tuple[tuple[str, ...], ...]] = ()  # of a world; a batch prefetches them
    needs_wiring: ClassVar[bool] = False  # even where the landscape has chunks
    most_table_entries: ClassVar[int] = 8192  # more take longer to draw than to work out on demand
    counts_a_visit: ClassVar[int] = 1  # above 1 if a count can exceed the true visits
    fewest_rows: ClassVar[int] = 0  # of neighbours, where a seat has none

    @abstractmethod
    def kind_of(self, player: BuiltIn) -> int:
        """The number, from 1, that the compiled rules find in `world.players.kinds`."""

    def rule_fields(self, rules: RuleValues) -> Fields:
        return {}

    def lookup_fields(self, rules: RuleValues) -> Fields:
        return {}

    def player_fields(self, players: Sequence[object]) -> Fields:
        """`players` also holds None for learners, and Python policies."""
        return {}

    def world_fields(self, rules: RuleValues, is_watched: bool) -> Fields:
        """A world that is not watched is read only for its rewards and its outside seats."""
        return {}

    def survey_fields(self, rules: RuleValues) -> Fields:
        return {}

    # What seats did in the last step, for pictures, tables and infos.

    def turn_in_words(self, worlds: WorldsView, row: int, seat: int) -> tuple[str, str]:
        """A phrase for each of the game's `turn_headings`."""
        record = worlds.field("seats")[row, seat]
        moved = "stayed" if record["point"] == record["start"] else "moved"
        return moved, "kept" if record["keeps"] else "shared"

    def evaluated(self, worlds: WorldsView, row: int, seat: int) -> NDArray[np.uint64]:
        """The points that a seat evaluated, in order."""
        return worlds.field("seats")["point"][row, [seat]].astype(np.uint64)

    def stores(self, seats: NDArray[Any]) -> NDArray[np.int8]:
        """The `Store` that each of these seats' points went to, or NOTHING."""
        return seats["keeps"].astype(np.int8)

    def searches(self, seats: NDArray[Any], n: int) -> NDArray[np.int8]:
        """The way in which each of these seats searched from a memory, or NOTHING."""
        return np.full(seats.shape, NOTHING, np.int8)

    def best_points(self, worlds: WorldsView, row: int, seat: int) -> tuple[NDArray[Any], ...]:
        """The best point of each memory that a seat reads, and the fitness remembered for it."""
        return np.empty(0, np.uint64), np.empty(0, np.float32)

    def between_seats(self, worlds: WorldsView) -> dict[str, NDArray[np.int8]]:
        """What passed from seat to seat, by name, each of shape (worlds, seats, seats)."""
        return {}

    # Scoring a population faster than one player at a time.

    def shares_episodes(self, player: object) -> bool:
        """Whether `play_together` takes this player."""
        return False

    def play_together(
        self, worlds: WorldsView, rows: slice, players: range, *arrays: NDArray[Any]
    ) -> None:
        """Play each of the roster's `players` in seat 0, using the 1 + log2(players) worlds `rows`.

        `arrays` are the seeds, the line-ups, and the totals to fill, by episode and player.
        """
        raise NotImplementedError


def uses_counters(rules: RuleValues) -> bool:
    """Whether a counter for each point is both small enough and faster than a log of visits."""
    visits = rules.agents * rules.steps
    ball = sum(math.comb(rules.n, flips) for flips in range(rules.radius + 1))
    return 1 << rules.n <= max(4096, 16 * visits) and ball <= 200 + visits // 8


def lists_values(rules: RuleValues) -> bool:
    """Whether the base fitness of every point is at hand, and need not be summed."""
    return rules.landscape is not None or rules.n <= 12
