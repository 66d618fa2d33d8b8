"""What stays fixed while episodes are played: the rules, the players and the look-up tables."""

from ..machine.structs import Byte, Float32, Int32, Int64, Span, Struct
from .tables import Tables

# How a player decides.
TABLE, TREE_SEARCH, MATCHED_TREE_SEARCH, OUTSIDE = range(4)
NO_LIMIT = 2**31 - 1  # to a memory's size


class Rules(Struct):
    """`layout.py` fills each field from the attribute of that name of `game.rules.Rules`."""

    n: Int32
    agents: Int32
    steps: Int32
    radius: Int32
    intensity_visits: Int32
    explore_attempts: Int32
    memory_size: Int32
    rechecks: Int32
    tree_evaluations: Int32
    tree_period: Int32
    threshold: Float32
    gain: Span[Float32]  # by count


class Players(Struct):
    kinds: Span[Byte]  # by player
    s1_bars: Span[Int64]  # (player, state, choice): cumulative chances, out of 2^32
    s2_bars: Span[Int64]  # (player, state): the chance of the public memory, out of 2^32
    lineups: Span[Int32]  # (lineup, seat): the player
    outside_seats: Span[Int32]  # those that Python observes and may act for


class Game(Struct):
    rules: Rules
    players: Players
    tables: Tables
