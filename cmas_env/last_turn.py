"""What seats did in their last turn, read from `Worlds.field("seats")`."""

import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .core.state.world import (
    EXPLORES,
    OPEN_MOVE,
    OWN_POINT,
    PAPER_SEARCH,
    SCOUTED_MOVE,
    TREE_MOVE,
    TRIAL_MOVE,
)
from .game.actions import OpenActions
from .game.moves.open import OpenTurn
from .game.moves.paper import SearchTurn, TreeTurn
from .game.moves.scouted import TellTurn
from .game.moves.trial import TrialTurn
from .worlds import Worlds

Turn = SearchTurn | TreeTurn | OpenTurn | TellTurn | TrialTurn
NOTHING = -1  # the search of a seat that used no memory, and the store of one that stored no point


def offers(worlds: Worlds) -> NDArray[np.int8]:
    """(worlds, seats, seats): whether the one made the other an offer in the last step."""
    return _ties(worlds)["offered"].copy()


def reports(worlds: Worlds) -> NDArray[np.int8]:
    """(worlds, seats, seats): whether the one's last report reached the other."""
    return _ties(worlds)["reached"].copy()


def _ties(worlds: Worlds) -> NDArray[Any]:
    return worlds.field("ties").reshape(-1, worlds.rules.agents, worlds.rules.agents)


CHOICES = {"offers": offers}  # by the names in a game's `shown_choices`


def searches(seats: NDArray[Any], n: int) -> NDArray[np.int8]:
    """Their `Search`. An open jump counts as exploring, and any other move as exploiting."""
    ways = [
        seats["way"] == PAPER_SEARCH,
        (seats["way"] == OPEN_MOVE) & (seats["source"] != OWN_POINT),
    ]
    kinds = [seats["action"] >> 1 & 3, 2 * (seats["move"] == n) + seats["source"]]
    return np.asarray(np.select(ways, kinds, NOTHING), np.int8)


def stores(seats: NDArray[Any]) -> NDArray[np.int8]:
    """The `Store` that their points went to."""
    has_stored = ((seats["way"] != PAPER_SEARCH) & (seats["way"] != TREE_MOVE)) | (
        seats["found"] != 0
    )
    return np.where(has_stored, seats["keeps"], NOTHING).astype(np.int8)


def turn_of(worlds: Worlds, row: int, seat: int) -> Turn:
    """As plain data, which can put itself into words."""
    seats, n = worlds.field("seats")[row], worlds.rules.n
    record = seats[seat]
    if record["way"] == OPEN_MOVE:
        source, move, store = (int(record[name]) for name in ("source", "move", "keeps"))
        return OpenTurn(OpenActions(n).read(2 * (source * (n + 2) + move) + store))
    if record["way"] == SCOUTED_MOVE:
        reached = _ties(worlds)["reached"][row]
        told, heard = (
            tuple(np.flatnonzero(each).tolist()) for each in (reached[seat], reached[:, seat])
        )
        return TellTurn(told, heard, len(seats) - 1)
    if record["way"] == TRIAL_MOVE:
        firm = worlds.field("firms")[row, seat]
        flips = (int(firm["trial"] ^ record["start"]) % 2**64).bit_count()
        return TrialTurn(flips, bool(record["found"]), bool(firm["insists"]))
    if record["way"] == TREE_MOVE:
        return TreeTurn(bool(record["evaluations"]))
    return SearchTurn(
        int(record["action"]) >> 1 & 3, int(record["keeps"]) if record["found"] else None
    )


def searched_points(worlds: Worlds, row: int, seat: int) -> NDArray[np.uint64]:
    """The points that a seat evaluated, in order."""
    record, n = worlds.field("seats")[row, seat], worlds.rules.n
    if record["way"] == TRIAL_MOVE:
        return worlds.field("firms")["trial"][row, [seat]].astype(np.uint64)
    if record["way"] in (OPEN_MOVE, SCOUTED_MOVE):
        return np.array([record["point"]]).astype(np.uint64)
    if record["way"] == TREE_MOVE:
        bits = [1 << bit for bit in range(n)]
        masks = [0, *bits, *map(sum, itertools.combinations(bits, 2))][: record["evaluations"]]
        return np.array(masks, np.uint64) ^ np.uint64(int(record["start"]) % 2**64)
    if record["action"] & EXPLORES:
        return worlds.jumps(row, seat, record["evaluations"])
    return _neighbours_tried(record, n)


def _neighbours_tried(seat: np.void, n: int) -> NDArray[np.uint64]:
    """The core draws only how many worse neighbours an exploiter tries, so which is drawn here."""
    worse = [1 << bit for bit in range(n) if not int(seat["better"]) >> bit & 1]
    chance = np.random.default_rng(seat["random"].astype(np.uint64))
    order = chance.permutation(np.array(worse, np.uint64))
    points = order[: seat["evaluations"] - seat["found"]] ^ seat["start"].astype(np.uint64)
    return np.append(points, seat["point"].astype(np.uint64)) if seat["found"] else points
