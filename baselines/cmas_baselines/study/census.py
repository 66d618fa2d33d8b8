"""The best that a pure table can do: a race of them all, as a job for the engine."""

import functools
import itertools
import time
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cmas_env import Strategy
from cmas_env.games.paper.players import MANUAL
from cmas_env.kit.seeds import episode_seeds
from cmas_env.play.scoring import score_players
from cmas_env.rules import Rules

from ..reports.tidy import Row
from ..runs import Slice
from ..runs.records import tables_of
from ..scoring.statistics import mean_of, paired_gap

PURE_TABLES = 4**4 * 2**2


class Round(NamedTuple):
    challengers: int  # the pure tables that play beside the manual strategies
    episodes: int


# Four of the manual strategies are pure tables themselves.
ROUNDS = (Round(PURE_TABLES - 4, 35), Round(160, 280), Round(24, 2100))
FINAL_EPISODES = 14_000


@functools.cache
def entrants() -> list[Strategy]:
    """The manual strategies, and then every other table that leaves nothing to chance."""
    searches = itertools.product(np.eye(4), repeat=4)
    stores = itertools.product(np.eye(2), repeat=2)
    pure = itertools.starmap(Strategy, itertools.product(searches, stores))
    return list(dict.fromkeys([*MANUAL.values(), *pure]))


@dataclass(frozen=True)
class Census:
    """Its result is a row that compares the race's winner with its best manual strategy.

    A round's entrants meet the same episodes. The manual strategies play in every round, so that
    bad luck in a short one cannot drop them, and they win a tie.
    """

    name: str
    rules: Rules
    opponents: str
    seed: int

    @property
    def episodes(self) -> int:
        return _episodes_of_rounds(len(ROUNDS)) + 2 * FINAL_EPISODES

    def advance(self, state: Any, seconds: float) -> Slice:
        """`state` counts the rounds played, and ranks the last one's entrants from the best."""
        deadline = time.monotonic() + seconds
        state = state or {"rounds": 0, "ranking": range(len(entrants()))}
        while (played := state["rounds"]) < len(ROUNDS):
            state = {"rounds": played + 1, "ranking": self._play_round(played, state["ranking"])}
            if time.monotonic() >= deadline:
                return Slice(_episodes_of_rounds(played + 1), False, state)
        return Slice(self.episodes, True, self._play_final(state["ranking"]))

    def _play_round(self, number: int, ranking: list[int]) -> list[int]:
        challengers = [each for each in ranking if each >= len(MANUAL)]
        field = [*range(len(MANUAL)), *challengers[: ROUNDS[number].challengers]]
        means = self._scores(field, f"round {number}", ROUNDS[number].episodes).mean(axis=1)
        return [field[place] for place in np.argsort(-means, kind="stable")]

    def _play_final(self, ranking: list[int]) -> Row:
        """The winner of a race has been lucky, so its lead is measured on fresh episodes."""
        winner, manual = ranking[0], next(each for each in ranking if each < len(MANUAL))
        own, other = self._scores([winner, manual], "final", FINAL_EPISODES)
        lead = paired_gap(own, other)
        return {
            "episodes": FINAL_EPISODES,
            **mean_of(own)._asdict(),
            "rival": list(MANUAL)[manual],
            "rival_mean": float(other.mean()),
            "difference": lead.mean,
            "difference_sem": lead.sem,
            "winner": tables_of(entrants()[winner]),
        }

    def _scores(self, field: list[int], purpose: str, episodes: int) -> NDArray[np.float64]:
        seeds = episode_seeds(self.seed, f"census {purpose}", episodes)
        players = [entrants()[each] for each in field]
        return score_players(self.rules, players, self.opponents, seeds)


def _episodes_of_rounds(count: int) -> int:
    return sum((len(MANUAL) + each.challengers) * each.episodes for each in ROUNDS[:count])
