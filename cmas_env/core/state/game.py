"""What stays fixed while episodes are played: the rules, the players and the look-up tables."""

from ..machine.structs import Byte, Float32, Float64, Int32, Int64, Known, Span, Struct
from .lookups import Lookups

# How a player decides.
TABLE, TREE_SEARCH, MATCHED_TREE_SEARCH, OUTSIDE, OPEN_RULE, RECIPROCATE, CONTINUOUS = range(7)
SCOUT_RULE, TAGALONG_RULE, OFFER_NETWORK = range(7, 10)
# Whom an offer rule makes an offer, in the order of `alliance_players.OFFERS`.
ALWAYS, NEVER, BY_COIN, IN_RETURN, UNTIL_A_LAPSE, UNTIL_TWO_LAPSES = range(6)
IN_THE_FIRST_HALF, AFTER_A_POOR_VISIT, ONLY_IN_RETURN, IN_THE_FIRST_STEP = range(6, 10)
LOCAL_SEARCH, LONG_JUMP, COPY_BEST = range(10, 13)  # in the order of `trial_players.TRIALS`
NO_SEAT = -1
# An open rule's move; and its source or store, where that is not always the same.
FLIP, JUMP, IMITATE, FLIP_IN_TURN, ANY_MOVE = range(5)
BY_LEAD, BY_CHANCE = 3, 4
SIGMOID, GAUSSIAN, SINE, LINEAR = range(4)  # a node's activation
NO_LIMIT = 2**31 - 1  # to a memory's size


class PackedRules(Struct):
    """`layout.py` fills each field from the attribute of that name of `game.rules.Rules`."""

    n: Known
    agents: Int32
    steps: Int32
    radius: Known
    intensity_visits: Int32
    explore_attempts: Int32
    memory_size: Int32
    rechecks: Int32
    tree_evaluations: Int32
    tree_period: Int32
    has_open_moves: Int32
    memory_starts: Int32  # or 0
    waiting_visits: Int32
    threshold: Float32
    gain: Span[Float32]  # by count
    public_of: Span[Int32]  # by seat: its public memory
    first_receivers: Span[Int32]  # (seat, destination): see rules/network.py
    receivers: Span[Int32]
    shock_every: Int32  # or 0
    shocked: Int32
    is_still: Int32  # whether every gain is 1
    swaps: Int32
    rows: Int32  # the most neighbours that a seat has
    neighbours: Span[Int32]  # (seat, row): the seat of that row, or NO_SEAT
    can_tell: Span[Byte]  # (seat, other seat): whether the network lets a report pass


class OpenHabits(Struct):
    source: Byte
    move: Byte
    store: Byte


class PackedNode(Struct):
    bias: Float64
    activation: Int32
    first_link: Int32
    links: Int32


class PackedLink(Struct):
    weight: Float64
    source: Int64  # the place of its value: the inputs come first, and then the nodes in order


class Players(Struct):
    any_reciprocates: Int32
    kinds: Span[Byte]  # by player
    habits: Span[OpenHabits]  # by player, for open rules
    offers: Span[Byte]  # by player, for offer rules
    s1_bars: Span[Int64]  # (player, state, choice): cumulative chances, out of 2^32
    s2_bars: Span[Int64]  # (player, state): the chance of the public memory, out of 2^32
    first_nodes: Span[Int32]  # by player, and one more: the nodes of its network
    nodes: Span[PackedNode]  # each after its sources, so that the output comes last
    links: Span[PackedLink]
    lineups: Span[Int32]  # (lineup, seat): the player
    outside_seats: Span[Int32]  # those that Python observes and may act for


class Game(Struct):
    rules: PackedRules
    players: Players
    lookups: Lookups
