"""The start of an episode."""

from ..lookups.base_fitness import draw_landscape
from ..lookups.counts import forget_visits
from ..lookups.random import seat_stream, seed_after, starting_point
from ..machine.jit import compiled
from ..state.world import TREE_MOVE, World
from .by_moves import prepare
from .flocking import arrive


@compiled
def begin(world: World, seed: int, lineup: int) -> None:
    """Each seat gets a random point. That is no visit."""
    rules = world.rules
    world.seed, world.next_seed, world.lineup, world.step = seed, seed_after(seed), lineup, 0
    draw_landscape(world)
    forget_visits(world)
    for index in range(rules.agents):
        seat = world.seats[index]
        seat.player = world.players.lineups[lineup * rules.agents + index]
        seat.stream, seat.start = seat_stream(seed, index), starting_point(seed, index, rules.n)
        seat.total, seat.found, seat.evaluations = 0.0, False, 0
        seat.way, seat.keeps = TREE_MOVE, True  # so far it has touched no memory
        arrive(world, seat, seat.start, 0)
        seat.reward = seat.fitness  # which the first observation shows
    prepare(world)
