"""The figures of an episode, for seat 0."""

from .bits import popcount
from .jit import inlined
from .state import World


@inlined
def tally(world: World) -> None:
    """Add the step that has just ended, if this world keeps figures."""
    figures, seat, earlier = world.figures, world.seats[0], world.step - 1
    if not len(figures.trail):
        return
    if earlier == 0:
        figures.low_visits = figures.evaluations = figures.prior_self = figures.prior_all = 0
        for state in range(4):
            figures.states[state] = 0
    figures.states[seat.state] += 1
    figures.low_visits += seat.reward < world.game.threshold
    figures.evaluations += seat.evaluations
    figures.prior_all += seat.count
    for step in range(earlier):
        figures.prior_self += popcount(figures.trail[step] ^ seat.point) <= world.game.radius
    figures.trail[earlier] = seat.point
