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


class Touch(Struct):
    """How flipping one bit of a point changes the look-up in one chunk."""

    chunk: Int32
    flip: Int32


class Terrain(Struct):
    """How base fitness is looked up. A chunk is the summed table of `width` neighbouring bits."""

    k: Int32
    width: Int32
    window: Int32  # the bits that a chunk depends on
    chunks: Int32
    plain_chunks: Int32  # those whose window ends within a word
    touches_per_bit: Int32
    has_tables: Int32  # if not, contributions are drawn again whenever they are needed
    has_values: Int32  # whether every point's base fitness is listed
    is_fixed: Int32
    fixed_seed: Int64
    scale: Float32  # from a sum of contributions to a fitness
    touches: Span[Touch]  # (bit, touch)
    given: Span[Float32]  # the user's own landscape, or empty


class Split(Struct):
    """A column of an alias table for how many of a jump's flips land in one part of the point."""

    bar: Int32
    alias: Int32


class Shelf(Struct):
    """Where the patterns with one number of set bits lie."""

    start: Int32
    size: Int32


class Jumps(Struct):
    """Tables for drawing a jump part by part, from the low bits to the high."""

    fewest: Int32
    choices: Int32
    parts: Int32
    width: Int32  # of each part but the last
    splits: Span[Split]  # (part, flips left, column)
    shelves: Span[Shelf]  # (whether the part is the last, flips)
    patterns: Span[Int16]


class BallRow(Struct):
    """A row of counters that a visit affects, relative to the visit's own row."""

    mask: Int32
    stamps: Int32  # where those start that reach as far as the radius still allows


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
    is_wide: Int32  # whether distances in the log need more than three bits
    planes: Int32  # of the log: n, rounded up to whole fours
    bucket_shift: Int32
    threshold: Float32
    peak_gain: Float32
    terrain: Terrain
    jumps: Jumps
    gain: Span[Float32]  # by count
    ball: Span[BallRow]
    stamps: Span[Int32]  # (reach, place in a row, other place): 1 if they are that near
    bit_masks: Span[Int64]  # (four bits, which of them): a word of ones if it is set
    first_bits: Span[Int64]  # (how many, lane): a block of the log with its first bits set
    bits_in_order: Span[Byte]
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
    total: Float64
    reward: Float32
    base: Float32  # of `point`
    count: Int32  # at `point`, before the step
    evaluations: Int32
    player: Int32
    action: Byte
    state: Byte
    found: Byte


class Entry(Struct):
    """A point that one memory holds, or once held."""

    point: Int64
    base: Float32
    count: Int32  # when it was last read
    read_at: Int32  # the number of steps whose visits had counted by then
    memory: Int32
    place: Int32  # in the memory's heap; negative once it is dropped
    next: Int32  # the next entry in its bucket


class Ranked(Struct):
    rank: Int32  # the remembered fitness's bits, which order alike and compare faster
    entry: Int32


class Memory(Struct):
    size: Int32
    used: Int32
    heap: Span[Ranked]  # a binary heap, the best point first


class NearWord(Struct):
    """Sixty-four visits of the log, of which some count for only part of a neighbourhood."""

    at: Int64
    need_one_flip: Int64  # these count once a flip goes their way
    need_two_flips: Int64


class Hopeful(Struct):
    """A jump that an explorer has yet to evaluate in full."""

    point: Int64
    base: Float32
    tried: Int32  # the jumps before it


class Survey(Struct):
    """What is known around one point, so that its neighbours are cheap to evaluate."""

    centre: Int64
    total: Int32  # of the centre's contributions
    always: Int32  # the visits that count for all the neighbours
    near_size: Int32
    slots: Span[Int32]  # by chunk: where the centre is looked up
    near: Span[NearWord]
    changes: Span[Int32]  # by bit: what its flip adds to `total`
    joint_changes: Span[Int32]  # (bit, gap − 1): the same for it and the bit `gap` ≤ k above
    best_changes: Span[Int32]  # by bit: at least the most that it and any other bit add
    hopefuls: Span[Hopeful]
    order: Span[Byte]  # the bits, as an exploiter shuffles them
    first_ply: Span[Float32]  # by bit: that neighbour's fitness, for tree search


class Landscape(Struct):
    key: Int64
    tables: Span[Int32]  # (chunk, window's bits)
    values: Span[Float32]  # by point
    draws: Span[Int32]  # one bit's contributions, while the tables are built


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
    seed: Int64
    next_seed: Int64
    step: Int32
    lineup: Int32
    next_lineup: Int32  # or negative, to let the seed choose
    entries_size: Int32
    seats: Span[Seat]
    memories: Span[Memory]
    entries: Span[Entry]  # of all memories
    buckets: Span[Int32]  # a hash table from (memory, point) to its entry
    counters: Span[Int32]  # by point
    log: Span[Int64]  # (block, plane, lane): see visit_log.py
    latest: Span[Int64]  # by seat: the log's last step, the right way up
    landscape: Landscape
    survey: Survey
    figures: Figures


# The core is compiled apart for small and for large spaces, which takes the tests of these fields
# out of its inner loops. The first case assumes nothing, and plays every other game.
CASES: tuple[dict[str, int], ...] = (
    {},
    {"has_counters": 1, "has_values": 1, "parts": 1},
    {"has_counters": 0, "has_values": 0, "has_tables": 1, "touches_per_bit": 2, "is_wide": 0},
)
game_at = reader(Game, CASES)
world_at = reader(World, CASES)
