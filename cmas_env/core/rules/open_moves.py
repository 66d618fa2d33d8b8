"""Open moves, which replace parts 1 to 4 of a step: the seat names the point that it visits."""

from ..lookups.counts import count
from ..lookups.jumps import draw_jump
from ..lookups.pending import schedule_store, use_memory
from ..machine.bits import either, flipped
from ..machine.jit import inlined
from ..state.world import OWN_POINT, PRIVATE_BEST, Seat, World
from .flocking import arrive
from .network import memory_of


@inlined
def jump_move(world: World) -> int:
    """The moves below it flip that bit."""
    return world.rules.n


@inlined
def stay_move(world: World) -> int:
    return world.rules.n + 1


@inlined
def read_open_action(world: World, seat: Seat) -> None:
    moves, pair = world.rules.n + 2, seat.action // 2
    seat.source, seat.move, seat.keeps = pair // moves, pair % moves, seat.action % 2


@inlined
def open_move(world: World, seat: Seat, index: int) -> None:
    """Visit the point that the move leads to, be it better or worse, and store it."""
    if seat.source == OWN_POINT:
        seat.start, to_beat = seat.point, seat.fitness
    else:
        memory = use_memory(world, memory_of(world, index, seat.source == PRIVATE_BEST))
        seat.start, to_beat = memory.best_point, memory.best_fitness
    point = either(seat.move < jump_move(world), flipped(seat.start, seat.move), seat.start)
    if seat.move == jump_move(world):
        point ^= draw_jump(world.lookups.jumps, seat)
    arrive(world, seat, point, count(world, point))
    seat.found, seat.evaluations = seat.fitness > to_beat, 1
    schedule_store(world, index)
