"""A seat's turn in the games with memories: the paper's Algorithm 2, or an open move."""

from typing import Any

from ....core.lookups.base_fitness import base
from ....core.lookups.random import memory_start, start_draws
from ....core.machine.jit import inlined
from ....core.machine.loops import few
from ....core.rules.ground import arrive, fitness
from ....core.state import OUTSIDE
from ...open.rules import choose_open_move, jump_move, open_move, read_open_action
from ..lookups.memories import best_count, drop_lowest, forget, store
from ..lookups.pending import schedule_store, use_memory
from ..state import (
    CONTINUOUS,
    OPEN_MOVE,
    OPEN_RULE,
    PAPER_SEARCH,
    RECIPROCATE,
    TABLE,
    TREE_MOVE,
    PaperSeat,
    PaperWorld,
)
from .choices import (
    count_sharers,
    explores,
    reciprocal_action,
    s1_state,
    source_of,
    stores_privately,
    table_action,
)
from .memory import TO_BOTH, TO_PRIVATE, receivers
from .observation import continuous_action
from .search import exploit, explore, tree_search


@inlined
def fill_memories(world: PaperWorld) -> None:
    """A starting point is no visit, but it is stored as if it were shared."""
    rules = world.rules
    for index in range(len(world.memories)):
        forget(world.memories[index])
    for index in range(rules.agents):
        seat = world.seats[index]
        seat.way = TREE_MOVE  # so far it has touched no memory
        first, number = receivers(world, index, TO_PRIVATE if rules.memory_starts else TO_BOTH)
        for place in few(number):
            store(world.memories[rules.receivers[first + place]], seat.point, seat.fitness, 0, 0)
    for index in range(len(world.memories)):
        _add_random_points(world, index)
        drop_lowest(world.memories[index], rules.memory_size)  # part 10 holds here too


@inlined
def _add_random_points(world: PaperWorld, index: int) -> None:
    """With `memory_starts`, starting points stay private, and each memory is filled up to it."""
    memory, attempt = world.memories[index], 0
    while memory.size < world.rules.memory_starts:
        point = memory_start(world.seed, index, attempt, world.rules.n)
        store(memory, point, fitness(world, base(world, point), 0), 0, 0)
        attempt += 1


@inlined
def take_numbered_action(
    world: PaperWorld, index: int, actions: Any, row: int, column: int
) -> None:
    world.seats[index].action = actions[row, column]


@inlined
def choose_searches(world: PaperWorld) -> None:
    if world.players.any_reciprocates:
        count_sharers(world)
    for index in few(world.rules.agents):
        _choose(world, index)


@inlined
def search_or_move(world: PaperWorld, seat: PaperSeat, index: int) -> None:
    if seat.way == PAPER_SEARCH:
        search_step(world, seat, index)
    elif seat.way == OPEN_MOVE:
        open_move(world, seat, index)
    else:
        tree_search(world, seat)


@inlined
def _choose(world: PaperWorld, index: int) -> None:
    """Algorithm 2, lines 1 and 4. An outside seat's action has come from Python already."""
    seat = world.seats[index]
    kind = world.players.kinds[seat.player]
    seat.state, seat.way = s1_state(world, index), PAPER_SEARCH  # part 1
    random_word = start_draws(seat, world.step)
    if kind == TABLE:
        seat.action = table_action(world.players, seat.player, seat.state, random_word)  # part 2
    elif kind == OPEN_RULE:
        seat.way = OPEN_MOVE
        choose_open_move(world, seat, index, random_word)
    elif kind == OUTSIDE:
        if world.rules.has_open_moves:
            seat.way = OPEN_MOVE
            read_open_action(world, seat)
    elif kind == CONTINUOUS:
        seat.action = continuous_action(world, index)
    elif kind == RECIPROCATE:
        seat.action = reciprocal_action(world, seat, index)
    else:
        seat.way = TREE_MOVE


@inlined
def search_step(world: PaperWorld, seat: PaperSeat, index: int) -> None:
    """Algorithm 2: search from the best point of one memory, and visit what turns up."""
    memory = use_memory(world, source_of(world, seat, index))
    seat.start = memory.best_point
    if explore(world, seat, memory) if explores(seat) else exploit(world, seat, memory):  # part 3
        seat.found = True  # part 4: the search has arrived at the new point
        schedule_store(world, index)
    else:
        seat.found = False
        arrive(world, seat, seat.start, best_count(world, memory))
    seat.keeps = stores_privately(world, seat)


@inlined
def has_explored(world: PaperWorld, seat: PaperSeat) -> bool:
    if seat.way == OPEN_MOVE:
        return seat.move == jump_move(world)
    return seat.way == PAPER_SEARCH and explores(seat)


@inlined
def has_found(world: PaperWorld, seat: PaperSeat) -> bool:
    return seat.found != 0
