"""The built-in players of open moves. `game/open_rules.py` says which name has which habits."""

from ..lookups.random import below
from ..lookups.shuffle import bit_in_turn
from ..machine.bits import either, halves
from ..machine.jit import inlined
from ..state.game import BY_CHANCE, BY_LEAD, FLIP, FLIP_IN_TURN, IMITATE, JUMP
from ..state.world import PRIVATE_BEST, PUBLIC_BEST, Seat, World
from .network import private_memory, public_memory
from .open_moves import jump_move, stay_move


@inlined
def choose_open_move(world: World, seat: Seat, index: int, random_word: int) -> None:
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
