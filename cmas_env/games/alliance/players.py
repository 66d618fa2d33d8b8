"""The players of the alliance game that run in the core, and the columns that they read."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...aliases import ArrayLike, FilePath
from ...files import JsonKind, read_json, write_json_by_rows
from ...kit.cppn import MOST_BYTES, Cppn, check_input_names
from ...kit.game import BuiltIn
from ..paper.spaces import checked_observations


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


FORMAT = 1
SEARCHERS = ("scout", "tagalong")
# Whom a rule makes an offer. The core numbers them in this order.
OFFERS = (
    "always",
    "never",
    "by a coin",
    "in return",
    "until a lapse",
    "until two lapses in a row",
    "in the first half",
    "after a poor visit",
    "only in return",
    "in the first step",
)
_INPUT_NAMES = tuple(column.name.lower().replace("_", " ") for column in AllianceColumn)


@dataclass(frozen=True)
class OfferRule(BuiltIn):
    searcher: str
    offers: str

    def __str__(self) -> str:
        return f"a {self.searcher} that offers {self.offers}"


ALLIANCE_KINDS = {
    "sharer": OfferRule("scout", "always"),
    "hider": OfferRule("scout", "never"),
    "tit-for-tat": OfferRule("scout", "in return"),
    "grudger": OfferRule("scout", "until a lapse"),
    "coin": OfferRule("scout", "by a coin"),
    "follower": OfferRule("tagalong", "in return"),
    "poacher": OfferRule("tagalong", "never"),
}
# Strangers test a trained player. No opponent set holds them, so no bundled player has met them.
STRANGERS = {
    "forgiver": OfferRule("scout", "until two lapses in a row"),
    "turncoat": OfferRule("scout", "in the first half"),
    "bluffer": OfferRule("scout", "after a poor visit"),
    "sceptic": OfferRule("scout", "only in return"),
    "teaser": OfferRule("scout", "in the first step"),
}
# The arena's short rules leave out the teaser's, so that a stored arena resumes as it began.
EVERY_OFFER_RULE = tuple(itertools.starmap(OfferRule, itertools.product(SEARCHERS, OFFERS[:9])))


class AllianceStrategy(Cppn):
    """An evolved player of the alliance task: a small network that decides whom to tell.

    The network is asked once for each neighbour. Its inputs are that neighbour's row of the
    observation, stretched from [0, 1] to [−1, 1], with the ids −1 to −12. The agent makes an offer
    if node 0 is above one half. It searches with a scout, as learners do.

    `cmas_baselines.evolution.evolve("alliance")` makes one.

    Attributes:
        nodes: The output and hidden nodes, each with an `id`, a `bias` and an `activation`.
        links: The links, each with a `source`, a `target` and a `weight`. Inputs have negative ids.
    """

    inputs = tuple(range(-1, -len(AllianceColumn) - 1, -1))
    output_ids = (0,)

    def policy(self) -> Callable[[ArrayLike], NDArray[np.int8]]:
        """Return a function from observations (…, neighbours, 12) to offers (…, neighbours).

        It is for a loop of your own. As a player, the strategy itself is far faster.
        """
        return self._offers

    def to_json(self) -> dict[str, Any]:
        """Return the network and the names of its inputs, as a dict that `json.dumps` takes."""
        return {"columns": list(_INPUT_NAMES), **super().to_json()}

    def save(self, path: FilePath) -> None:
        """Write the strategy to the JSON file `path`."""
        write_json_by_rows(path, {"format": FORMAT, **self.to_json()})

    @classmethod
    def load(cls, path: FilePath) -> "AllianceStrategy":
        """Read a strategy from the JSON file `path`."""
        return read_json(path, ALLIANCE_FILE)

    def __repr__(self) -> str:
        return "AllianceStrategy({} nodes, {} links)".format(*self.size)

    def _offers(self, observations: ArrayLike) -> NDArray[np.int8]:
        batch = checked_observations(observations, np.float32, (len(AllianceColumn),))
        patterns = (2 * batch.reshape(-1, len(AllianceColumn)).astype(float) - 1).tolist()
        ratings = np.reshape(self.outputs(patterns)[0] if patterns else [], batch.shape[:-1])
        return np.asarray((ratings > 0.5) & (batch[..., AllianceColumn.IS_NEIGHBOUR] > 0), np.int8)


def _from_json(content: dict[str, Any]) -> AllianceStrategy:
    check_input_names(content, "columns", _INPUT_NAMES, "an alliance strategy")
    return AllianceStrategy.from_json(content)


ALLIANCE_FILE = JsonKind("an alliance strategy", "columns", FORMAT, MOST_BYTES, _from_json)
