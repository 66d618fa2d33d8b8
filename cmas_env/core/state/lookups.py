"""The data that only `core/lookups/` reads: fixed tables, and a world's scratch space."""

from ..machine.structs import Float32, Float64, Int16, Int32, Int64, Known, Span, Struct


class Terrain(Struct):
    """How base fitness is looked up. A chunk is the summed table of `width` neighbouring bits.

    A *wired* landscape, which has other interactions or shocks, has no chunks.
    """

    k: Known
    width: Known
    window: Known  # the bits that a chunk depends on
    chunks: Known
    plain_chunks: Known  # those whose window ends within a word
    has_tables: Known  # if not, contributions are drawn again whenever they are needed
    has_values: Known  # whether every point's base fitness is listed
    is_fixed: Int32
    fixed_seed: Int64
    scale: Float32  # from a sum of contributions to a fitness
    given: Span[Float32]  # the user's own landscape, or empty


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


class Reads(Struct):
    """A bit that a contribution reads, or a contribution that reads a bit."""

    index: Int32
    mask: Int32  # what the bit's flip does to the contribution's slot; 0 in a place that is unused


class Wiring(Struct):
    """Which bits each contribution reads. Its *slot* is its entry among those of all tables."""

    bits: Span[Reads]  # (contribution, place)
    first_readers: Span[Int32]  # by bit, and one more
    readers: Span[Reads]
    slot_rows: Span[Int32]  # (four bits of a point, their value, contribution): XOR gives slots


class Searcher(Struct):
    """What a seat of the alliance game knows: the reports that have reached it, oldest first."""

    size: Int32
    points: Span[Int32]
    tags: Span[Int16]  # the points folded to 16 bits, which are faster to scan
    weights: Span[Int32]  # the visits that it believes in there: the reported and imagined ones
    bases: Span[Float32]
    counts: Span[Int32]  # the believed counts there, which only a tagalong keeps
    model: Span[Int32]  # by slot, for a scout


class Lookups(Struct):
    widest: Known  # the most bits that a contribution reads
    fixed_reads: Span[Int32]  # (contribution, place): a bit or −1; empty if they are random
    has_counters: Known  # visits go to a counter for each point, or else to a log
    has_wide_counters: Known
    planes: Known  # of the log: a multiple of four
    miss_columns: Known
    peak_gain: Float32
    terrain: Terrain
    jumps: Jumps
    ball: Span[Int32]  # the masks from a row of counters to those within the radius, nearest first
    stamps: Span[Int16]  # (reach, place in a row, other place): 1 if they are that near
    bit_masks: Span[Int64]  # (four bits, which of them): a word of ones if it is set
    byte_masks: Span[Int32]  # (byte, bit): all ones if it is set
    byte_bits: Span[Int32]  # (byte, bit): 1 if it is set
    first_bits: Span[Int64]  # (how many, lane): a block of the log with its first bits set
    misses: Span[Int32]  # (better neighbours − 1, column): alias tables, see shuffle.py
    busy_stretches: Span[Int32]  # where the parts of a world start that most steps touch


class DrawnLandscape(Struct):
    key: Int64
    keys: Span[Int64]  # by contribution, in a wired landscape: a shock replaces some
    tables: Span[Int32]  # (chunk, window's bits), or in a wired landscape by slot
    values: Span[Float32]  # by point


class Tally(Struct):
    """The counts at a point's neighbours, worked out from the log."""

    always: Int32  # the visits that count for all of them
    by_bit: Span[Int32]  # and the further ones for each


class Survey(Struct):
    """Scratch space of a search: what is known around its start point."""

    total: Int32  # of the start point's contributions
    near_size: Int32
    drawn: Int32  # an explorer's jumps so far
    contenders: Int64  # the mask of its last jumps, or of a tree's branches, that are left to try
    promise: Float32  # of the point that a scout stands on
    slots: Span[Int32]  # by contribution
    believed: Span[Int32]  # by bit: the count there, less the visits that count for all
    changes: Span[Int32]  # by bit: what its flip adds to `total`
    second_changes: Span[Int32]  # (bit, other bit): the same for `other` once `bit` is flipped
    near_words: Span[Int64]  # masks of the near visits in a stretch of the log
    near: Span[Int64]  # the visited points that may be near
    jumps: Span[Int64]  # the points that an explorer has drawn last
    first_ply: Span[Float64]  # by bit: that neighbour's fitness, for tree search
    bounds: Span[Float64]  # by bit: a bound on that neighbour's value
    tally: Tally  # around a tree search's own point
    second_tally: Tally  # and around one of its neighbours
