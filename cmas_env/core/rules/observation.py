"""What a seat sees. docs/sparse.md lists the values."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...game.actions import OBSERVATION_SIZE
from ..lookups.slots import best_age
from ..machine.bits import distance, write_bits
from ..machine.jit import inlined
from ..state.world import World
from .flocking import fitness_now, own_count
from .network import private_memory, public_memory
from .strategy import is_high

_single: Any = np.float32


@inlined
def observed_values(world: World, index: int) -> tuple[float, ...]:
    """What seat `index` sees in a game with memories."""
    rules, seat = world.rules, world.seats[index]
    public, private = public_memory(world, index), private_memory(world, index)
    public_age, private_age = best_age(world, public), best_age(world, private)
    count = own_count(world, seat)
    return (
        public.best_fitness,
        private.best_fitness,
        _single(is_high(world, public.best_fitness)),
        _single(is_high(world, private.best_fitness)),
        seat.reward,
        _single(seat.found),
        _single(world.step / rules.steps),
        _single(public_age / (public_age + 1)),
        _single(private_age / (private_age + 1)),
        _single(count / (count + rules.intensity_visits)),
        _single(distance(public.best_point, private.best_point) / rules.n),
        _single(distance(seat.point, public.best_point) / rules.n),
        _single(distance(seat.point, private.best_point) / rules.n),
    )


@inlined
def observe_memories(world: World, index: int, out: NDArray[Any], row: int, column: int) -> None:
    """Write seat `index`'s observation to out[row, column]."""
    rules, seat = world.rules, world.seats[index]
    public, private = public_memory(world, index), private_memory(world, index)
    for place, value in enumerate(observed_values(world, index)):
        out[row, column, place] = value
    if rules.has_open_moves:
        write_bits(public.best_point, rules.n, out[row, column], OBSERVATION_SIZE)
        write_bits(private.best_point, rules.n, out[row, column], OBSERVATION_SIZE + rules.n)
        write_bits(seat.point, rules.n, out[row, column], OBSERVATION_SIZE + 2 * rules.n)


@inlined
def true_fitness_of_sources(world: World, index: int, out: NDArray[Any]) -> None:
    """For the global state."""
    public, private = public_memory(world, index), private_memory(world, index)
    for place, point in enumerate(
        (public.best_point, private.best_point, world.seats[index].point)
    ):
        out[place] = fitness_now(world, point)


@inlined
def true_fitness_of_point(world: World, index: int, out: NDArray[Any]) -> None:
    out[0] = fitness_now(world, world.seats[index].point)
