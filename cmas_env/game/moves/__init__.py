"""Each kind of moves, described once."""

from typing import Any

from gymnasium import spaces

from ..action_formats import plain_action_space
from .description import CorePlayer, Moves
from .open import OpenMoves
from .paper import PaperMoves
from .scouted import ScoutedMoves
from .trial import TrialMoves

__all__ = ["MOVES", "CorePlayer", "Moves", "moves_with_spaces"]

MOVES: dict[str, Moves] = {
    moves.name: moves for moves in (PaperMoves(), OpenMoves(), ScoutedMoves(), TrialMoves())
}


def moves_with_spaces(observations: tuple[int, ...], actions: spaces.Space[Any]) -> Moves | None:
    """The kind of moves that a model with these spaces was made for."""
    plain = plain_action_space(actions)
    return next((each for each in MOVES.values() if each.recognises(observations, plain)), None)
