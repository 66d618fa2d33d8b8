"""The structs of the games with memories."""

from ...core.machine.structs import (
    Byte,
    Float32,
    Float64,
    Int16,
    Int32,
    Int64,
    Known,
    Pointer,
    Span,
    Struct,
)
from ...core.state import Lookups, PackedRules, Players, Seat, Survey, Tally, World

# The flags of a paper's action.
STORES_PRIVATELY, STARTS_PRIVATELY, EXPLORES, SWAPS_IF_LOW = 1, 2, 4, 8
# How a player decides.
TABLE, TREE_SEARCH, MATCHED_TREE_SEARCH, OPEN_RULE, RECIPROCATE, CONTINUOUS = range(1, 7)
# How a seat has moved.
PAPER_SEARCH, OPEN_MOVE, TREE_MOVE = range(3)
# The sources of an open move.
PUBLIC_BEST, PRIVATE_BEST, OWN_POINT = range(3)


class Slot(Struct):
    """A point of a memory, and when that last read it."""

    point: Int64
    count: Int32
    step: Int32  # the number of steps whose visits had counted by then


class Memory(Struct):
    best_point: Int64
    best_fitness: Float32  # as remembered
    best: Int32  # its slot
    size: Int32
    is_changed: Int32  # in the step under way
    heard: Int32  # these two are kept only for `reciprocate`
    sharers: Int32
    remembered: Span[Float32]  # by slot
    tags: Span[Int16]  # likewise: a hash of its point
    slots: Span[Slot]
    surveyed_at: Int32  # the step for which the next two hold
    better: Int64  # the bits whose flip improves on the best point
    tally: Tally


# An open rule's move; and its source or store, where that is not always the same.
FLIP, JUMP, IMITATE, FLIP_IN_TURN, ANY_MOVE = range(5)
BY_LEAD, BY_CHANCE = 3, 4
NO_LIMIT = 2**31 - 1  # to a memory's size


class OpenHabits(Struct):
    source: Byte
    move: Byte
    store: Byte
    reads_private: Byte


class Shelf(Struct):
    """Where the patterns with one number of set bits lie."""

    start: Int32
    size: Int32


class Jumps(Struct):
    """Lookups for drawing a jump part by part, from the low bits to the high."""

    parts: Known
    part_width: Known  # of each part but the last
    opening_columns: Known
    openings: Span[Int32]  # an alias table of masks, or of 16 · later flips + the first part's
    splits: Span[Int32]  # (flips left, middle part, column): alias tables of the part's flips
    shelves: Span[Shelf]  # (whether the part is the last, flips)
    patterns: Span[Int16]


class PaperRules(PackedRules):
    explore_attempts: Int32
    memory_size: Int32
    rechecks: Int32
    memory_starts: Int32
    tree_evaluations: Int32
    tree_period: Int32
    has_open_moves: Int32
    public_of: Span[Int32]  # by seat: its public memory
    first_receivers: Span[Int32]  # (seat, destination): see rules/memory.py
    receivers: Span[Int32]


class PaperPlayers(Players):
    any_reciprocates: Int32
    habits: Span[OpenHabits]  # by player, for open rules
    s1_bars: Span[Int64]  # (player, state, choice): cumulative chances, out of 2^32
    s2_bars: Span[Int64]  # (player, state): the chance of the public memory, out of 2^32


class PaperLookups(Lookups):
    peak_gain: Float32
    jumps: Jumps
    miss_columns: Known
    misses: Span[Int32]  # (better neighbours − 1, column): alias tables, see lookups/jumps.py


class PaperSurvey(Survey):
    drawn: Int32  # an explorer's jumps so far
    contenders: Int64  # the mask of its last jumps, or of a tree's branches, that are left to try
    jumps: Span[Int64]  # the points that an explorer has drawn last
    first_ply: Span[Float64]  # by bit: that neighbour's fitness, for tree search
    bounds: Span[Float64]  # by bit: a bound on that neighbour's value
    tally: Tally  # around a tree search's own point
    second_tally: Tally  # and around one of its neighbours


class PaperSeat(Seat):
    way: Byte
    action: Int16
    source: Byte  # of an open move
    move: Byte
    needs_private: Byte  # whether anything will read what an open move stores privately
    better: Int64  # for an exploiter, the bits whose flip would have succeeded


class PaperWorld(World):
    rules: Pointer[PaperRules]
    players: Pointer[PaperPlayers]
    lookups: Pointer[PaperLookups]
    survey: Pointer[PaperSurvey]
    scratch: Span[PaperSurvey]
    seats: Span[PaperSeat]
    is_watched: Int32  # whether anything but the rewards and the outside seats' view is read
    used_size: Int32
    changed_size: Int32
    finders_size: Int32
    memories: Span[Memory]
    changed: Span[Int32]  # the memories that this step uses, and then those that it only adds to
    finders: Span[Int32]  # the seats that have a point to store
    orders: Span[Byte]  # (seat, place): the bits, as `flip-in-turn` has shuffled them
