"""The structs that all games share. A game's own structs extend them.

`Fixed` stays as it is while episodes are played, and a `World` is one episode in progress. A point
is a 64-bit word whose bit i is the point's bit i.
"""

from .machine.structs import (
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

OUTSIDE = 0  # the kind of a learner or a Python policy; a game numbers its own kinds from 1
NO_SEAT = -1
BY_SEED = -1  # in place of a line-up's number
CPPN_ACTIVATIONS = ("sigmoid", "gaussian", "sine", "linear")
SIGMOID, GAUSSIAN, SINE, LINEAR = range(4)


class PackedRules(Struct):
    """A field that has the name of a rule keyword is filled from that keyword, with 0 for None."""

    n: Known
    agents: Int32
    steps: Int32
    radius: Known
    intensity_visits: Int32
    waiting_visits: Int32
    threshold: Float32
    gain: Span[Float32]  # by count
    shock_every: Int32
    shocked: Int32
    is_still: Int32  # whether every gain is 1
    rows: Int32  # the most neighbours that a seat has
    neighbours: Span[Int32]  # (seat, row): the seat of that row, or NO_SEAT


class PackedNode(Struct):
    bias: Float64
    activation: Int32
    first_link: Int32
    links: Int32


class PackedLink(Struct):
    weight: Float64
    source: Int64  # the place of its value: the inputs come first, and then the nodes in order


class Players(Struct):
    kinds: Span[Byte]  # by player
    first_nodes: Span[Int32]  # by player, and one more: the nodes of its network
    nodes: Span[PackedNode]  # each after its sources, so that the output comes last
    links: Span[PackedLink]
    lineups: Span[Int32]  # (lineup, seat): the player
    outside_seats: Span[Int32]  # the seats that Python observes and may act for


class Terrain(Struct):
    """How base fitness is looked up. A chunk is the summed table of `width` neighbouring bits.

    Only a landscape with adjacent interactions and no shocks has chunks. Any other has a `Wiring`.
    """

    k: Known
    width: Known
    window: Known  # the bits that a chunk depends on
    chunks: Known
    plain_chunks: Known  # the chunks whose window ends within a word
    has_tables: Known  # if not, contributions are drawn again whenever they are needed
    has_values: Known  # whether every point's base fitness is listed
    is_fixed: Int32
    fixed_seed: Int64
    scale: Float32  # from a sum of contributions to a fitness
    given: Span[Float32]  # the user's own landscape, or empty


class Lookups(Struct):
    widest: Known  # the most bits that a contribution reads
    fixed_reads: Span[Int32]  # (contribution, place): a bit or −1; empty if they are random
    has_counters: Known  # visits go to a counter for each point, or else to a log
    has_wide_counters: Known
    planes: Known  # of the log: a multiple of four
    terrain: Terrain
    ball: Span[Int32]  # the masks from a row of counters to those within the radius, nearest first
    stamps: Span[Int16]  # (reach, place in a row, other place): 1 if they are that near
    bit_masks: Span[Int64]  # (four bits, which of them): a word of ones if it is set
    byte_bits: Span[Int32]  # (byte, bit): 1 if it is set
    first_bits: Span[Int64]  # (how many, lane): a block of the log with its first bits set
    busy_stretches: Span[Int32]  # where the parts of a world start that most steps touch


class Fixed(Struct):
    """Each span has one item, so that a game's larger structs can take their places."""

    rules: Span[PackedRules]
    lookups: Span[Lookups]
    players: Span[Players]


class Seat(Struct):
    """A player in a world, and what it did in the last step."""

    stream: Int64
    random: Int64
    point: Int64
    start: Int64  # where its move set out from
    total: Float64
    reward: Float32
    fitness: Float32  # of `point`, before the step
    base: Float32
    count: Int32  # at `point`, before the step
    evaluations: Int32
    player: Int32
    state: Byte  # which of `Figures.states` the step counts for
    found: Byte  # whether its search found a better point
    keeps: Byte  # whether it chose not to share


class Reads(Struct):
    """A bit that a contribution reads, or a contribution that reads a bit."""

    index: Int32
    mask: Int32  # what the bit's flip does to the contribution's slot; 0 in a place that is unused


class Wiring(Struct):
    """Which bits each contribution reads. A contribution's *slot* is its entry in the tables."""

    bits: Span[Reads]  # (contribution, place)
    first_readers: Span[Int32]  # by bit, and one more
    readers: Span[Reads]
    slot_rows: Span[Int32]  # (four bits of a point, their value, contribution): XOR gives slots


class DrawnLandscape(Struct):
    key: Int64
    keys: Span[Int64]  # by contribution, where there are no chunks: a shock replaces some
    tables: Span[Int32]  # (chunk, window's bits), or without chunks by slot
    values: Span[Float32]  # by point


class Tally(Struct):
    """The counts at a point's neighbours, worked out from the log."""

    always: Int32  # the visits that count for all of them
    by_bit: Span[Int32]  # and the further ones for each


class Survey(Struct):
    """Scratch space: what is known around one point."""

    total: Int32  # of the point's contributions
    near_size: Int32
    slots: Span[Int32]  # by contribution
    changes: Span[Int32]  # by bit: what its flip adds to `total`
    second_changes: Span[Int32]  # (bit, other bit): the same for `other` once `bit` is flipped
    near_words: Span[Int64]  # masks of the near visits in a stretch of the log
    near: Span[Int64]  # the visited points that may be near


class Figures(Struct):
    """Sums over the steps of an episode, for seat 0."""

    low_visits: Int64
    evaluations: Int64
    prior_self: Int64
    prior_all: Int64
    explored: Int64
    finds: Int64
    shared_finds: Int64
    trail_size: Int64
    states: Span[Int64]
    trail: Span[Int64]  # empty if no figures are kept


class World(Struct):
    rules: Pointer[PackedRules]  # the pointers are set anew by every kernel
    players: Pointer[Players]
    lookups: Pointer[Lookups]
    survey: Pointer[Survey]  # the world's own scratch space, or its batch's
    ahead: Int64  # the distance to the world that steps next, or 0
    seed: Int64
    next_seed: Int64
    step: Int32
    lineup: Int32
    next_lineup: Int32  # or BY_SEED
    logged: Int32  # the visits in the log
    seats: Span[Seat]
    counters: Span[Int16]  # by point
    wide_counters: Span[Int32]  # in their place, where a count may not fit
    visits: Span[Int64]  # the log, oldest first
    logged_before: Span[Int32]  # by step; empty if every seat visits in every step
    folded: Span[Int64]  # the log's newest visits, cut down to its planes
    log: Span[Byte]  # (block, plane, byte): the same sideways, see visit_log.py
    landscape: DrawnLandscape
    scratch: Span[Survey]  # one, of the kind that `survey` points to
    figures: Figures
    node_values: Span[Float64]  # (place, pattern): scratch space of networks
    wiring: Wiring
