"""Everything that a study measured, and the ways in which claims and figures look at it."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from cmas_env.games.paper.players import MANUAL, OPPONENT_SETS

from ..evolution import Champion
from ..reports.tidy import Row, where
from ..scoring.matches import STATE_COLUMNS
from ..scoring.statistics import margin
from .components import Array, principal_components
from .evidence import Estimate
from .plan import COMPARED, Contest, Plan, Run, Visit

PAPER_EPISODES = 200  # over which it tells manual strategies apart

Result = dict[str, list[Row]]  # of a `Match`


class Data:
    def __init__(
        self, plan: Plan, champions: dict[Run, Champion], fixed: dict[tuple[str, str], Result]
    ) -> None:
        self.plan, self.champions, self.fixed = plan, champions, fixed
        self.contests: dict[Contest, Result] = {}
        self.traces: dict[Contest, Row] = {}
        self.visits: dict[Visit, Result] = {}
        self.rematches: dict[tuple[str, str], Result] = {}
        self.walks: dict[tuple[str, str], Row] = {}  # the traces of the best manual strategies
        self.censuses: dict[tuple[str, str], Row] = {}
        self.readings: list[Data] = []
        self.components = {
            preset: principal_components([champions[run].strategy for run in self.cppns(preset)])
            for preset in plan.games
            if champions
        }
        self.positions = {
            run: position
            for preset, components in self.components.items()
            for run, position in zip(self.cppns(preset), components.positions, strict=True)
        }

    @property
    def repeats(self) -> range:
        return range(self.plan.scale.repeats)

    def cppns(self, preset: str) -> list[Run]:
        return [run for run in self.champions if (run.preset, run.encoding) == (preset, "cppn")]

    def fixed_row(self, preset: str, opponents: str, player: str) -> Row:
        return where(self.fixed[preset, opponents]["players"], player=player)[0]

    def best_manual(self, preset: str, opponents: str, among: Iterable[str] = MANUAL) -> str:
        means = {row["player"]: row["mean"] for row in self.fixed[preset, opponents]["players"]}
        return max((name for name in among if name in means), key=means.__getitem__)

    def overall_manual(self, preset: str) -> str:
        def total(name: str) -> float:
            return float(sum(self.fixed_row(preset, each, name)["mean"] for each in COMPARED))

        return max(MANUAL, key=total)

    def fixed_lead(self, preset: str, opponents: str, player: str, rival: str) -> Estimate:
        """In percent of the rival's score, over paired episodes."""
        rematch = self.rematches.get((preset, opponents))
        is_rematched = rematch and {player, rival} == {row["player"] for row in rematch["players"]}
        result = rematch if rematch and is_rematched else self.fixed[preset, opponents]
        pairs = result["pairs"]
        forward = where(pairs, player=player, rival=rival)
        (pair,) = forward or where(pairs, player=rival, rival=player)
        lead = pair["difference"] if forward else -pair["difference"]
        whole = where(result["players"], player=rival)[0]["mean"]
        return Estimate(lead, pair["sem"], pair["episodes"], "episodes").in_percent_of(whole)

    def census_lead(self, preset: str, opponents: str) -> Estimate:
        """The lead of the census's winner, in percent of the best manual strategy's score."""
        row = self.censuses[preset, opponents]
        lead = Estimate(row["difference"], row["difference_sem"], row["episodes"], "episodes")
        return lead.in_percent_of(row["rival_mean"])

    def level(self, preset: str, opponents: str) -> float:
        """In percent, the gap that the paper's test would miss between the two best manual ones."""
        best = self.best_manual(preset, opponents)
        second = self.best_manual(preset, opponents, [name for name in MANUAL if name != best])
        lead = self.fixed_lead(preset, opponents, best, second)
        return margin(lead.sem * math.sqrt(lead.units / PAPER_EPISODES), PAPER_EPISODES)

    def walked(self, preset: str, environments: Sequence[str], column: str) -> Estimate:
        """The mean over environments of a figure of their best manual strategies."""
        episodes, rows = (
            self.plan.scale.traced_episodes,
            [self.walks[preset, each] for each in environments],
        )
        return Estimate.of_mean(
            [Estimate(row[column], row[f"{column}_sem"], episodes, "episodes") for row in rows]
        )

    def played(
        self, preset: str, environments: Sequence[str], role: str, column: str = "mean"
    ) -> Array:
        """(environments, repeats): one figure of the player in a role."""
        return np.array(
            [
                [
                    self.role_row(Contest(preset, each, repeat), role)[column]
                    for repeat in self.repeats
                ]
                for each in environments
            ]
        )

    def role_row(self, contest: Contest, role: str = "specialist") -> Row:
        return where(self.contests[contest]["players"], player=role)[0]

    def lead(self, preset: str, environments: Sequence[str], role: str, rival: str) -> Estimate:
        """In percent of the rival's score, averaged over the environments within a repeat."""
        own, other = (self.played(preset, environments, each) for each in (role, rival))
        with np.errstate(invalid="ignore", divide="ignore"):
            return Estimate.of((100 * (own - other) / other).mean(axis=0))

    def evaluations(self, preset: str) -> dict[str, Estimate]:
        """The points evaluated in a step by each kind of player, over all environments."""
        rules, episodes = self.plan.games[preset], len(OPPONENT_SETS) * self.plan.fixed_episodes
        rows = (self.fixed_row(preset, each, name) for each in OPPONENT_SETS for name in MANUAL)
        # Their spread is not stored, but it cannot pass half of their range.
        sem = max(rules.n, rules.explore_attempts) / 2 / math.sqrt(episodes)
        mean = float(np.mean([row["evaluations"] for row in rows]))
        counts = {"manual strategies": Estimate(mean, sem, episodes, "episodes")}
        if self.plan.scale.judges_evolution:
            played = self.played(preset, OPPONENT_SETS, "specialist", "evaluations")
            counts["specialists"] = Estimate.of(played.mean(axis=0))
        return counts

    def traced(self, preset: str, environments: Sequence[str], column: str) -> Array:
        """(environments, repeats)"""
        return np.array(
            [
                [self.traces[Contest(preset, each, repeat)][column] for repeat in self.repeats]
                for each in environments
            ]
        )

    def specialists(self, preset: str, opponents: str) -> list[Run]:
        return [Run(preset, opponents, "cppn", repeat) for repeat in self.repeats]

    def occupancy(self, run: Run) -> Array:
        """The shares of steps in the four S1 states and the two S2 states, where it evolved."""
        role = "specialist" if run.encoding == "cppn" else run.encoding
        row = self.role_row(Contest(run.preset, run.opponents, run.repeat), role)
        low = row["low_visits"]
        return np.array([*(row[state] for state in STATE_COLUMNS), low, 1 - low]).clip(0, 1)

    def private_searches(self, run: Run) -> float:
        """The share of its searches that start from the private memory."""
        by_state = self.champions[run].strategy.s1[:, 1::2].sum(axis=1)
        return float((self.occupancy(run)[:4] * by_state).sum())

    def visitor(self, visit: Visit) -> Run:
        ordered = sorted(self.cppns(visit.preset), key=lambda run: self.positions[run][0])
        return ordered[visit.rank if visit.end == "public" else -1 - visit.rank]

    def prior_visits(self, preset: str, opponents: str, end: str) -> Array:
        """(strategies, 2): their own prior visits, and the others'."""
        results = (self.visits[Visit(preset, opponents, end, rank)] for rank in self.repeats)
        rows = [result["players"][0] for result in results]
        return np.array([[row["prior_self"], row["prior_others"]] for row in rows])
