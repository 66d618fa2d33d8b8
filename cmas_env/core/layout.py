"""From checked rules and players to the bytes of a `Game` and of an empty `World`."""

import math
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..game.cppn import Cppn
from ..game.moves.scouted import neighbours_in
from ..game.roster import Roster
from ..game.rules import Rules
from .kernels import BY_SEED
from .lookups.base_fitness import CONTRIBUTION_BITS
from .lookups.beliefs import BELIEVED_A_VISIT
from .lookups.bounds import JUMPS_AT_ONCE
from .lookups.counters import WIDE_FROM, ball_tables, row_bits
from .lookups.jumps import jump_tables
from .lookups.prefetching import LINES_A_STRETCH
from .lookups.shuffle import miss_tables
from .lookups.visit_log import BLOCK, PLANE, STRETCH, TALLIED_AT_ONCE
from .machine.cache import source_digest
from .machine.lanes import LANES
from .machine.packing import CACHE_LINE, Bytes, pack, view
from .machine.scans import RUN
from .player_layout import player_fields
from .rules.continuous import ACTIONS
from .rules.flocking import gains
from .state import game as structs
from .state.cases import CASES, SCOUTED, WITH_MEMORIES
from .state.game import NO_LIMIT, NO_SEAT, Game
from .state.world import World

_LARGEST_LISTED_N = 12
_WIDEST_WINDOW = 9
_WIDEST_CHUNK = 5
_LARGEST_PREFETCHED = 128 << 10  # bytes of a world


_TRAIT_OF_MOVES = {"paper": WITH_MEMORIES, "open": WITH_MEMORIES, "scouted": SCOUTED}


def pack_game(rules: Rules, roster: Roster) -> Bytes:
    return pack(Game, {"players": player_fields(roster)}, onto=_pack_rules(rules))


def pack_world_for(roster: Roster, keeps_figures: bool) -> Bytes:
    """`pack_world`, with room to work out the roster's largest network."""
    world = pack_world(roster.rules, keeps_figures)
    networks = [each for each in roster.players if isinstance(each, Cppn)]
    places = max((len(each.inputs) + len(each.wiring) for each in networks), default=0)
    return pack(World, {"node_values": ACTIONS * places}, onto=world) if places else world


@lru_cache(maxsize=2)
def _pack_rules(rules: Rules) -> Bytes:
    return pack(Game, {"rules": _rule_fields(rules), "lookups": _lookup_fields(rules)})


@lru_cache(maxsize=8)
def pack_world(rules: Rules, keeps_figures: bool) -> Bytes:
    """A world whose episode is over, so that its next step starts one."""
    terrain, counted = _terrain(rules), uses_counters(rules)
    blocks = 0 if counted else -(-rules.agents * rules.steps // BLOCK)
    visits = 0 if counted else _rounded_up(rules.agents * rules.steps, 64)
    is_wide = _has_wide_counters(rules)
    most_points, is_nk = 1 << rules.n, rules.landscape is None
    row = _rounded_up(rules.n, RUN)
    tally = {"by_bit": 0 if counted else _rounded_up(rules.n, TALLIED_AT_ONCE)}

    def memory(seats: int) -> dict[str, Any]:
        starts = rules.memory_starts or seats
        kept = max(starts, (rules.memory_size or NO_LIMIT) + seats)
        slots = min(starts + seats * rules.steps, most_points, kept)
        runs = _rounded_up(slots, RUN)
        return {"remembered": runs, "tags": runs, "slots": slots, "tally": tally}

    memories = [memory(1)] * rules.agents + [memory(len(heard)) for heard in rules.hearing.groups]
    moves = _traits(rules)["moves"]
    memories = memories if moves == WITH_MEMORIES else []
    scouting = _scouting_fields(rules) if moves == SCOUTED else {}
    return pack(
        World,
        {
            "step": rules.steps,
            "next_lineup": BY_SEED,
            "seats": rules.agents,
            "changed": len(memories) + 1,
            "finders": rules.agents,
            "memories": memories,
            "orders": rules.agents * rules.n if memories else 0,
            "scratch": {
                "jumps": JUMPS_AT_ONCE,
                "first_ply": rules.n,
                "changes": row,
                **dict.fromkeys(("slots", "believed"), row if scouting else 0),
                "bounds": rules.n,
                "tally": tally,
                "second_tally": tally,
                "second_changes": 0 if terrain["has_values"] else rules.n * row,
                "near_words": min(blocks, STRETCH) * LANES,
                "near": 0 if counted else visits + 3,
            },
            "wide_counters" if is_wide else "counters": max(most_points, 1 << row_bits(is_wide))
            * counted,
            "visits": visits,
            "logged_before": 0 if counted or rules.waiting_visits else rules.steps + 1,
            "folded": 0 if counted else 8,
            "log": blocks * _planes(rules) * PLANE,
            "landscape": {
                "values": most_points if terrain["has_values"] and is_nk else 0,
                "tables": terrain["chunks"] << terrain["window"] if terrain["has_tables"] else 0,
            },
            "figures": {"states": 4, "trail": rules.steps if keeps_figures else 0},
            **scouting,
        },
    )


def _scouting_fields(rules: Rules) -> dict[str, Any]:
    n, widest = rules.n, rules.widest_reading

    def searcher(seat: int) -> dict[str, int]:
        reports = _rounded_up(len(rules.hearing.heard_by(seat)) * rules.steps, RUN)
        return {
            "model": n << widest,
            **dict.fromkeys(("points", "weights", "bases", "counts"), reports),
        }

    return {
        "ties": rules.agents**2,
        "wiring": {
            "bits": n * widest,
            "first_readers": n + 1,
            "readers": n * widest,
            "slot_rows": 4 * _rounded_up(n, 4) * _rounded_up(n, 8),
        },
        "searchers": [searcher(seat) for seat in range(rules.agents)],
    }


def _traits(rules: Rules) -> dict[str, int]:
    return {"moves": _TRAIT_OF_MOVES[rules.moves]}


def general_case(rules: Rules) -> tuple[int, ...]:
    """The case that assumes only the traits, for kernels whose speed matters little."""
    return (0,) * CASES.index(_traits(rules))


def fastest_case(rules: Rules) -> tuple[int, ...]:
    """The last of `CASES` whose assumptions hold, as the kernels take it."""
    lookups = _lookup_fields(rules)
    actual = {
        **_rule_fields(rules),
        **lookups,
        **lookups["terrain"],
        **lookups["jumps"],
        **_traits(rules),
    }
    fitting = (i for i, case in enumerate(CASES) if case.items() <= actual.items())
    return (0,) * max(fitting)


def uses_counters(rules: Rules) -> bool:
    """Whether a counter for each point is both small enough and faster than a log of visits."""
    visits = rules.agents * rules.steps
    ball = sum(math.comb(rules.n, flips) for flips in range(rules.radius + 1))
    return 1 << rules.n <= max(4096, 16 * visits) and ball <= 200 + visits // 8


def _has_wide_counters(rules: Rules) -> bool:
    return rules.agents * rules.steps >= WIDE_FROM


def gains_of(rules: Rules) -> NDArray[np.float32]:
    schedule = rules.intensity_start, rules.intensity_end, rules.intensity_visits
    reach = BELIEVED_A_VISIT if _traits(rules)["moves"] == SCOUTED else 1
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
    if _traits(rules)["moves"] != SCOUTED:
        return {"rows": 0, "neighbours": 0, "can_tell": 0}
    rows = rules.observation_shape[0]
    neighbours, can_tell = np.full((rules.agents, rows), NO_SEAT), np.zeros((rules.agents,) * 2)
    for seat, others in enumerate(neighbours_in(rules.hearing)):
        neighbours[seat, : len(others)] = others
        can_tell[rules.hearing.heard_by(seat), seat] = 1
    return {"rows": rows, "neighbours": neighbours.ravel(), "can_tell": can_tell.ravel()}


@lru_cache(maxsize=8)
def _rule_fields(rules: Rules) -> dict[str, Any]:
    converted = {
        "radius": min(rules.radius, rules.n),
        "memory_size": rules.memory_size or NO_LIMIT,
        "memory_starts": rules.memory_starts or 0,
        "has_open_moves": rules.moves == "open",
        "gain": gains_of(rules),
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
        "has_counters": counted,
        "has_wide_counters": _has_wide_counters(rules),
        "planes": _planes(rules),
        "peak_gain": _rule_fields(rules)["gain"].max(),
        **(ball_tables(rules.n, rules.radius, _has_wide_counters(rules)) if counted else {}),
        "bit_masks": -(np.arange(16)[:, None] >> np.arange(4) & 1).ravel(),
        "byte_bits": (np.arange(256)[:, None] >> np.arange(8) & 1).ravel(),
        "byte_masks": -(np.arange(256)[:, None] >> np.arange(8) & 1).ravel(),
        "busy_stretches": _busy_stretches(rules),
        "first_bits": first_bits.view("<i8").ravel(),
        **miss_tables(rules.n),
        "jumps": jump_tables(rules.n, *rules.jump_flips),
        "terrain": _terrain(rules),
    }


def _busy_stretches(rules: Rules) -> NDArray[np.int64]:
    """The offsets of stretches of cache lines that cover what most steps touch in a world."""
    world = pack_world(rules, False)[None]
    if world.nbytes > _LARGEST_PREFETCHED:
        return np.arange(0)
    field = partial(view, world, World)
    parts = [
        world[:, : World.dtype.itemsize],
        *map(field, ("seats", "changed", "finders", "memories", "counters", "folded")),
        field("landscape", "values" if _terrain(rules)["has_values"] else "tables"),
    ]
    spans = ((part.ctypes.data - world.ctypes.data, part.nbytes) for part in parts)
    lines = {at // CACHE_LINE for start, size in spans for at in range(start, start + size, 4)}
    firsts = [0]
    for line in sorted(lines):
        if line >= firsts[-1] + LINES_A_STRETCH:
            firsts.append(line)
    return np.array([line * CACHE_LINE for line in firsts])


def _terrain(rules: Rules) -> dict[str, Any]:
    if rules.landscape is not None:
        return {
            "has_values": True,
            "has_tables": False,
            "chunks": 0,
            "given": rules.landscape.values,
        }
    n, k = rules.n, rules.k
    width = max(1, min(_WIDEST_CHUNK, _WIDEST_WINDOW - k, n - k))
    window, chunks = width + k, -(-n // width)
    return {
        "k": k,
        "width": width,
        "window": window,
        "chunks": chunks,
        "plain_chunks": min(chunks, (64 - window) // width + 1),
        "has_tables": window <= _WIDEST_WINDOW,
        "has_values": n <= _LARGEST_LISTED_N,
        "is_fixed": rules.landscape_seed is not None,
        "fixed_seed": rules.landscape_seed or 0,
        "scale": 1 / (n << CONTRIBUTION_BITS),
    }


def _planes(rules: Rules) -> int:
    """All the bits, or enough that hardly any distant visit looks near."""
    return _rounded_up(min(rules.n, 12 + 4 * rules.radius), 4)


def _rounded_up(size: int, unit: int) -> int:
    return size + -size % unit


def layout_digest() -> str:
    """It changes with any of the structs."""
    return source_digest(Path(structs.__file__).parent)
