"""Where the one step calls on a game. Only the parts of a game that is played are compiled."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .lookups.prefetching import fetch_busy_parts
from .machine.jit import inlined
from .machine.traits import part_named
from .state import Seat, World

Part = Callable[..., Any]


@inlined
def nothing(world: World) -> None:
    pass


@inlined
def _never(world: World, seat: Seat) -> bool:
    return False


@inlined
def _always(world: World, seat: Seat) -> bool:
    return True


@dataclass(frozen=True)
class Parts:
    """A game's compiled functions. `index` is a seat's number, and `seat` is `world.seats[index]`.

    Attributes:
        take_action: (world, index, actions, row, column) notes the action that Python chose for a
            seat, which is `actions[row, column]`.
        choose: (world) lets the built-in players choose. A seat whose kind is OUTSIDE has chosen.
        move: (world, seat, index) makes the seat's visit, with `arrive`. Its fitness is the reward.
        observe: (world, index, out, row, column) writes an observation to `out[row, column]`.
        prepare: (world) resets the game's own state, once the seats have their starting points.
        pass_on: (world) spreads what was found, once the step's visits have counted.
        look_again: (world) runs last, after any shock.
        true_fitness: (world, index, out) writes the seat's `true_values` for the global state. By
            default that is the fitness now of the seat's point.
        explored: (world, seat) says, for the figures, whether the seat's last step explored.
        found: (world, seat) says likewise whether it made a find. By default every visit is one.
        fetch_ahead: (world, index) prefetches a part of a batch's next world, and changes nothing.
    """

    take_action: Part
    choose: Part
    move: Part
    observe: Part
    prepare: Part = nothing
    pass_on: Part = nothing
    look_again: Part = nothing
    true_fitness: Part | None = None
    explored: Part = _never
    found: Part = _always
    fetch_ahead: Part = fetch_busy_parts


take_action, choose, observe = map(part_named, ("take_action", "choose", "observe"))
prepare, pass_on, look_again = map(part_named, ("prepare", "pass_on", "look_again"))
explored, found = map(part_named, ("explored", "found"))
true_fitness, _move, _fetch_ahead = map(part_named, ("true_fitness", "move", "fetch_ahead"))


@inlined
def move(world: World, seat: Seat, index: int) -> None:
    _fetch_ahead(world, index)  # spread over the turns, so that memory keeps up
    _move(world, seat, index)
