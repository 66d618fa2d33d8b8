"""What a seat sees, and the action that a continuous strategy's network makes of that."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....core.machine.bits import distance, write_bits
from ....core.machine.jit import compiled, inlined
from ....core.rules.ground import fitness_now, own_count
from ....core.rules.networks import PATTERNS, run_network
from ..lookups.memories import best_age
from ..spaces import OBSERVATION_SIZE
from ..state import EXPLORES, STARTS_PRIVATELY, STORES_PRIVATELY, PaperWorld
from .choices import is_high
from .memory import private_memory, public_memory

_single: Any = np.float32


@inlined
def observed_values(world: PaperWorld, index: int) -> tuple[float, ...]:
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
def observe_memories(
    world: PaperWorld, index: int, out: NDArray[Any], row: int, column: int
) -> None:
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
def true_fitness_of_sources(world: PaperWorld, index: int, out: NDArray[Any]) -> None:
    """For the global state."""
    public, private = public_memory(world, index), private_memory(world, index)
    for place, point in enumerate(
        (public.best_point, private.best_point, world.seats[index].point)
    ):
        out[place] = fitness_now(world, point)


_COORDINATES = (EXPLORES, STARTS_PRIVATELY, STORES_PRIVATELY)


@compiled
def continuous_action(world: PaperWorld, index: int) -> int:
    """In place of parts 1 and 2. Of actions that are rated alike, the lowest wins."""
    values, best = world.node_values, 0
    ratings = run_network(world, world.seats[index].player, _write_inputs(world, index))
    for action in range(PATTERNS):
        if values[ratings + action] > values[ratings + best]:
            best = action
    return best


@inlined
def _write_inputs(world: PaperWorld, index: int) -> int:
    """The observation's values and the action's coordinates, from −1 to 1. Returns their number."""
    values, place = world.node_values, 0
    for value in observed_values(world, index):
        for action in range(PATTERNS):
            values[PATTERNS * place + action] = 2.0 * value - 1.0
        place += 1
    for flag in _COORDINATES:
        for action in range(PATTERNS):
            values[PATTERNS * place + action] = 1.0 if action & flag else -1.0
        place += 1
    return place
