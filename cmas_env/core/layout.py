"""From checked rules and players to the bytes of a `Game`, and to the case that plays it."""

from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..game.roster import Roster
from ..game.rules import Rules
from ..readers.landscapes.interactions import fixed_reads
from .lookups.beliefs import BELIEVED_A_VISIT
from .lookups.counters import ball_tables
from .lookups.jumps import jump_tables
from .lookups.prefetching import LINES_A_STRETCH
from .lookups.shuffle import miss_tables
from .lookups.visit_log import BLOCK
from .machine.cache import source_digest
from .machine.packing import CACHE_LINE, Bytes, pack, view
from .player_layout import player_fields
from .rules.flocking import gains
from .shapes import has_wide_counters, planes_of, terrain_of, traits_of, uses_counters
from .state import game as structs
from .state.cases import CASES, SCOUTED, WITH_MEMORIES
from .state.game import NO_LIMIT, NO_SEAT, Game
from .state.world import World
from .world_layout import pack_world

_LARGEST_PREFETCHED = 128 << 10  # bytes of a world


def pack_game(rules: Rules, roster: Roster) -> Bytes:
    return pack(Game, {"players": player_fields(roster)}, onto=_pack_rules(rules))


@lru_cache(maxsize=2)
def _pack_rules(rules: Rules) -> Bytes:
    return pack(Game, {"rules": _rule_fields(rules), "lookups": _lookup_fields(rules)})


def general_case(rules: Rules, moves_matter: bool = True) -> tuple[int, ...]:
    """The case that assumes only the traits, for kernels whose speed matters little."""
    traits = traits_of(rules) | ({} if moves_matter else {"moves": WITH_MEMORIES})
    return (0,) * CASES.index(traits)


def fastest_case(rules: Rules) -> tuple[int, ...]:
    """The last of `CASES` whose assumptions hold, as the kernels take it."""
    lookups = _lookup_fields(rules)
    actual = {
        **_rule_fields(rules),
        **lookups,
        **lookups["terrain"],
        **lookups["jumps"],
        **traits_of(rules),
    }
    fitting = (i for i, case in enumerate(CASES) if case.items() <= actual.items())
    return (0,) * max(fitting)


def gains_of(rules: Rules) -> NDArray[np.float32]:
    schedule = rules.intensity_start, rules.intensity_end, rules.intensity_visits
    reach = BELIEVED_A_VISIT if traits_of(rules)["moves"] == SCOUTED else 1
    return gains(*schedule, reach * rules.agents * rules.steps)


def _network_fields(rules: Rules) -> dict[str, Any]:
    listening: list[list[int]] = [[] for _ in range(rules.agents)]
    for memory, heard in enumerate(rules.hearing.groups, rules.agents):
        for seat in heard:
            listening[seat].append(memory)
    rows = [
        row for seat, public in enumerate(listening) for row in (public, [seat], [seat, *public])
    ]
    return {
        "public_of": np.add(rules.hearing.group_of, rules.agents),
        "first_receivers": np.cumsum([0, *map(len, rows)]),
        "receivers": np.concatenate(rows),
    }


def _neighbour_fields(rules: Rules) -> dict[str, Any]:
    by_seat = rules.game.neighbours(rules)
    seats, rows = len(by_seat), max(map(len, by_seat), default=0)
    rows = max(rows, int(traits_of(rules)["moves"] == SCOUTED))  # a lone seat's action has one bit
    neighbours, can_tell = np.full((seats, rows), NO_SEAT), np.zeros((seats, seats), bool)
    for seat, others in enumerate(by_seat):
        neighbours[seat, : len(others)] = others
        can_tell[rules.hearing.heard_by(seat), seat] = True
    return {"rows": rows, "neighbours": neighbours.ravel(), "can_tell": can_tell.ravel()}


def _read_bits(rules: Rules) -> NDArray[np.int64]:
    reads = fixed_reads(rules.interactions, rules.n, rules.assumed_k) or ()
    bits = np.full((len(reads), rules.widest_reading), -1)
    for contribution, read in enumerate(reads):
        bits[contribution, : len(read)] = read
    return bits.ravel()


@lru_cache(maxsize=8)
def _rule_fields(rules: Rules) -> dict[str, Any]:
    converted = {
        "radius": min(rules.radius, rules.n),
        "memory_size": rules.memory_size or NO_LIMIT,
        "memory_starts": rules.memory_starts or 0,
        "has_open_moves": rules.moves == "open",
        "shock_every": rules.shock_every or 0,
        "gain": gains_of(rules),
        "is_still": rules.intensity_start == rules.intensity_end == 1,
        **_network_fields(rules),
        **_neighbour_fields(rules),
    }
    names = structs.PackedRules.fields
    return {name: getattr(rules, name) for name in names if name not in converted} | converted


@lru_cache(maxsize=8)
def _lookup_fields(rules: Rules) -> dict[str, Any]:
    counted = uses_counters(rules)
    first_bits = np.packbits(np.tri(BLOCK + 1, BLOCK, -1, np.uint8), axis=1, bitorder="little")
    return {
        "widest": rules.widest_reading,
        "fixed_reads": _read_bits(rules),
        "has_counters": counted,
        "has_wide_counters": has_wide_counters(rules),
        "planes": planes_of(rules),
        "peak_gain": _rule_fields(rules)["gain"].max(),
        **(ball_tables(rules.n, rules.radius, has_wide_counters(rules)) if counted else {}),
        "bit_masks": -(np.arange(16)[:, None] >> np.arange(4) & 1).ravel(),
        "byte_bits": (np.arange(256)[:, None] >> np.arange(8) & 1).ravel(),
        "byte_masks": -(np.arange(256)[:, None] >> np.arange(8) & 1).ravel(),
        "busy_stretches": _busy_stretches(rules),
        "first_bits": first_bits.view("<i8").ravel(),
        **miss_tables(rules.n),
        "jumps": jump_tables(rules.n, *rules.jump_flips),
        "terrain": terrain_of(rules),
    }


def _busy_stretches(rules: Rules) -> NDArray[np.int64]:
    """The offsets of stretches of cache lines that cover what most steps touch in a world."""
    world = pack_world(rules, False)[None]
    if world.nbytes > _LARGEST_PREFETCHED:
        return np.arange(0)
    field = partial(view, world, World)
    parts = [
        world[:, : World.dtype.itemsize],
        *map(field, ("seats", "changed", "finders", "memories", "counters", "folded", "firms")),
        field("landscape", "values" if terrain_of(rules)["has_values"] else "tables"),
    ]
    if field("firms").size:
        parts.append(field("wiring", "slot_rows"))
    spans = ((part.ctypes.data - world.ctypes.data, part.nbytes) for part in parts)
    lines = {at // CACHE_LINE for start, size in spans for at in range(start, start + size, 4)}
    firsts = [0]
    for line in sorted(lines):
        if line >= firsts[-1] + LINES_A_STRETCH:
            firsts.append(line)
    return np.array([line * CACHE_LINE for line in firsts])


def layout_digest() -> str:
    """It changes with any of the structs."""
    return source_digest(World.__module__)
