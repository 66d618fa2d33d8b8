"""The start of an episode."""

from ..lookups.base_fitness import base, draw_landscape
from ..lookups.counts import forget_visits
from ..lookups.random import memory_start, seat_stream, seed_after, starting_point
from ..lookups.slots import drop_lowest, forget, store
from ..machine.jit import compiled, inlined
from ..machine.loops import few
from ..state.world import TREE_MOVE, World
from .flocking import arrive, fitness
from .network import TO_BOTH, TO_PRIVATE, receivers


@compiled
def begin(world: World, seed: int, lineup: int) -> None:
    """Each seat gets a random point. That is no visit, but it is stored as if it were shared."""
    rules = world.rules
    world.seed, world.next_seed, world.lineup, world.step = seed, seed_after(seed), lineup, 0
    draw_landscape(world)
    forget_visits(world)
    for index in range(len(world.memories)):
        forget(world.memories[index])
    for index in range(rules.agents):
        seat = world.seats[index]
        seat.player = world.players.lineups[lineup * rules.agents + index]
        seat.stream, seat.start = seat_stream(seed, index), starting_point(seed, index, rules.n)
        seat.total, seat.found, seat.evaluations = 0.0, False, 0
        seat.way, seat.keeps = TREE_MOVE, True  # so far it has touched no memory
        arrive(world, seat, seat.start, 0)
        seat.reward = seat.fitness  # which the first observation shows
        first, number = receivers(world, index, TO_PRIVATE if rules.memory_starts else TO_BOTH)
        for place in few(number):
            store(world.memories[rules.receivers[first + place]], seat.point, seat.fitness, 0, 0)
    for index in range(len(world.memories)):
        _add_random_points(world, index)
        drop_lowest(world.memories[index], rules.memory_size)  # part 10 holds here too


@inlined
def _add_random_points(world: World, index: int) -> None:
    """With `memory_starts`, starting points stay private, and each memory is filled up to it."""
    memory, attempt = world.memories[index], 0
    while memory.size < world.rules.memory_starts:
        point = memory_start(world.seed, index, attempt, world.rules.n)
        store(memory, point, fitness(world, base(world, point), 0), 0, 0)
        attempt += 1
