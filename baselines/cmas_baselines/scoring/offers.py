"""What a player of the alliance task does: how often it makes an offer, by what came before."""

import math
from typing import NamedTuple

import numpy as np

from cmas_env import AllianceColumn as Column
from cmas_env import Player
from cmas_env.kit.seeds import episode_seeds
from cmas_env.rules import Rules

_OFFERS_SEEN = 35_000  # 50 episodes under the default rules
_MOST_GAMES = 500
_FAIR, _STINGY, _GENEROUS = 0.5, 0.2, 0.8  # the rivals' chances of an offer


class OfferChances(NamedTuple):
    """A player's chance of making a neighbour an offer, on the alliance task.

    The chances are counted in real episodes, among neighbours that make offers at random. For the
    first five, the neighbours toss a fair coin. The last two show whether the player responds to a
    longer record. A chance is NaN if its case never arose, as when a player always makes an offer.

    Attributes:
        first: The chance in the first step.
        after_both: The chance after a step in which each made the other an offer.
        after_theirs: The chance after a step in which only the neighbour made an offer.
        after_mine: The chance after a step in which only the player made an offer.
        after_neither: The chance after a step in which neither did.
        to_stingy: The chance over a whole episode, if neighbours offer in one step of five.
        to_generous: The same, if they offer in four steps of five.
    """

    first: float
    after_both: float
    after_theirs: float
    after_mine: float
    after_neither: float
    to_stingy: float
    to_generous: float


CASES = (
    "in the first step",
    "after both offered",
    "after only the rival offered",
    "after only the player offered",
    "after neither offered",
    "to a stingy rival",
    "to a generous rival",
)


def offer_chances(player: Player, rules: Rules, threads: int = 1) -> OfferChances:
    """The player takes the last seat, and its neighbours' observations show what it did."""
    from cmas_env import cmas_v0  # too slow to load with the package

    neighbours = rules.game.neighbours(rules)
    if not (seats := list(neighbours[-1])):
        return OfferChances(*[math.nan] * len(CASES))
    places = [neighbours[seat].index(rules.agents - 1) for seat in seats]
    games = min(math.ceil(_OFFERS_SEEN / (rules.steps * (rules.agents - 1))), _MOST_GAMES)
    rates = np.repeat([_FAIR, _STINGY, _GENEROUS], games)[:, None, None]
    env = cmas_v0.batch_env(len(rates), rules.preset, [player], threads=threads, **rules.keywords())
    env.reset(seed=episode_seeds(0, "offer chances", len(rates)).tolist())
    coins = np.random.RandomState(0)  # unlike a Generator's, its stream never changes
    offered, arose = np.zeros((2, len(CASES)))
    cases = np.repeat([0, 5, 6], games)[:, None].repeat(len(seats), axis=1)  # indices into CASES
    for _ in range(rules.steps):
        tosses = coins.random_sample(env.action_space.shape) < rates
        rows = env.step(tosses.astype(np.int8))[0][:, seats, places].astype(int)
        by_player, by_rival = rows[..., Column.ITS_OFFER], rows[..., Column.MY_OFFER]
        np.add.at(offered, cases, by_player)
        np.add.at(arose, cases, 1)
        cases[:games] = (4 - 2 * by_rival - by_player)[:games]
    env.close()
    return OfferChances(*(offered / np.where(arose > 0, arose, np.nan)).tolist())
