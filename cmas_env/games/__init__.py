"""The one list of the games. Shared code imports none of their folders."""

from typing import Any

from gymnasium import spaces

from ..kit.game import Game
from ..kit.spaces import Shape, plain_action_space
from .alliance.game import AllianceGame
from .classic.game import ClassicGame
from .open.game import OpenGame
from .paper.game import PaperGame

GAMES: tuple[Game, ...] = (PaperGame(), OpenGame(), AllianceGame(), ClassicGame())


def game_with_spaces(observations: Shape, actions: spaces.Space[Any]) -> Game | None:
    """The game that a model with these spaces was made for."""
    plain = plain_action_space(actions)
    return next((game for game in GAMES if game.recognises(observations, plain)), None)
