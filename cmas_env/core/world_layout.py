"""From checked rules to the bytes of an empty `World`."""

from functools import lru_cache
from typing import Any

from ..game.cppn import Cppn
from ..game.roster import Roster
from ..game.rules import Rules
from .kernels import BY_SEED
from .lookups.bounds import JUMPS_AT_ONCE
from .lookups.counters import row_bits
from .lookups.visit_log import BLOCK, PLANE, STRETCH, TALLIED_AT_ONCE
from .machine.lanes import LANES
from .machine.packing import Bytes, pack
from .machine.scans import LONG_RUN, RUN
from .rules.continuous import ACTIONS
from .shapes import has_wide_counters, planes_of, rounded_up, terrain_of, traits_of, uses_counters
from .state.cases import SCOUTED, TRIAL, WITH_MEMORIES
from .state.game import NO_LIMIT
from .state.world import World


def pack_world_for(roster: Roster, keeps_figures: bool) -> Bytes:
    """`pack_world`, with room to work out the roster's largest network."""
    world = pack_world(roster.rules, keeps_figures)
    networks = [each for each in roster.players if isinstance(each, Cppn)]
    places = max((len(each.inputs) + len(each.wiring) for each in networks), default=0)
    return pack(World, {"node_values": ACTIONS * places}, onto=world) if places else world


@lru_cache(maxsize=8)
def pack_world(rules: Rules, keeps_figures: bool) -> Bytes:
    """A world whose episode is over, so that its next step starts one."""
    terrain, counted = terrain_of(rules), uses_counters(rules)
    blocks = 0 if counted else -(-rules.agents * rules.steps // BLOCK)
    visits = 0 if counted else rounded_up(rules.agents * rules.steps, 64)
    is_wide = has_wide_counters(rules)
    most_points, is_nk = 1 << rules.n, rules.landscape is None
    row = rounded_up(rules.n, RUN)
    tally = {"by_bit": 0 if counted else rounded_up(rules.n, TALLIED_AT_ONCE)}

    def memory(seats: int) -> dict[str, Any]:
        starts = rules.memory_starts or seats
        kept = max(starts, (rules.memory_size or NO_LIMIT) + seats)
        slots = min(starts + seats * rules.steps, most_points, kept)
        runs = rounded_up(slots, RUN)
        return {"remembered": runs, "tags": runs, "slots": slots, "tally": tally}

    memories = [memory(1)] * rules.agents + [memory(len(heard)) for heard in rules.hearing.groups]
    moves, is_wired = traits_of(rules).values()
    memories = memories if moves == WITH_MEMORIES else []
    has_wiring = is_wired or moves == SCOUTED  # a scout's model is shaped like the tables
    entries = 0
    if terrain["has_tables"]:
        entries = (
            rules.n << rules.widest_reading if is_wired else terrain["chunks"] << terrain["window"]
        )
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
                **dict.fromkeys(("slots", "believed"), row if has_wiring else 0),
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
            "log": blocks * planes_of(rules) * PLANE,
            "landscape": {
                "values": most_points if terrain["has_values"] and is_nk else 0,
                "tables": entries,
                "keys": rules.n * is_wired,
            },
            "figures": {"states": 4, "trail": rules.steps if keeps_figures else 0},
            "firms": rules.agents if moves == TRIAL else 0,
            "wiring": _wiring_fields(rules) if has_wiring else {},
            **(_scouting_fields(rules) if moves == SCOUTED else {}),
        },
    )


def _scouting_fields(rules: Rules) -> dict[str, Any]:
    n, widest = rules.n, rules.widest_reading

    def searcher(seat: int) -> dict[str, int]:
        reports = rounded_up(len(rules.hearing.heard_by(seat)) * rules.steps, LONG_RUN)
        return {
            "model": n << widest,
            **dict.fromkeys(("points", "tags", "weights", "bases", "counts"), reports),
        }

    return {
        "ties": rules.agents**2,
        "searchers": [searcher(seat) for seat in range(rules.agents)],
    }


def _wiring_fields(rules: Rules) -> dict[str, int]:
    n, places = rules.n, rules.n * rules.widest_reading
    slot_rows = 4 * rounded_up(n, 4) * rounded_up(n, 8)
    return {"bits": places, "first_readers": n + 1, "readers": places, "slot_rows": slot_rows}
