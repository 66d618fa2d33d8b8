"""Parts 7 to 10: what a step does to the memories, once its visits have counted."""

from ..lookups.base_fitness import base
from ..lookups.pending import change_memory, end_step, find_bests, used_memory
from ..lookups.slots import best_count, drop_lowest, revise_best, store
from ..machine.bits import either
from ..machine.jit import compiled, inlined
from ..machine.loops import few
from ..state.game import NO_LIMIT
from ..state.world import OPEN_MOVE, Memory, World
from .flocking import fitness
from .network import TO_BOTH, TO_PRIVATE, TO_PUBLIC, receivers


@compiled
def update_memories(world: World) -> None:
    _reread_used(world)  # part 7: a used memory's best point is still its start point
    for place in range(world.finders_size):  # part 8
        _store_new_point(world, world.finders[place])
    find_bests(world)
    for _ in range(world.rules.rechecks):  # part 9
        if not world.used_size:  # every best point is up to date
            break
        _reread_used(world)
        find_bests(world)
    if world.rules.memory_size != NO_LIMIT:  # part 10
        for index in range(len(world.memories)):
            drop_lowest(world.memories[index], world.rules.memory_size)
    end_step(world)


@inlined
def _reread_used(world: World) -> None:
    for place in few(world.used_size):
        _reread_best(world, used_memory(world, place))


@inlined
def _reread_best(world: World, memory: Memory) -> None:
    """Remember the best point by the fitness that it has now."""
    count = best_count(world, memory)
    revise_best(memory, fitness(world, base(world, memory.best_point), count), count, world.step)


@inlined
def _store_new_point(world: World, index: int) -> None:
    """It is remembered by the fitness that its finder met, which is a step old by now."""
    seat = world.seats[index]
    sharing = TO_BOTH if seat.way == OPEN_MOVE else TO_PUBLIC
    first, number = receivers(world, index, either(seat.keeps != 0, TO_PRIVATE, sharing))
    for place in few(number):
        memory = change_memory(world, world.rules.receivers[first + place])
        store(memory, seat.point, seat.fitness, seat.count, world.step - 1)
