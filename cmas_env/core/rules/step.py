"""The paper's two algorithms. The numbers are the parts of a step, as in docs/rules.md."""

from ..lookups.pending import schedule_store, use_memory
from ..lookups.prefetching import prepare_next_world
from ..lookups.random import start_draws
from ..lookups.slots import best_count
from ..machine.jit import compiled, inlined
from ..machine.loops import few
from ..state.game import CONTINUOUS, OPEN_RULE, OUTSIDE, RECIPROCATE, TABLE
from ..state.world import OPEN_MOVE, PAPER_SEARCH, TREE_MOVE, Seat, World
from .continuous import continuous_action
from .flocking import apply_visits, arrive
from .memory import update_memories
from .moves import open_move, read_open_action
from .open_players import choose_open_move
from .reciprocity import count_sharers, reciprocal_action
from .search import exploit, explore
from .strategy import explores, s1_state, source_of, stores_privately, table_action
from .tree_search import tree_search


@compiled
def step(world: World) -> None:
    """Algorithm 1: all seats act on a frozen world, and then their effects are applied."""
    if world.players.any_reciprocates:
        count_sharers(world)
    for index in few(world.rules.agents):
        choose(world, index)  # parts 1 and 2
    for index in range(world.rules.agents):
        prepare_next_world(world, index)
        seat = world.seats[index]
        if seat.way == PAPER_SEARCH:
            search_step(world, seat, index)  # parts 3 and 4
        elif seat.way == OPEN_MOVE:
            open_move(world, seat, index)
        else:
            tree_search(world, seat)
        seat.reward = reward_of(seat)  # part 5
        seat.total += seat.reward
    apply_visits(world)  # part 6
    update_memories(world)  # parts 7 to 10


@inlined
def choose(world: World, index: int) -> None:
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
def search_step(world: World, seat: Seat, index: int) -> None:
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
def reward_of(seat: Seat) -> float:
    """Searches and memories go by fitness, so a change here changes only what a seat is paid."""
    return seat.fitness
