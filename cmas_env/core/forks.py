"""Playing many tables on one seed, with each distinct episode played once.

A seat's random words do not depend on its table, so tables share an episode until their turns first
end differently. There a copy of the world goes on with the fewer of them.
"""

from typing import Any

from .lookups.pending import cancel_turn
from .lookups.random import start_draws
from .machine.bits import popcount
from .machine.jit import compiled, inlined
from .rules.memory_moves import search_step
from .rules.strategy import s1_state, table_action
from .state.world import STARTS_PRIVATELY, World

ACTIONS = 16
# The rows of `outcomes`, which has a column for each action.
_POINT, _REST, _TAKERS = range(3)


@inlined
def _try_action(world: World, action: int, outcomes: Any) -> None:
    """Note all that seat 0's turn would leave behind. A table's turn needs nothing of the last."""
    seat = world.seats[0]
    kept_before, seat.action = seat.keeps, action
    start_draws(seat, world.step)
    search_step(world, seat, 0)
    store_matters = seat.found or world.players.any_reciprocates
    outcomes[_POINT, action] = seat.point
    outcomes[_REST, action] = (
        4 * seat.found + (action & STARTS_PRIVATELY) + (seat.keeps if store_matters else 0)
    )
    seat.keeps = kept_before
    cancel_turn(world)


@compiled
def split_off(world: World, tables: Any, first: int, end: int, actions: Any, outcomes: Any) -> int:
    """Reorder tables[first:end] so that those from the returned place on share this step's outcome.

    They are at most half. If all share it, that place is `end`.
    """
    state, word, chosen = s1_state(world, 0), start_draws(world.seats[0], world.step), 0
    for place in range(first, end):
        actions[place] = table_action(world.players, tables[place], state, word)
        chosen |= 1 << actions[place]
    if popcount(chosen) == 1:
        return end
    for action in range(ACTIONS):
        outcomes[_TAKERS, action] = 0
        if chosen >> action & 1:
            _try_action(world, action, outcomes)
    for place in range(first, end):
        outcomes[_TAKERS, actions[place]] += 1
    rarest, fewest = 0, end - first
    for action in range(ACTIONS):
        if chosen >> action & 1:
            alike = takers = 0
            for other in range(ACTIONS):
                if (
                    chosen >> other & 1
                    and outcomes[_POINT, other] == outcomes[_POINT, action]
                    and outcomes[_REST, other] == outcomes[_REST, action]
                ):
                    alike, takers = alike | 1 << other, takers + outcomes[_TAKERS, other]
            if takers < fewest:
                rarest, fewest = alike, takers
    for place in range(end - 1, first - 1, -1):
        if rarest >> actions[place] & 1:
            end -= 1
            tables[place], tables[end] = tables[end], tables[place]
    return end
