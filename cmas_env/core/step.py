"""The paper's two algorithms: a step of the simulation, and an agent's part in it."""

from .bits import either, keep_loop_plain, prefetch, shift_right
from .flocking import apply_visits, forget_visits
from .jit import compiled, inlined
from .landscape import draw_landscape
from .memory import best_count, drop_surplus, forget, store
from .random import NEXT_EPISODE, SEATS, STARTS, derive, start_draws
from .search import arrive, exploit, explore
from .state import EXPLORES, NO_ACTION, OUTSIDE, PUBLIC, STARTS_PRIVATELY, TABLE, Seat, World
from .strategy import s1_state, table_action
from .tree_search import tree_search
from .upkeep import note_find, update_memories, use_memory


@inlined
def _choose(world: World, index: int) -> None:
    seat = world.seats[index]
    kind = world.game.kinds[seat.player]
    seat.state = s1_state(world, index)
    word = start_draws(seat, world.step)
    if kind == TABLE:
        seat.action = table_action(world.game, seat.player, seat.state, word)
    elif kind != OUTSIDE:
        seat.action = NO_ACTION


@inlined
def search_step(world: World, seat: Seat, index: int) -> None:
    """Algorithm 2: search from the best point of one memory, and visit what turns up."""
    memory = use_memory(world, either(seat.action & STARTS_PRIVATELY != 0, index + 1, PUBLIC))
    seat.start = memory.best_point
    if explore(world, seat, memory) if seat.action & EXPLORES else exploit(world, seat, memory):
        note_find(world, index)
    else:
        seat.found = False
        arrive(world, seat, seat.start, best_count(world, memory))


@inlined
def _fetch_ahead(world: World, index: int) -> None:
    """A large batch does not fit in the cache, so each turn fetches a part of the next world."""
    lines = world.game.busy_lines
    share = len(lines) // world.game.agents if world.ahead else 0
    for line in range(index * share, (index + 1) * share):
        prefetch(world, world.ahead + lines[line])


@compiled
def step(world: World) -> None:
    """Algorithm 1: all seats act on a frozen world, and then their effects are applied."""
    for index in range(world.game.agents):
        keep_loop_plain()
        _choose(world, index)
    for index in range(world.game.agents):
        _fetch_ahead(world, index)
        seat = world.seats[index]
        if seat.action == NO_ACTION:
            tree_search(world, seat, world.game.kinds[seat.player])
        else:
            search_step(world, seat, index)
        seat.total += seat.reward
    apply_visits(world)
    update_memories(world)


@compiled
def begin(world: World, seed: int, lineup: int) -> None:
    """Start an episode."""
    game = world.game
    world.seed, world.lineup, world.step = seed, lineup, 0
    world.next_seed = shift_right(derive(seed, NEXT_EPISODE), 1)
    draw_landscape(world)
    forget_visits(world)
    for index in range(len(world.memories)):
        forget(world.memories[index])
    for index in range(game.agents):
        seat = world.seats[index]
        seat.player = game.lineups[lineup * game.agents + index]
        seat.stream = derive(seed, SEATS + index)
        seat.start = shift_right(derive(derive(seed, STARTS), index), 64 - game.n)
        seat.total, seat.found, seat.evaluations, seat.action = 0.0, False, 0, NO_ACTION
        arrive(world, seat, seat.start, 0)
        for destination in (PUBLIC, index + 1):
            store(world.memories[destination], seat.point, seat.reward, 0, 0)
    for index in range(len(world.memories)):
        drop_surplus(world.memories[index], game.memory_size)
