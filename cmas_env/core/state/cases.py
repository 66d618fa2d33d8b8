"""The shapes of game for which the core is compiled apart.

There these fields are constants, so the inner loops unroll. `TRAITS` go further: code that they
do not choose is never compiled. The first case with any traits assumes nothing else.
"""

from ..machine.structs import reader
from .game import Game
from .world import World

_USUAL = {"k": 3, "radius": 2, "width": 5, "window": 8}
_DENSE = {"n": 10, "has_counters": 1, "has_wide_counters": 0, "has_values": 1, "has_tables": 1}
_DENSE |= {"parts": 1, "opening_columns": 1024, "miss_columns": 16}
_LARGE = {"has_counters": 0, "has_values": 0, "has_tables": 1}
_SPARSE = {**_LARGE, "n": 20, "parts": 2, "part_width": 10, "opening_columns": 256}
_SPARSE |= {"miss_columns": 32}
_WITH_MEMORIES: tuple[dict[str, int], ...] = (
    {},
    _DENSE | {"has_wide_counters": 1},
    _DENSE,  # each preset's n under any other rules, so that a sweep compiles once
    _SPARSE,
    _DENSE | {"radius": 2},  # unrolls the counters' rows under any k
    _USUAL | _DENSE | {"chunks": 2, "plain_chunks": 2},
    _USUAL | _LARGE | {"planes": 20},
    _USUAL | _LARGE | {"planes": 20, "n": 64, "chunks": 13, "plain_chunks": 12, "parts": 6},
    _USUAL | _SPARSE | {"planes": 20, "chunks": 4, "plain_chunks": 4},
)
_ALLIANCE = _USUAL | _LARGE | {"n": 16, "planes": 16, "chunks": 4, "plain_chunks": 4, "widest": 4}
_CLASSIC = {"n": 15, "radius": 2, "widest": 8, "has_values": 0, "has_tables": 0}
_WIRED_SPARSE = _SPARSE | {"radius": 2, "planes": 20, "widest": 4}

# The trait `moves`: the paper's and open ones can meet in one game. The trait `is_wired` says
# whether the landscape has other interactions than the paper's, or shocks.
WITH_MEMORIES, SCOUTED, TRIAL = range(3)
TRAITS = ("moves", "is_wired")
CASES: tuple[dict[str, int], ...] = tuple(
    case | {"moves": moves, "is_wired": is_wired}
    for moves, is_wired, cases in (
        (WITH_MEMORIES, 0, _WITH_MEMORIES),
        (WITH_MEMORIES, 1, [{}, _WIRED_SPARSE]),
        (SCOUTED, 0, [{}, _ALLIANCE]),
        (SCOUTED, 1, [{}]),
        (TRIAL, 0, [{}]),
        (TRIAL, 1, [{}, _CLASSIC | {"has_counters": 0, "planes": 16}]),
    )
    for case in cases
)

game_at = reader(Game)
world_at = reader(World, [{trait: case[trait] for trait in TRAITS} for case in CASES])
