"""The one step of every game, the start of an episode, and its figures."""

from ..lookups.base_fitness import draw_landscape
from ..lookups.counts import forget_visits
from ..lookups.random import seat_stream, seed_after, starting_point
from ..machine.bits import distance
from ..machine.jit import compiled, inlined
from ..parts import choose, explored, found, look_again, move, pass_on, prepare
from ..state import Seat, World
from .ground import apply_visits, arrive, leaves_visit, shock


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
        seat.keeps = True  # so far it has shared nothing
        arrive(world, seat, seat.start, 0)
        seat.reward = seat.fitness  # which the first observation shows
    prepare(world)


@compiled
def step(world: World) -> None:
    """The paper's Algorithm 1: all seats act on a frozen world, and then their effects apply."""
    choose(world)  # parts 1 and 2
    for index in range(world.rules.agents):
        seat = world.seats[index]
        move(world, seat, index)  # parts 3 and 4
        seat.reward = reward_of(seat)  # part 5
        seat.total += seat.reward
    apply_visits(world)  # part 6
    pass_on(world)  # parts 7 to 10
    shock(world)
    look_again(world)


@inlined
def reward_of(seat: Seat) -> float:
    """Searches and memories go by fitness, so a change here changes only what a seat is paid."""
    return seat.fitness


@inlined
def add_figures(world: World) -> None:
    """Add the step that has just ended, if this world keeps figures."""
    figures, seat = world.figures, world.seats[0]
    if not len(figures.trail):
        return
    if world.step == 1:
        figures.low_visits = figures.evaluations = figures.prior_self = figures.prior_all = 0
        figures.explored = figures.finds = figures.shared_finds = figures.trail_size = 0
        for state in range(4):
            figures.states[state] = 0
    figures.states[seat.state] += 1
    figures.low_visits += seat.fitness < world.rules.threshold
    figures.evaluations += seat.evaluations
    figures.prior_all += seat.count
    figures.explored += explored(world, seat)
    if found(world, seat):
        figures.finds += 1
        figures.shared_finds += not seat.keeps
    for visit in range(figures.trail_size):
        figures.prior_self += distance(figures.trail[visit], seat.point) <= world.rules.radius
    figures.trail[figures.trail_size] = seat.point
    figures.trail_size += leaves_visit(world, seat)
