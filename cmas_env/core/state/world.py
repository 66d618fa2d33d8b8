"""One episode in progress."""

from ..machine.structs import Byte, Float32, Float64, Int16, Int32, Int64, Pointer, Span, Struct
from .game import PackedRules, Players
from .lookups import DrawnLandscape, Lookups, Searcher, Survey, Tally, Wiring

# The flags of a paper's action.
STORES_PRIVATELY, STARTS_PRIVATELY, EXPLORES, SWAPS_IF_LOW = 1, 2, 4, 8
# How a seat has moved.
PAPER_SEARCH, OPEN_MOVE, TREE_MOVE, SCOUTED_MOVE, TRIAL_MOVE = range(5)
# The sources of an open move.
PUBLIC_BEST, PRIVATE_BEST, OWN_POINT = range(3)


class Seat(Struct):
    """A player in a world, and what it did in the last step."""

    stream: Int64
    random: Int64
    point: Int64
    start: Int64
    better: Int64  # for an exploiter, the bits whose flip would have succeeded
    total: Float64
    reward: Float32
    fitness: Float32  # of `point`, before the step
    base: Float32
    count: Int32  # at `point`, before the step
    evaluations: Int32
    player: Int32
    action: Int16
    way: Byte
    state: Byte
    found: Byte
    keeps: Byte  # whether it chose not to share
    source: Byte  # of an open move
    move: Byte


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


class Tie(Struct):
    """From one seat of the alliance game to another."""

    offers: Int32  # in the episode so far
    lapses: Int32  # the last steps in a row without one
    will_offer: Byte  # in the step under way
    offered: Byte  # in the last step
    reached: Byte  # whether its report did, then


class PackedFirm(Struct):
    """A seat under trial moves."""

    trial: Int64
    trial_fitness: Float32  # as it was met
    held_fitness: Float32  # these three are those now of the point that the seat holds
    held_base: Float32
    held_count: Int32
    insists: Byte


class Figures(Struct):
    """Sums over the steps of an episode, for seat 0."""

    low_visits: Int64
    evaluations: Int64
    prior_self: Int64
    prior_all: Int64
    trail_size: Int64
    states: Span[Int64]
    trail: Span[Int64]  # empty if no figures are kept


class World(Struct):
    rules: Pointer[PackedRules]  # the pointers are set anew by every kernel
    players: Pointer[Players]
    lookups: Pointer[Lookups]
    survey: Pointer[Survey]  # its own scratch space, or that of its batch
    ahead: Int64  # the distance to the world that steps next, or 0
    seed: Int64
    next_seed: Int64
    step: Int32
    lineup: Int32
    next_lineup: Int32  # or negative, to let the seed choose
    used_size: Int32
    changed_size: Int32
    finders_size: Int32
    logged: Int32  # the visits in the log
    seats: Span[Seat]
    memories: Span[Memory]
    changed: Span[Int32]  # the memories that this step uses, and then those that it only adds to
    finders: Span[Int32]  # the seats that have a point to store
    orders: Span[Byte]  # (seat, place): the bits, as `flip-in-turn` has shuffled them
    counters: Span[Int16]  # by point
    wide_counters: Span[Int32]  # in their place, where a count may not fit
    visits: Span[Int64]  # the log, oldest first
    logged_before: Span[Int32]  # by step; empty if every seat visits in every step
    folded: Span[Int64]  # the log's newest visits, cut down to its planes
    log: Span[Byte]  # (block, plane, byte): the same sideways, see visit_log.py
    landscape: DrawnLandscape
    scratch: Survey
    figures: Figures
    node_values: Span[Float64]  # (place, action or neighbour): scratch space of networks
    ties: Span[Tie]  # (seat, other seat)
    searchers: Span[Searcher]  # by seat
    firms: Span[PackedFirm]  # by seat
    wiring: Wiring
