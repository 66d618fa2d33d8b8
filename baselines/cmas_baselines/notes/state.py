"""One seat's notes on an episode. A *row* is a source and a move, in the order of the actions."""

from cmas_env.core.machine.structs import Float32, Int32, Int64, Span, Struct, reader

REMEMBERED_STEPS = 128
NOTES_A_BIT = 8


class Entry(Struct):
    """What one observation showed."""

    point: Int64  # the seat's own
    public_point: Int64
    base: Float32  # of `point`: its reward without the gain
    public_base: Float32  # a guess, since the count there is not known
    surprise: Float32  # the others' visits near `point`, less those that were expected
    is_visit: Int32  # the starting point is none


class Flip(Struct):
    """A flip that has been seen to change the base fitness."""

    start: Int64
    change: Float32


class NotedPoint(Struct):
    point: Int64  # where the move leads; a jump has its start here
    own_count: Float32
    others_count: Float32  # a guess
    gain: Float32  # that both lead one to expect
    mean: Float32  # these three are the model's base fitness,
    deviation: Float32
    ahead: Float32  # and what the best further flip would add


class Model(Struct):
    """The NK tables' entries, less 1/2. Their covariance is 1/12 less factors · factorsᵀ."""

    rank: Int32
    most_rank: Int32
    level_variance: Float32  # of a shift that all entries have in common; 0 for NK, which has none
    surprise: Float32  # the sum of the readings' squared misses, each over its variance
    means: Span[Float32]  # by entry
    factors: Span[Float32]  # (eight readings, entry, which of them)
    entries: Span[Int32]  # scratch space from here on. By bit: the entries of a point
    changes: Span[Float32]  # by bit: what its flip is expected to add
    overlaps: Span[Float32]  # by reading: the sum of a point's factors
    flipped_overlaps: Span[Float32]
    covariances: Span[Float32]  # by entry: with a point's sum


class Notebook(Struct):
    n: Int32
    k: Int32
    radius: Int32
    steps: Int32
    intensity_visits: Int32
    step: Int32  # of the last observation, or −1
    size: Int32  # the observations so far
    gain: Span[Float32]  # by count
    history: Span[Entry]  # a ring of the last observations
    flip_counts: Span[Int32]  # by bit
    flips: Span[Flip]  # (bit, a ring of its last flips)
    rows: Span[NotedPoint]
    model: Model


notes_at = reader(Notebook)
