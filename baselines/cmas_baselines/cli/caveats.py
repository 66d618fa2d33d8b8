"""Notices for a score that is right, but easily taken for another."""

import itertools
from collections.abc import Mapping, Sequence

from cmas_env.players.kinds import Player
from cmas_env.players.lookup import resolve
from cmas_env.rules import Rules, make_rules

from ..pretrained import BUNDLED, TRAINED_UNDER
from ..runs.records import changes_in
from .console import hold_notice


def note_strangers(players: Mapping[str, Player], games: Sequence[Rules]) -> None:
    """Name the players that were made for another game than one of these."""
    preset = games[0].preset
    for (name, player), game in itertools.product(players.items(), games):
        if caveat := game.game.caveat(resolve(player, game)):
            hold_notice(f"{name} {caveat}.")
        elif (
            name in BUNDLED
            and name != "modeller"
            and game != make_rules(preset, TRAINED_UNDER.get(name, {}))
        ):
            changes = ", ".join(changes_in(make_rules(preset, TRAINED_UNDER.get(name, {}))))
            hold_notice(f"{name} was trained on {preset} under {changes or 'the default rules'}.")


def note_unlike_seats(games: Sequence[Rules]) -> None:
    for network in (game.seat_network for game in games):
        if not network.has_like_seats:
            hold_notice(f"Seats may differ in the network {network.name}; the score is seat 0's.")
