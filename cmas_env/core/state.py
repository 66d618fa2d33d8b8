"""The data of a game: `Game` is fixed and shared, and a `World` is one episode in progress.

A point is a 64-bit word whose bit i is the point's bit i. `layout.py` fills these structs.
"""

from .structs import Byte, Float32, Float64, Int16, Int32, Int64, Pointer, Span, Struct, reader

# How a player decides.
TABLE, TREE_SEARCH, MATCHED_TREE_SEARCH, OUTSIDE = range(4)
# The bits of an action.
STORES_PRIVATELY, STARTS_PRIVATELY, EXPLORES, SWAPS_IF_LOW = 1, 2, 4, 8
NO_ACTION = -1
# Memory 0 is the public one, and memory s + 1 belongs to seat s.
PUBLIC = 0
NO_LIMIT = 2**31 - 1  # to a memory's size


class Terrain(Struct):
    """How base fitness is looked up. A chunk is the summed table of `width` neighbouring bits."""

    k: Int32
    width: Int32
    window: Int32  # the bits that a chunk depends on
    chunks: Int32
    plain_chunks: Int32  # those whose window ends within a word
    has_tables: Int32  # if not, contributions are drawn again whenever they are needed
    has_values: Int32  # whether every point's base fitness is listed
    is_fixed: Int32
    fixed_seed: Int64
    scale: Float32  # from a sum of contributions to a fitness
    given: Span[Float32]  # the user's own landscape, or empty


class Shelf(Struct):
    """Where the patterns with one number of set bits lie."""

    start: Int32
    size: Int32


class Jumps(Struct):
    """Tables for drawing a jump part by part, from the low bits to the high."""

    parts: Int32
    part_width: Int32  # of each part but the last
    opening_columns: Int32
    openings: Span[Int32]  # an alias table of masks, or of 16 · later flips + the first part's
    splits: Span[Int32]  # (flips left, middle part, column): alias tables of the part's flips
    shelves: Span[Shelf]  # (whether the part is the last, flips)
    patterns: Span[Int16]


class Game(Struct):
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
    has_counters: Int32  # visits go to a counter for each point, or else to a log
    planes: Int32  # of the log: a multiple of four
    miss_columns: Int32
    threshold: Float32
    peak_gain: Float32
    terrain: Terrain
    jumps: Jumps
    gain: Span[Float32]  # by count
    ball: Span[Int32]  # the masks from a row of counters to those within the radius, nearest first
    stamps: Span[Int32]  # (reach, place in a row, other place): 1 if they are that near
    bit_masks: Span[Int64]  # (four bits, which of them): a word of ones if it is set
    byte_bits: Span[Int32]  # (byte, bit): 1 if it is set
    first_bits: Span[Int64]  # (how many, lane): a block of the log with its first bits set
    misses: Span[Int32]  # (better neighbours − 1, column): alias tables, see shuffle.py
    busy_lines: Span[Int32]  # the offsets in a world that most steps touch
    kinds: Span[Byte]  # by player
    s1_bars: Span[Int64]  # (player, state, choice): cumulative chances, out of 2^32
    s2_bars: Span[Int64]  # (player, state): the chance of the public memory, out of 2^32
    lineups: Span[Int32]  # (lineup, seat): the player
    outside_seats: Span[Int32]  # those that Python observes and may act for


class Seat(Struct):
    """A player in a world, and what it did in the last step."""

    stream: Int64
    random: Int64
    point: Int64
    start: Int64
    better: Int64  # for an exploiter, the bits whose flip would have succeeded
    total: Float64
    reward: Float32
    base: Float32  # of `point`
    count: Int32  # at `point`, before the step
    evaluations: Int32
    player: Int32
    action: Byte
    state: Byte
    found: Byte


class Tally(Struct):
    """The counts at a point's neighbours, worked out from the log."""

    always: Int32  # the visits that count for all of them
    by_bit: Span[Int32]  # and the further ones for each


class Reading(Struct):
    """When a memory last read a point."""

    count: Int32
    step: Int32  # the number of steps whose visits had counted by then


class Memory(Struct):
    best_point: Int64
    best_fitness: Float32  # as remembered
    best: Int32  # its slot
    size: Int32
    is_changed: Int32  # in the step under way
    points: Span[Int64]  # by slot
    remembered: Span[Float32]
    readings: Span[Reading]
    surveyed_at: Int32  # the step for which the next two hold
    better: Int64  # the bits whose flip improves on the best point
    tally: Tally


class Survey(Struct):
    """Scratch space of a search: what is known around its start point."""

    total: Int32  # of the start point's contributions
    near_size: Int32
    changes: Span[Int32]  # by bit: what its flip adds to `total`
    second_changes: Span[Int32]  # (bit, other bit): the same for `other` once `bit` is flipped
    near_words: Span[Int64]  # masks of the near visits in a stretch of the log
    near: Span[Int64]  # the visited points that may be near
    jumps: Span[Int64]  # the points that an explorer has drawn
    first_ply: Span[Float64]  # by bit: that neighbour's fitness, for tree search
    hopes: Span[Float64]  # by bit: a bound on that neighbour's value
    tally: Tally  # around a tree search's own point
    second_tally: Tally  # and around one of its neighbours


class Landscape(Struct):
    key: Int64
    tables: Span[Int32]  # (chunk, window's bits)
    values: Span[Float32]  # by point


class Figures(Struct):
    """Sums over the steps of an episode, for seat 0."""

    low_visits: Int64
    evaluations: Int64
    prior_self: Int64
    prior_all: Int64
    states: Span[Int64]
    trail: Span[Int64]  # empty if no figures are kept


class World(Struct):
    game: Pointer[Game]  # set anew by every kernel
    survey: Pointer[Survey]  # likewise: its own scratch space, or that of its batch
    ahead: Int64  # likewise: the distance to the world that steps next, or 0
    seed: Int64
    next_seed: Int64
    step: Int32
    lineup: Int32
    next_lineup: Int32  # or negative, to let the seed choose
    changed_size: Int32
    finders_size: Int32
    seats: Span[Seat]
    memories: Span[Memory]
    changed: Span[Int32]  # the memories that this step uses, and then those that it only adds to
    finders: Span[Int32]  # the seats whose search has succeeded in this step
    counters: Span[Int32]  # by point
    visits: Span[Int64]  # (step, seat): the log
    folded: Span[Int64]  # the log's newest visits, cut down to its planes
    log: Span[Byte]  # (block, plane, byte): the same sideways, see visit_log.py
    landscape: Landscape
    scratch: Survey
    figures: Figures


# The core is compiled apart for the presets' shapes, where these fields are constants and its inner
# loops unroll. The first case assumes nothing, and plays every other game.
_USUAL = {"k": 3, "radius": 2, "explore_attempts": 10, "has_tables": 1, "width": 5, "window": 8}
_LARGE = {**_USUAL, "has_counters": 0, "has_values": 0, "planes": 20}
CASES: tuple[dict[str, int], ...] = (
    {},
    {**_USUAL, "has_counters": 1, "has_values": 1, "n": 10, "chunks": 2, "plain_chunks": 2}
    | {"parts": 1, "opening_columns": 1024, "miss_columns": 16},
    _LARGE,
    {**_LARGE, "n": 20, "chunks": 4, "plain_chunks": 4}
    | {"parts": 2, "part_width": 10, "opening_columns": 256, "miss_columns": 32},
)
game_at = reader(Game, CASES)
world_at = reader(World, CASES)
