"""The paper's two algorithms: a step of the simulation, and an agent's part in it."""

from .bits import shift_right
from .flocking import apply_visits, forget_visits, recount
from .jit import compiled, inlined
from .landscape import base, draw_landscape
from .memory import best, best_remembered, drop_surplus, forget_all, reread_best, store
from .random import NEXT_EPISODE, SEATS, STARTS, derive, start_draws
from .search import arrive, exploit, explore
from .state import (
    EXPLORES,
    NO_ACTION,
    OUTSIDE,
    PUBLIC,
    STARTS_PRIVATELY,
    STORES_PRIVATELY,
    SWAPS_IF_LOW,
    TABLE,
    Seat,
    World,
)
from .strategy import s1_state, table_action
from .tree_search import tree_search


@inlined
def search_step(world: World, seat: Seat, index: int) -> None:
    """Algorithm 2: search from the best point of one memory, and visit what turns up."""
    source = world.memories[index + 1 if seat.action & STARTS_PRIVATELY else PUBLIC]
    start, bar = best(world, source), best_remembered(source)
    source.used, seat.start = True, start.point
    seat.found = explore(world, seat, bar) if seat.action & EXPLORES else exploit(world, seat, bar)
    if not seat.found:
        count = recount(world, start.point, start.count, start.read_at)
        arrive(world, seat, start.point, start.base, count)


@inlined
def _take_turn(world: World, index: int) -> None:
    seat = world.seats[index]
    kind = world.game.kinds[seat.player]
    seat.state = s1_state(world, index)
    word = start_draws(seat, world.step)
    if kind == TABLE:
        seat.action = table_action(world.game, seat.player, seat.state, word)
    if kind == TABLE or kind == OUTSIDE:
        search_step(world, seat, index)
    else:
        seat.action = NO_ACTION
        tree_search(world, seat, kind)
    seat.total += seat.reward


@inlined
def _store_new_points(world: World) -> None:
    for index in range(world.game.agents):
        seat = world.seats[index]
        if seat.found:
            swapped = (seat.action & SWAPS_IF_LOW != 0) & (seat.reward < world.game.threshold)
            destination = index + 1 if (seat.action & STORES_PRIVATELY) ^ swapped else PUBLIC
            store(world, destination, seat.point, seat.base, seat.count, world.step - 1)


@compiled
def _reread_used_memories(world: World, times: int) -> None:
    for index in range(len(world.memories)):
        if world.memories[index].used:
            reread_best(world, world.memories[index], times)


@inlined
def _settle_memories(world: World) -> None:
    for index in range(len(world.memories)):
        memory = world.memories[index]
        memory.used = False
        if memory.size > world.game.memory_size:
            drop_surplus(world, memory)


@compiled
def step(world: World) -> None:
    """Algorithm 1: all seats act on a frozen world, and then their effects are applied."""
    for index in range(world.game.agents):
        _take_turn(world, index)
    apply_visits(world)
    _reread_used_memories(world, 1)  # a memory's best point is still its start point
    _store_new_points(world)
    _reread_used_memories(world, world.game.rechecks)
    _settle_memories(world)


@compiled
def begin(world: World, seed: int, lineup: int) -> None:
    """Start an episode."""
    game = world.game
    world.seed, world.lineup, world.step = seed, lineup, 0
    world.next_seed = shift_right(derive(seed, NEXT_EPISODE), 1)
    draw_landscape(world)
    forget_visits(world)
    forget_all(world)
    for index in range(game.agents):
        seat = world.seats[index]
        seat.player = game.lineups[lineup * game.agents + index]
        seat.stream = derive(seed, SEATS + index)
        seat.start = shift_right(derive(derive(seed, STARTS), index), 64 - game.n)
        seat.total, seat.found, seat.evaluations, seat.action = 0.0, False, 0, NO_ACTION
        arrive(world, seat, seat.start, base(world, seat.start), world.step)
        for destination in (PUBLIC, index + 1):
            store(world, destination, seat.point, seat.base, seat.count, world.step)
    _settle_memories(world)
