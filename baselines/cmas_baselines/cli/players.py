"""Several players in one option."""

import os

from cmas_env.players.kinds import Opponents, Player
from cmas_env.players.lookup import find_player
from cmas_env.rules import Rules

from ..players.sampling import sampled


def find_opponents(words: str, rules: Rules, other_names: tuple[str, ...] = ()) -> Opponents:
    """A set's name, one player, or a player for each seat with commas between."""
    sets = rules.game.opponent_sets
    if words in sets:
        return words
    if "," not in words or os.path.exists(words):
        return find_player(words, rules, (*sets, *other_names))
    seats = [word.strip() for word in words.split(",")]
    players = {word: find_player(word, rules) for word in dict.fromkeys(seats)}
    return [players[word] for word in seats]


def find_scored(word: str, rules: Rules, is_sampled: bool, seed: int = 0) -> Player:
    player = find_player(word, rules)
    return sampled(player, seed) if is_sampled else player
