"""The shapes of game for which the core is compiled apart.

There these fields are constants, so the inner loops unroll. The first case assumes nothing, and
plays every other game.
"""

from ..machine.structs import reader
from .game import Game
from .world import World

_USUAL = {"k": 3, "radius": 2, "explore_attempts": 10, "has_tables": 1, "width": 5, "window": 8}
_LARGE = {**_USUAL, "has_counters": 0, "has_values": 0, "planes": 20}
CASES: tuple[dict[str, int], ...] = (
    {},
    {**_USUAL, "has_counters": 1, "has_values": 1, "n": 10, "chunks": 2, "plain_chunks": 2}
    | {"parts": 1, "opening_columns": 1024, "miss_columns": 16},
    _LARGE,
    {**_LARGE, "n": 20, "chunks": 4, "plain_chunks": 4}
    | {"parts": 2, "part_width": 10, "opening_columns": 256, "miss_columns": 32},
)
game_at = reader(Game)
world_at = reader(World)
