"""From checked rules and players to the bytes that the kernels work on."""

import importlib
import math
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from ..core import state
from ..core.lookups.counters import WIDE_FROM, ball_tables, row_bits
from ..core.lookups.prefetching import LINES_A_STRETCH
from ..core.lookups.random import CONTRIBUTION_BITS
from ..core.lookups.visit_log import BLOCK, PLANE, STRETCH
from ..core.machine.cache import source_digest
from ..core.machine.lanes import LANES
from ..core.machine.packing import CACHE_LINE, Bytes, pack, rounded_up, view
from ..core.machine.scans import RUN
from ..core.machine.structs import Span, Struct
from ..core.nk import read_bits, wiring_fields
from ..core.rules.ground import gains
from ..core.rules.networks import PATTERNS
from ..kit.cppn import Cppn
from ..kit.engine import Engine, Fields, lists_values, uses_counters
from ..kit.game import BuiltIn, Game
from ..players.roster import Roster
from ..rules import Rules

_LARGEST_PREFETCHED = 128 << 10  # bytes of a world
_WIDEST_WINDOW, _WIDEST_CHUNK = 9, 5


@cache
def engine_of(game: Game) -> Engine:
    """A game's compiled code is imported when the game is first played."""
    folder = game.engine_folder or game.name
    engine: Engine = importlib.import_module(f"..games.{folder}.engine", __package__).ENGINE
    return engine


def layout_digest(game: Game) -> str:
    """A digest that changes with any of the game's structs."""
    return source_digest(engine_of(game).build.world.__module__)


def general_case(rules: Rules) -> tuple[int, ...]:
    """The case that assumes least, for kernels whose speed matters little."""
    return () if rules.has_papers_landscape else (0,)


def fastest_case(rules: Rules) -> tuple[int, ...]:
    """The last of the game's cases whose assumptions hold, as the kernels take it."""
    actual = dict(_leaves(_rule_fields(rules) | _lookup_fields(rules)))
    actual["has_chunks"] = rules.has_papers_landscape
    cases = enumerate(engine_of(rules.game).build.cases)
    return (0,) * max(index for index, case in cases if case.items() <= actual.items())


def _leaves(fields: Fields) -> Iterator[tuple[str, Any]]:
    for name, value in fields.items():
        yield from _leaves(value) if isinstance(value, dict) else [(name, value)]


def gains_of(rules: Rules) -> NDArray[np.float32]:
    schedule = rules.intensity_start, rules.intensity_end, rules.intensity_visits
    return gains(*schedule, engine_of(rules.game).counts_a_visit * rules.agents * rules.steps)


def pack_fixed(roster: Roster) -> Bytes:
    struct = _fixed_struct(roster.rules.game)
    return pack(struct, {"players": [_player_fields(roster)]}, onto=_pack_rules(roster.rules))


@lru_cache(maxsize=2)
def _pack_rules(rules: Rules) -> Bytes:
    struct = _fixed_struct(rules.game)
    return pack(struct, {"rules": [_rule_fields(rules)], "lookups": [_lookup_fields(rules)]})


def _pointee(world: type[state.World], name: str) -> Any:
    return get_args(world.fields[name])[0]


@cache
def _fixed_struct(game: Game) -> type[Struct]:
    """`Fixed`, with the structs that this game's worlds point to."""
    world = engine_of(game).build.world
    spans = {name: Span[_pointee(world, name)] for name in state.Fixed.fields}  # type: ignore[misc]
    return type("Fixed", (state.Fixed,), {"__annotations__": spans})


@lru_cache(maxsize=8)
def _rule_fields(rules: Rules) -> Fields:
    engine, by_seat = engine_of(rules.game), rules.game.neighbours(rules)
    rows = max(engine.fewest_rows, *map(len, by_seat), 0)
    neighbours = np.full((len(by_seat), rows), state.NO_SEAT)
    for seat, others in enumerate(by_seat):
        neighbours[seat, : len(others)] = others
    converted = {
        "radius": min(rules.radius, rules.n),
        "gain": gains_of(rules),
        "rows": rows,
        "neighbours": neighbours.ravel(),
        **engine.rule_fields(rules),
    }
    names = _pointee(engine.build.world, "rules").fields.keys() - converted.keys()
    return {name: getattr(rules, name) or 0 for name in names} | converted


@lru_cache(maxsize=8)
def _lookup_fields(rules: Rules) -> Fields:
    counted, is_wide = uses_counters(rules), _has_wide_counters(rules)
    first_bits = np.packbits(np.tri(BLOCK + 1, BLOCK, -1, np.uint8), axis=1, bitorder="little")
    return {
        "widest": rules.widest_reading,
        "fixed_reads": read_bits(rules.interactions, rules.n, rules.assumed_k),
        "has_counters": counted,
        "has_wide_counters": is_wide,
        "planes": _planes_of(rules),
        **(ball_tables(rules.n, rules.radius, is_wide) if counted else {}),
        "bit_masks": -(np.arange(16)[:, None] >> np.arange(4) & 1).ravel(),
        "byte_bits": (np.arange(256)[:, None] >> np.arange(8) & 1).ravel(),
        "busy_stretches": _busy_stretches(rules),
        "first_bits": first_bits.view("<i8").ravel(),
        **engine_of(rules.game).lookup_fields(rules),
        "terrain": _terrain_of(rules),
    }


def _has_wide_counters(rules: Rules) -> bool:
    return rules.agents * rules.steps >= WIDE_FROM


def _planes_of(rules: Rules) -> int:
    """All the bits, or enough that hardly any distant visit looks near."""
    return rounded_up(min(rules.n, 12 + 4 * rules.radius), 4)


def _terrain_of(rules: Rules) -> Fields:
    if rules.landscape is not None:
        return {"has_values": 1, "has_tables": 0, "chunks": 0, "given": rules.landscape.values}
    n, k = rules.n, rules.k
    common = {
        "has_values": lists_values(rules),
        "is_fixed": rules.landscape_seed is not None,
        "fixed_seed": rules.landscape_seed or 0,
        "scale": 1 / (n << CONTRIBUTION_BITS),
    }
    if not rules.has_papers_landscape:
        most = engine_of(rules.game).most_table_entries
        return common | {"has_tables": n << rules.widest_reading <= most}
    width = max(1, min(_WIDEST_CHUNK, _WIDEST_WINDOW - k, n - k))
    window, chunks = width + k, math.ceil(n / width)
    return common | {
        "k": k,
        "width": width,
        "window": window,
        "chunks": chunks,
        "plain_chunks": min(chunks, (64 - window) // width + 1),
        "has_tables": window <= _WIDEST_WINDOW,
    }


def _busy_stretches(rules: Rules) -> NDArray[np.int64]:
    """The offsets of stretches of cache lines that cover what most steps touch in a world."""
    engine, world = engine_of(rules.game), pack_world(rules)[None]
    if not engine.busy_fields or world.nbytes > _LARGEST_PREFETCHED:
        return np.arange(0)
    ground = "landscape", "values" if lists_values(rules) else "tables"
    paths = ("seats",), ("counters",), ("folded",), ground, *engine.busy_fields
    struct = engine.build.world
    parts = [world[:, : struct.dtype.itemsize], *(view(world, struct, *path) for path in paths)]
    spans = ((part.ctypes.data - world.ctypes.data, part.nbytes) for part in parts)
    lines = {at // CACHE_LINE for start, size in spans for at in range(start, start + size, 4)}
    firsts = [0]
    for line in sorted(lines):
        if line >= firsts[-1] + LINES_A_STRETCH:
            firsts.append(line)
    return np.array([line * CACHE_LINE for line in firsts])


def _player_fields(roster: Roster) -> Fields:
    engine = engine_of(roster.rules.game)
    first_nodes, nodes, links = [0], [], list[tuple[float, int]]()
    for player in roster.players:
        for node, incoming in player.wiring if isinstance(player, Cppn) else ():
            activation = state.CPPN_ACTIVATIONS.index(node.activation)
            nodes.append((node.bias, activation, len(links), len(incoming)))
            links += [(weight, source) for source, weight in incoming]
        first_nodes.append(len(nodes))
    kinds = (engine.kind_of(p) if isinstance(p, BuiltIn) else state.OUTSIDE for p in roster.players)
    return {
        "kinds": np.array(list(kinds)),
        **engine.player_fields(roster.players),
        "first_nodes": np.array(first_nodes),
        "nodes": np.array(nodes, state.PackedNode.dtype),
        "links": np.array(links, state.PackedLink.dtype),
        "outside_seats": roster.outside_seats,
        "lineups": roster.lineups.ravel(),
    }


def pack_world_for(roster: Roster, keeps_figures: bool, is_watched: bool = True) -> Bytes:
    """`pack_world`, with room to work out the roster's largest network."""
    world = pack_world(roster.rules, keeps_figures, is_watched)
    networks = [each for each in roster.players if isinstance(each, Cppn)]
    places = max((len(each.inputs) + len(each.wiring) for each in networks), default=0)
    return pack(state.World, {"node_values": PATTERNS * places}, onto=world) if places else world


@lru_cache(maxsize=8)
def pack_world(rules: Rules, keeps_figures: bool = False, is_watched: bool = True) -> Bytes:
    """A world whose episode is over, so that its next step starts one."""
    engine, terrain, counted = engine_of(rules.game), _terrain_of(rules), uses_counters(rules)
    blocks = 0 if counted else math.ceil(rules.agents * rules.steps / BLOCK)
    visits = 0 if counted else rounded_up(rules.agents * rules.steps, 64)
    counters = max(1 << rules.n, 1 << row_bits(_has_wide_counters(rules))) * counted
    row, has_chunks = rounded_up(rules.n, RUN), rules.has_papers_landscape
    has_wiring = engine.needs_wiring or not has_chunks
    entries = terrain.get("chunks", rules.n) << terrain.get("window", rules.widest_reading)
    survey = {
        "changes": row,
        "slots": row * has_wiring,
        **engine.survey_fields(rules),
        "near_words": min(blocks, STRETCH) * LANES,
        "near": 0 if counted else visits + 3,
    }
    fields = {
        "step": rules.steps,
        "next_lineup": state.BY_SEED,
        "seats": rules.agents,
        "folded": 0 if counted else 8,
        **engine.world_fields(rules, is_watched),
        "scratch": [survey],
        "wide_counters" if _has_wide_counters(rules) else "counters": counters,
        "visits": visits,
        "logged_before": 0 if counted or rules.waiting_visits else rules.steps + 1,
        "log": blocks * _planes_of(rules) * PLANE,
        "landscape": {
            "values": (1 << rules.n) * (terrain["has_values"] and rules.landscape is None),
            "tables": entries * terrain["has_tables"],
            "keys": 0 if has_chunks else rules.n,
        },
        "figures": {"states": 4, "trail": rules.steps * keeps_figures},
        "wiring": wiring_fields(rules.n, rules.widest_reading) if has_wiring else {},
    }
    return pack(engine.build.world, fields)
