"""Everything that a study measured, and the ways in which claims and figures look at it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from cmas_env.game.players import MANUAL

from ..evolution import Champion
from ..reports.tidy import Row, where
from ..runs.records import cells_of
from ..scoring.matches import STATE_COLUMNS
from .components import CELLS, Array, principal_components
from .evidence import Estimate
from .plan import COMPARED, Contest, Plan, Run, Visit, job_name

Result = dict[str, list[Row]]  # of a `Match`


class Data:
    def __init__(
        self, plan: Plan, champions: dict[Run, Champion], fixed: dict[tuple[str, str], Result]
    ) -> None:
        self.plan, self.champions, self.fixed = plan, champions, fixed
        self.contests: dict[Contest, Result] = {}
        self.traces: dict[Contest, Row] = {}
        self.visits: dict[Visit, Result] = {}
        self.components = {
            preset: principal_components([champions[run].strategy for run in self.cppns(preset)])
            for preset in plan.games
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
        return max(among, key=lambda name: self.fixed_row(preset, opponents, name)["mean"])

    def overall_manual(self, preset: str) -> str:
        def total(name: str) -> float:
            return float(sum(self.fixed_row(preset, each, name)["mean"] for each in COMPARED))

        return max(MANUAL, key=total)

    def fixed_lead(self, preset: str, opponents: str, player: str, rival: str) -> Estimate:
        """In percent of the rival's score, over paired episodes."""
        pairs = self.fixed[preset, opponents]["pairs"]
        forward = where(pairs, player=player, rival=rival)
        (pair,) = forward or where(pairs, player=rival, rival=player)
        lead = pair["difference"] if forward else -pair["difference"]
        whole = self.fixed_row(preset, opponents, rival)["mean"]
        percent = 100 / whole if whole else np.nan
        return Estimate(percent * lead, percent * pair["sem"], pair["episodes"], "episodes")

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
        row = self._own_row(run)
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

    def tables(self) -> dict[str, Iterable[Row]]:
        """The tidy form, by file name."""
        fixed = [
            ({"preset": key[0], "opponents": key[1]}, each) for key, each in self.fixed.items()
        ]
        return {
            "fixed-players": (key | row for key, each in fixed for row in each["players"]),
            "fixed-pairs": (key | row for key, each in fixed for row in each["pairs"]),
            "champions": map(self._champion_row, self.champions),
            "curves": (
                run._asdict() | row for run, each in self.champions.items() for row in each.curve
            ),
            "contests": (
                contest._asdict() | row
                for contest, each in self.contests.items()
                for row in each["players"]
            ),
            "traces": (contest._asdict() | row for contest, row in self.traces.items()),
            "prior-visits": map(self._visit_row, self.visits),
            "components": self._component_rows(),
        }

    def _own_row(self, run: Run) -> Row:
        role = "table" if run.encoding == "table" else "specialist"
        return self.role_row(Contest(run.preset, run.opponents, run.repeat), role)

    def _champion_row(self, run: Run) -> Row:
        champion = self.champions[run]
        size: Sequence[Any] = champion.network.size if champion.network else (None, None)
        position = self.positions[run].tolist() if run in self.positions else (None, None)
        return {
            **run._asdict(),
            "seed": self.plan.seed_of(job_name("evolve", *run)),
            "mean": champion.score,
            "sem": champion.sem,
            **dict(zip(("nodes", "links", "pc1", "pc2"), (*size, *position), strict=True)),
            "private_searches": self.private_searches(run),
            **dict(zip(CELLS, cells_of(champion.strategy).tolist(), strict=True)),
        }

    def _visit_row(self, visit: Visit) -> Row:
        run, row = self.visitor(visit), self.visits[visit]["players"][0]
        figures = {name: row[name] for name in ("episodes", "mean", "prior_self", "prior_others")}
        return {
            **visit._asdict(),
            "evolved_against": run.opponents,
            "repeat": run.repeat,
            **figures,
        }

    def _component_rows(self) -> Iterator[Row]:
        for preset, components in self.components.items():
            for number, explained in enumerate(components.explained.tolist(), 1):
                yield {"preset": preset, "component": number, "explained": explained}
