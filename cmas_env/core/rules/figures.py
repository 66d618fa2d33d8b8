"""The figures of an episode, for seat 0."""

from ..machine.bits import distance
from ..machine.jit import inlined
from ..state.world import World
from .flocking import leaves_visit


@inlined
def add_figures(world: World) -> None:
    """Add the step that has just ended, if this world keeps figures."""
    figures, seat = world.figures, world.seats[0]
    if not len(figures.trail):
        return
    if world.step == 1:
        figures.low_visits = figures.evaluations = figures.prior_self = figures.prior_all = 0
        figures.trail_size = 0
        for state in range(4):
            figures.states[state] = 0
    figures.states[seat.state] += 1
    figures.low_visits += seat.fitness < world.rules.threshold
    figures.evaluations += seat.evaluations
    figures.prior_all += seat.count
    for visit in range(figures.trail_size):
        figures.prior_self += distance(figures.trail[visit], seat.point) <= world.rules.radius
    figures.trail[figures.trail_size] = seat.point
    figures.trail_size += leaves_visit(world, seat)
