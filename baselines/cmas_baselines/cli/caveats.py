"""Notices for a score that is right, but easily taken for another."""

import itertools
from collections.abc import Sequence

from cmas_env.game.continuous import ContinuousStrategy
from cmas_env.game.open_rules import OpenRule
from cmas_env.game.players import Player, Routine, resolve
from cmas_env.game.rules import Rules, make_rules
from cmas_env.game.strategy import Strategy

from ..pretrained import BUNDLED
from .console import hold_notice

_PAPER_WAY = Strategy | ContinuousStrategy | Routine


def note_strangers(players: dict[str, Player], games: Sequence[Rules]) -> None:
    """Name the players that were made for another game than one of these."""
    preset = games[0].preset
    for (name, player), game in itertools.product(players.items(), games):
        resolved = resolve(player, game)
        if game.has_open_moves and isinstance(resolved, _PAPER_WAY):
            hold_notice(f"{name} searches in the paper's way, with several evaluations a step.")
        elif not game.has_open_moves and isinstance(resolved, OpenRule):
            hold_notice(f"{name} is a rule of the open task, which --preset open would play.")
        elif name in BUNDLED and name != "modeller" and game != make_rules(preset, {}):
            hold_notice(f"{name} was trained on {preset} under the default rules.")


def note_unlike_seats(games: Sequence[Rules]) -> None:
    for network in (game.hearing for game in games):
        if not network.has_like_seats:
            hold_notice(f"Seats may differ in the network {network.name}; the score is seat 0's.")
