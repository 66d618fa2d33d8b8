"""The names of an observation's columns."""

from enum import IntEnum


class Column(IntEnum):
    """Where each value lies in an observation of the sparse, dense and open tasks.

    Write, for example, `observation[Column.CROWDING]`. The open task adds the bits of three points,
    which `OpenActions.source_columns` locates.

    Attributes:
        PUBLIC_BEST (0): The fitness that the public memory has stored for its best point.
        PRIVATE_BEST (1): The same for the agent's private memory.
        PUBLIC_IS_HIGH (2): 1 if the public best is at least the rule `threshold`, and otherwise 0.
        PRIVATE_IS_HIGH (3): The same for the private best.
        REWARD (4): The last reward. Before the first step it is the starting point's fitness.
        FOUND (5): 1 if the last search or move found a better point than it started from.
        TIME (6): The part of the episode that has passed.
        PUBLIC_AGE (7): The steps since the public best was read, scaled to age / (age + 1).
        PRIVATE_AGE (8): The same for the private best.
        CROWDING (9): The number c of visits near the agent's point, scaled to c / (c +
            `intensity_visits`).
        PUBLIC_TO_PRIVATE (10): The share of bits in which the two best points differ.
        OWN_TO_PUBLIC (11): The same for the agent's point and the best public point.
        OWN_TO_PRIVATE (12): The same for the agent's point and the best private point.
    """

    PUBLIC_BEST = 0
    PRIVATE_BEST = 1
    PUBLIC_IS_HIGH = 2
    PRIVATE_IS_HIGH = 3
    REWARD = 4
    FOUND = 5
    TIME = 6
    PUBLIC_AGE = 7
    PRIVATE_AGE = 8
    CROWDING = 9
    PUBLIC_TO_PRIVATE = 10
    OWN_TO_PUBLIC = 11
    OWN_TO_PRIVATE = 12


class AllianceColumn(IntEnum):
    """Where each value lies in a row of an observation of the alliance task.

    An observation has a row for each neighbour, which is a rival that the agent can tell of its
    visit. To make an offer is to choose to tell. For example,
    `observation[:, AllianceColumn.ITS_OFFER]` says who made the agent an offer in the last step.

    Attributes:
        IS_NEIGHBOUR (0): 1 if the row stands for a neighbour. Rows past the last are all 0.
        HEARD (1): 1 if the neighbour's report of its last visit reached the agent.
        ITS_OFFER (2): 1 if the neighbour made the agent an offer in the last step.
        MY_OFFER (3): 1 if the agent made the neighbour an offer in the last step.
        ITS_OFFER_SHARE (4): The share of all steps so far in which the neighbour made an offer.
        MY_OFFER_SHARE (5): The share of all steps so far in which the agent made one.
        ITS_REWARD (6): The neighbour's last reward. This and the next two are 0 unless its report
            reached the agent.
        ITS_CROWDING (7): The number c of earlier visits near the neighbour's point, scaled to c /
            (c + `intensity_visits`).
        ITS_DISTANCE (8): The share of bits in which its point differs from the agent's.
        TIME (9): The part of the episode that has passed. This and the next two are the same in
            every neighbour's row.
        MY_REWARD (10): The agent's last reward.
        MY_CROWDING (11): The earlier visits near the agent's point, scaled like `ITS_CROWDING`.
    """

    IS_NEIGHBOUR = 0
    HEARD = 1
    ITS_OFFER = 2
    MY_OFFER = 3
    ITS_OFFER_SHARE = 4
    MY_OFFER_SHARE = 5
    ITS_REWARD = 6
    ITS_CROWDING = 7
    ITS_DISTANCE = 8
    TIME = 9
    MY_REWARD = 10
    MY_CROWDING = 11


class ClassicColumn(IntEnum):
    """Where each value lies in a row of an observation of the classic task.

    Row 0 is the point that the agent holds, and row 1 is the point that it tried last. The other
    rows are the points of the agents that it hears. For example,
    `observation[0, ClassicColumn.BITS :]` are the bits of its own point.

    Attributes:
        PRESENT (0): 1 if the row holds a point. Other rows are all 0.
        FITNESS (1): The point's fitness now, or in row 1 the fitness that the trial met.
        TIME (2): The part of the episode that has passed.
        BITS (3): The first of the n columns that hold the point, from bit 0 up.
    """

    PRESENT = 0
    FITNESS = 1
    TIME = 2
    BITS = 3
