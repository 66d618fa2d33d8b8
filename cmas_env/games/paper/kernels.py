"""What is compiled for the games with memories, and their own kernels.

`play_tables` plays many tables on one seed, with each distinct episode played once.
A seat's random words do not depend on its table, so tables share an episode until their turns first
end differently. There a copy of the world goes on with the fewer of them.
"""

from typing import Any

from ...core.kernels import Array, Build, Case, opened
from ...core.lookups.random import start_draws
from ...core.machine.bits import copy_row, popcount
from ...core.machine.jit import compiled, inlined
from ...core.machine.packing import Bytes
from ...core.parts import Parts
from ...core.rules.step import begin, step
from .lookups.jumps import draw_jump
from .lookups.pending import cancel_turn
from .lookups.prefetching import prepare_next_world
from .rules.choices import s1_state, table_action
from .rules.memory import update_memories
from .rules.observation import observe_memories, true_fitness_of_sources
from .rules.turn import (
    choose_searches,
    fill_memories,
    has_explored,
    has_found,
    search_or_move,
    search_step,
    take_numbered_action,
)
from .state import STARTS_PRIVATELY, PaperWorld

_PARTS = Parts(
    take_action=take_numbered_action,
    choose=choose_searches,
    move=search_or_move,
    observe=observe_memories,
    prepare=fill_memories,
    pass_on=update_memories,
    true_fitness=true_fitness_of_sources,
    explored=has_explored,
    found=has_found,
    fetch_ahead=prepare_next_world,
)
_USUAL = {"k": 3, "radius": 2, "width": 5, "window": 8}
_DENSE = {"n": 10, "has_counters": 1, "has_wide_counters": 0, "has_values": 1, "has_tables": 1}
_DENSE |= {"has_chunks": 1, "parts": 1, "opening_columns": 1024, "miss_columns": 16}
_LARGE = {"has_chunks": 1, "has_counters": 0, "has_values": 0, "has_tables": 1}
_SPARSE = {**_LARGE, "n": 20, "parts": 2, "part_width": 10, "opening_columns": 256}
_SPARSE |= {"miss_columns": 32}
_SHAPES = (
    _DENSE | {"has_wide_counters": 1},
    _DENSE,  # each preset's n under any other rules, so that a sweep compiles once
    _SPARSE,
    _DENSE | {"radius": 2},  # unrolls the counters' rows under any k
    _USUAL | _DENSE | {"chunks": 2, "plain_chunks": 2},
    _USUAL | _LARGE | {"planes": 20},
    _USUAL | _LARGE | {"planes": 20, "n": 64, "chunks": 13, "plain_chunks": 12, "parts": 6},
    _USUAL | _SPARSE | {"planes": 20, "chunks": 4, "plain_chunks": 4},
    _SPARSE | {"has_chunks": 0, "radius": 2, "planes": 20, "widest": 4},
)
BUILD = Build(PaperWorld, _PARTS, _SHAPES)
_world_at = BUILD.world_at

ACTIONS = 16
# The rows of `outcomes`, which has a column for each action.
_POINT, _REST, _TAKERS = range(3)


@inlined
def _try_action(world: PaperWorld, action: int, outcomes: Any) -> None:
    """Note all that seat 0's turn would leave behind. A table's turn needs nothing of the last."""
    seat = world.seats[0]
    kept_before, seat.action = seat.keeps, action
    start_draws(seat, world.step)
    search_step(world, seat, 0)
    store_matters = seat.found or world.players.any_reciprocates
    outcomes[_POINT, action] = seat.point
    outcomes[_REST, action] = (
        4 * seat.found + (action & STARTS_PRIVATELY) + (seat.keeps if store_matters else 0)
    )
    seat.keeps = kept_before
    cancel_turn(world)


@compiled
def split_off(
    world: PaperWorld, tables: Any, first: int, end: int, actions: Any, outcomes: Any
) -> int:
    """Reorder tables[first:end] so that those from the returned place on share this step's outcome.

    They are at most half. If all share it, that place is `end`.
    """
    state, word, chosen = s1_state(world, 0), start_draws(world.seats[0], world.step), 0
    for place in range(first, end):
        actions[place] = table_action(world.players, tables[place], state, word)
        chosen |= 1 << actions[place]
    if popcount(chosen) == 1:
        return end
    for action in range(ACTIONS):
        outcomes[_TAKERS, action] = 0
        if chosen >> action & 1:
            _try_action(world, action, outcomes)
    for place in range(first, end):
        outcomes[_TAKERS, actions[place]] += 1
    rarest, fewest = 0, end - first
    for action in range(ACTIONS):
        if chosen >> action & 1:
            alike = takers = 0
            for other in range(ACTIONS):
                if (
                    chosen >> other & 1
                    and outcomes[_POINT, other] == outcomes[_POINT, action]
                    and outcomes[_REST, other] == outcomes[_REST, action]
                ):
                    alike, takers = alike | 1 << other, takers + outcomes[_TAKERS, other]
            if takers < fewest:
                rarest, fewest = alike, takers
    for place in range(end - 1, first - 1, -1):
        if rarest >> actions[place] & 1:
            end -= 1
            tables[place], tables[end] = tables[end], tables[place]
    return end


@BUILD.kernel
def play_tables(
    case: Case,
    fixed: Bytes,
    worlds: Bytes,
    scratch: Array,
    seeds: Array,
    lineups: Array,
    totals: Array,
) -> None:
    """`play` for many tables in seat 0 at once. It needs 1 + log2(tables) worlds.

    scratch: (6, at least 16 and the tables), whose first row starts with the tables' players.
    totals: (episodes, tables), in the order of those players, who follow each other.
    """
    tables, actions, firsts, outcomes = scratch[0], scratch[1], scratch[2], scratch[3:]
    count = totals.shape[1]
    lowest = tables[0]
    for episode in range(len(seeds)):
        world = opened(_world_at(worlds, 0, case), fixed)
        begin(world, seeds[episode], lineups[episode])
        depth, end, firsts[0] = 0, count, 0
        while depth >= 0:  # world `depth` plays tables[firsts[depth] : end]
            world, first = opened(_world_at(worlds, depth, case), fixed), firsts[depth]
            if world.step == world.rules.steps:
                for place in range(first, end):
                    totals[episode, tables[place] - lowest] = world.seats[0].total
                depth, end = depth - 1, first
                continue
            rest = (
                split_off(world, tables, first, end, actions, outcomes) if end > first + 1 else end
            )
            if rest < end:
                copy_row(worlds, depth, depth + 1)
                depth += 1
                firsts[depth] = first = rest
                world = opened(_world_at(worlds, depth, case), fixed)
            world.seats[0].player = tables[first]
            step(world)


@BUILD.kernel
def retrace(case: Case, fixed: Bytes, worlds: Bytes, index: int, points: Array) -> None:
    """Write the first jumps that an explorer drew in the last step, as its draws restart there."""
    world = opened(_world_at(worlds, 0, case), fixed)
    seat = world.seats[index]
    start_draws(seat, world.step - 1)
    for tried in range(len(points)):
        points[tried] = seat.start ^ draw_jump(world.lookups.jumps, seat)
