"""Where a strategy walks, and the ground that an episode leaves behind."""

from dataclasses import dataclass

import numpy as np

from cmas_env.games.paper.players import MANUAL
from cmas_env.games.paper.strategy import Strategy
from cmas_env.kit.seeds import episode_seeds
from cmas_env.players.roster import make_roster
from cmas_env.rules import Rules

from ..reports.tidy import Row
from ..runs import Slice
from ..scoring.statistics import mean_of

TRAIL_AGE = 10  # steps, after which a visited point counts as the trail
FIRST_COLUMNS = (
    "one_bit_moves",
    "boosted_visits",
    "count_on_arrival",
    "sunken_trail",
    "low_points",
    "any_high_point",
)
COLUMNS = (*FIRST_COLUMNS, "moves", "one_bit_of_moves")
_MOST_BITS_SURVEYED = 14
_BATCH = 20


def compile_tracing(games: list[Rules]) -> None:
    """Have in the compile cache what a `Trace` needs beyond `evaluate`."""
    for rules in games:
        Trace("compile", rules, MANUAL["explore-private"], "random", 1, 0).advance(None, 0)


@dataclass(frozen=True)
class Trace:
    """Its result is one row: the means of `COLUMNS`, and their standard errors."""

    name: str
    rules: Rules
    strategy: Strategy
    opponents: str
    episodes: int
    seed: int

    def advance(self, state: None, seconds: float) -> Slice:
        seeds = episode_seeds(self.seed, "trace", self.episodes).tolist()
        batches = (seeds[start : start + _BATCH] for start in range(0, len(seeds), _BATCH))
        rows = [row for batch in batches for row in self._episodes(batch)]
        result: Row = {}
        for name in COLUMNS:
            result[name], result[f"{name}_sem"] = mean_of([row[name] for row in rows])
        return Slice(self.episodes, True, result)

    def _episodes(self, seeds: list[int]) -> list[Row]:
        from cmas_env.play.worlds import Worlds  # loads Numba

        rules = self.rules
        roster, (lead,) = make_roster(self.opponents, rules).with_players([self.strategy])
        worlds = Worlds(roster, len(seeds))
        worlds.begin(seeds, lead)
        seat = worlds.field("seats")[:, 0]
        history = [seat.copy()]
        for _ in range(rules.steps):
            worlds.step()
            history.append(seat.copy())
        rows = []
        for world, steps in enumerate(np.stack(history, axis=1)):
            points, visits = steps["point"].astype(np.uint64), steps[1:]
            flips = np.array([each.bit_count() for each in (points[1:] ^ points[:-1]).tolist()])
            base, _, fitness = worlds.probe(world, points[1 : max(2, len(points) - TRAIL_AGE)])
            row = {
                "one_bit_moves": np.mean(flips == 1),
                "moves": np.mean(flips > 0),
                "one_bit_of_moves": np.sum(flips == 1) / max(np.sum(flips > 0), 1),
                "boosted_visits": np.mean(visits["reward"] > visits["base"]),
                "count_on_arrival": np.mean(visits["count"]),
                "sunken_trail": np.mean(fitness < base),
                "low_points": np.nan,
                "any_high_point": np.nan,
            }
            if rules.n <= _MOST_BITS_SURVEYED:
                is_low = worlds.probe(world, np.arange(1 << rules.n))[2] < rules.threshold
                row |= {"low_points": is_low.mean(), "any_high_point": not is_low.all()}
            rows.append(row)
        return rows
