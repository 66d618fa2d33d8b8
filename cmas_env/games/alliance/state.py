"""The structs of the alliance game."""

from ...core.machine.structs import Byte, Float32, Int32, Pointer, Span, Struct
from ...core.state import Lookups, PackedRules, Players, Survey, World

SCOUT_RULE, TAGALONG_RULE, OFFER_NETWORK = range(1, 4)  # how a player decides
# Whom an offer rule makes an offer, in the order of `players.OFFERS`.
ALWAYS, NEVER, BY_COIN, IN_RETURN, UNTIL_A_LAPSE, UNTIL_TWO_LAPSES = range(6)
IN_THE_FIRST_HALF, AFTER_A_POOR_VISIT, ONLY_IN_RETURN, IN_THE_FIRST_STEP = range(6, 10)


class Dealings(Struct):
    """What one seat has offered and told another."""

    offers: Int32  # in the episode so far
    lapses: Int32  # the last steps in a row without one
    will_offer: Byte  # in the step under way
    offered: Byte  # in the last step
    reached: Byte  # whether its report did, then


class Searcher(Struct):
    """What a seat knows: the reports that have reached it, and their distinct *spots*."""

    size: Int32  # the number of reports, which are listed oldest first
    spots: Int32
    spot_of: Span[Int32]  # by report
    bases: Span[Float32]  # by report
    points: Span[Int32]  # by spot, as are the next three
    tags: Span[Byte]  # the points folded to 16 bits, which are faster to scan
    weights: Span[Int32]  # the visits that the seat believes in there: reported and imagined ones
    counts: Span[Int32]  # the believed counts there, which only a tagalong keeps
    model: Span[Int32]  # by slot, for a scout


class AllianceRules(PackedRules):
    swaps: Int32
    can_tell: Span[Byte]  # (seat, other seat): whether the network lets a report pass


class AlliancePlayers(Players):
    offers: Span[Byte]  # by player, for offer rules


class AllianceLookups(Lookups):
    byte_masks: Span[Int32]  # (byte, bit): all ones if it is set


class AllianceSurvey(Survey):
    promise: Float32  # of the point that a scout stands on
    believed: Span[Int32]  # by bit: the count there, less the visits that count for all


class AllianceWorld(World):
    rules: Pointer[AllianceRules]
    players: Pointer[AlliancePlayers]
    lookups: Pointer[AllianceLookups]
    survey: Pointer[AllianceSurvey]
    scratch: Span[AllianceSurvey]
    dealings: Span[Dealings]  # (seat, other seat)
    searchers: Span[Searcher]  # by seat
