"""Players by the words that name them on the command line."""

import os

from cmas_env.players import Player, resolve
from cmas_env.roster import OPPONENT_SETS


def find_player(word: str, preset: str, other_names: tuple[str, ...] = ()) -> Player:
    """A built-in name, or a path to a strategy."""
    return resolve(word, other_names)


def find_opponents(words: str, preset: str) -> Player:
    """A set's name, one player, or a player for each seat with commas between."""
    if words in OPPONENT_SETS:
        return words
    if "," not in words or os.path.exists(words):
        return find_player(words, preset, OPPONENT_SETS)
    seats = [word.strip() for word in words.split(",")]
    players = {word: find_player(word, preset) for word in seats}
    return [players[word] for word in seats]
