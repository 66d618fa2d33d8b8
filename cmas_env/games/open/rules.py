"""Open moves, which replace parts 1 to 4 of a step, and the short rules that make them."""

from ...core.lookups.counts import count
from ...core.lookups.random import below
from ...core.machine.bits import either, flipped, halves
from ...core.machine.jit import inlined
from ...core.rules.ground import arrive
from ..paper.lookups.jumps import bit_in_turn, draw_jump
from ..paper.lookups.pending import schedule_store, use_memory
from ..paper.rules.memory import memory_of, private_memory, public_memory
from ..paper.state import (
    BY_CHANCE,
    BY_LEAD,
    FLIP,
    FLIP_IN_TURN,
    IMITATE,
    JUMP,
    OWN_POINT,
    PRIVATE_BEST,
    PUBLIC_BEST,
    PaperSeat,
    PaperWorld,
)


@inlined
def jump_move(world: PaperWorld) -> int:
    """The number of the jump. Each lower number flips that bit."""
    return world.rules.n


@inlined
def stay_move(world: PaperWorld) -> int:
    return world.rules.n + 1


@inlined
def read_open_action(world: PaperWorld, seat: PaperSeat) -> None:
    moves, pair = world.rules.n + 2, seat.action // 2
    seat.source, seat.move, seat.keeps = pair // moves, pair % moves, seat.action % 2
    seat.needs_private = True


@inlined
def open_move(world: PaperWorld, seat: PaperSeat, index: int) -> None:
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


@inlined
def choose_open_move(world: PaperWorld, seat: PaperSeat, index: int, random_word: int) -> None:
    habits, n = world.players.habits[seat.player], world.rules.n
    for_move, for_the_rest = halves(random_word)
    pair = below(6, for_the_rest)  # of a source and a store
    public, private = public_memory(world, index), private_memory(world, index)
    is_public_ahead = public.best_fitness > private.best_fitness

    if habits.source == BY_LEAD:
        seat.source = either(is_public_ahead, PUBLIC_BEST, PRIVATE_BEST)
    else:
        seat.source = pair // 2 if habits.source == BY_CHANCE else habits.source

    if habits.move == FLIP:
        seat.move = below(n, for_move)
    elif habits.move == JUMP:
        seat.move = jump_move(world)
    elif habits.move == IMITATE:
        seat.move = either(is_public_ahead, stay_move(world), below(n, for_move))
    elif habits.move == FLIP_IN_TURN:
        seat.move = bit_in_turn(world, index, for_move)
    else:
        seat.move = below(n + 2, for_move)

    seat.keeps = pair % 2 if habits.store == BY_CHANCE else habits.store
    seat.needs_private = world.is_watched | habits.reads_private | (index == 0)  # for its figures
