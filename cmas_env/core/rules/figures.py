"""The figures of an episode, for seat 0."""

from ..machine.bits import distance
from ..machine.jit import inlined
from ..state.world import World


@inlined
def add_figures(world: World) -> None:
    """Add the step that has just ended, if this world keeps figures."""
    figures, seat, earlier = world.figures, world.seats[0], world.step - 1
    if not len(figures.trail):
        return
    if earlier == 0:
        figures.low_visits = figures.evaluations = figures.prior_self = figures.prior_all = 0
        for state in range(4):
            figures.states[state] = 0
    figures.states[seat.state] += 1
    figures.low_visits += seat.fitness < world.rules.threshold
    figures.evaluations += seat.evaluations
    figures.prior_all += seat.count
    for step in range(earlier):
        figures.prior_self += distance(figures.trail[step], seat.point) <= world.rules.radius
    figures.trail[earlier] = seat.point
