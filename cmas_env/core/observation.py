"""What a seat sees. docs/environments.md lists the values."""

from typing import Any

from numpy.typing import NDArray

from .bits import popcount
from .jit import inlined
from .memory import best_age
from .search import own_count
from .state import PUBLIC, World


@inlined
def observe(world: World, index: int, out: NDArray[Any], row: int, column: int) -> None:
    """Write seat `index`'s observation to out[row, column]."""
    game, seat = world.game, world.seats[index]
    public, private = world.memories[PUBLIC], world.memories[index + 1]
    public_age, private_age = best_age(world, public), best_age(world, private)
    count = own_count(world, seat)
    out[row, column, 0] = public.best_fitness
    out[row, column, 1] = private.best_fitness
    out[row, column, 2] = public.best_fitness >= game.threshold
    out[row, column, 3] = private.best_fitness >= game.threshold
    out[row, column, 4] = seat.reward
    out[row, column, 5] = seat.found
    out[row, column, 6] = world.step / game.steps
    out[row, column, 7] = public_age / (public_age + 1)
    out[row, column, 8] = private_age / (private_age + 1)
    out[row, column, 9] = count / (count + game.intensity_visits)
    out[row, column, 10] = popcount(public.best_point ^ private.best_point) / game.n
    out[row, column, 11] = popcount(seat.point ^ public.best_point) / game.n
    out[row, column, 12] = popcount(seat.point ^ private.best_point) / game.n
