"""The names of an observation's columns."""

from enum import IntEnum


class Column(IntEnum):
    """Where each value lies in an observation of the sparse, dense and open tasks.

    For example, `observation[Column.CROWDING]`. The open task adds the bits of three points,
    which `OpenActions.source_columns` locates.
    """

    PUBLIC_BEST = 0  # the fitness that each memory has stored for its best point
    PRIVATE_BEST = 1
    PUBLIC_IS_HIGH = 2
    PRIVATE_IS_HIGH = 3
    REWARD = 4
    FOUND = 5
    TIME = 6
    PUBLIC_AGE = 7
    PRIVATE_AGE = 8
    CROWDING = 9
    PUBLIC_TO_PRIVATE = 10  # distances
    OWN_TO_PUBLIC = 11
    OWN_TO_PRIVATE = 12


class AllianceColumn(IntEnum):
    """Where each value lies in a neighbour's row of an observation of the alliance task.

    For example, `observation[:, AllianceColumn.ITS_OFFER]` says who made an offer in the last step.
    """

    IS_NEIGHBOUR = 0
    HEARD = 1  # its report reached me
    ITS_OFFER = 2
    MY_OFFER = 3
    ITS_OFFER_SHARE = 4  # of all steps so far
    MY_OFFER_SHARE = 5
    ITS_REWARD = 6  # these three are 0 unless its report reached me
    ITS_CROWDING = 7
    ITS_DISTANCE = 8
    TIME = 9  # these three are the same in every row
    MY_REWARD = 10
    MY_CROWDING = 11


class ClassicColumn(IntEnum):
    """Where each value lies in a row of an observation of the classic task.

    Row 0 is the seat's own point, and row 1 its last trial. The others are the points of the seats
    that it hears. For example, `observation[0, ClassicColumn.BITS :]` are the bits of its point.
    """

    PRESENT = 0
    FITNESS = 1
    TIME = 2
    BITS = 3  # the first of n columns, from bit 0 up
