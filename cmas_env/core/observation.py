"""What a seat sees. docs/environments.md lists the values."""

from typing import Any

from numpy.typing import NDArray

from .bits import popcount
from .flocking import recount
from .jit import inlined
from .memory import best, best_remembered
from .state import PUBLIC, World


@inlined
def observe(world: World, index: int, out: NDArray[Any], row: int, column: int) -> None:
    """Write seat `index`'s observation to out[row, column]."""
    game, seat = world.game, world.seats[index]
    public, private = world.memories[PUBLIC], world.memories[index + 1]
    public_best, private_best = best(world, public), best(world, private)
    public_age, private_age = world.step - public_best.read_at, world.step - private_best.read_at
    count = recount(world, seat.point, seat.count, max(world.step - 1, 0))
    out[row, column, 0] = best_remembered(public)
    out[row, column, 1] = best_remembered(private)
    out[row, column, 2] = best_remembered(public) >= game.threshold
    out[row, column, 3] = best_remembered(private) >= game.threshold
    out[row, column, 4] = seat.reward
    out[row, column, 5] = seat.found
    out[row, column, 6] = world.step / game.steps
    out[row, column, 7] = public_age / (public_age + 1)
    out[row, column, 8] = private_age / (private_age + 1)
    out[row, column, 9] = count / (count + game.intensity_visits)
    out[row, column, 10] = popcount(public_best.point ^ private_best.point) / game.n
    out[row, column, 11] = popcount(seat.point ^ public_best.point) / game.n
    out[row, column, 12] = popcount(seat.point ^ private_best.point) / game.n
