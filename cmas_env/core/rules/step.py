"""The one step of every game. The numbers are its parts, as in docs/rules.md."""

from ..machine.jit import compiled, inlined
from ..state.world import Seat, World
from .by_moves import choose, look_again, move, pass_on, shock
from .flocking import apply_visits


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
