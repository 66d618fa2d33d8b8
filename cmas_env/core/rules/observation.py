"""What a seat sees. docs/environments.md lists the values."""

from typing import Any

from numpy.typing import NDArray

from ..machine.bits import distance, write_bits
from ..machine.jit import inlined
from ..state.world import World
from ..tables.slots import best_age
from .flocking import own_count
from .network import private_memory, public_memory
from .strategy import is_high


@inlined
def observe(world: World, index: int, out: NDArray[Any], row: int, column: int) -> None:
    """Write seat `index`'s observation to out[row, column]."""
    rules, seat = world.rules, world.seats[index]
    public, private = public_memory(world, index), private_memory(world, index)
    public_age, private_age = best_age(world, public), best_age(world, private)
    count = own_count(world, seat)
    out[row, column, 0] = public.best_fitness
    out[row, column, 1] = private.best_fitness
    out[row, column, 2] = is_high(world, public.best_fitness)
    out[row, column, 3] = is_high(world, private.best_fitness)
    out[row, column, 4] = seat.reward
    out[row, column, 5] = seat.found
    out[row, column, 6] = world.step / rules.steps
    out[row, column, 7] = public_age / (public_age + 1)
    out[row, column, 8] = private_age / (private_age + 1)
    out[row, column, 9] = count / (count + rules.intensity_visits)
    out[row, column, 10] = distance(public.best_point, private.best_point) / rules.n
    out[row, column, 11] = distance(seat.point, public.best_point) / rules.n
    out[row, column, 12] = distance(seat.point, private.best_point) / rules.n
    if rules.has_open_moves:
        write_bits(public.best_point, rules.n, out[row, column], 13)
        write_bits(private.best_point, rules.n, out[row, column], 13 + rules.n)
        write_bits(seat.point, rules.n, out[row, column], 13 + 2 * rules.n)
