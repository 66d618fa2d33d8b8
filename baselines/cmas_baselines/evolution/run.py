"""One evolution: generations of trials, and then the choice of a champion."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypeVar

from cmas_env import Strategy
from cmas_env.kit.seeds import episode_seeds
from cmas_env.play.scoring import score_players
from cmas_env.players.kinds import Opponents, Player
from cmas_env.players.roster import Mixture, resolve_all

from ..reports.tidy import Row
from ..runs.records import Evolved, strategy_from, strategy_record
from ..scoring.statistics import mean_of, paired_gap
from .candidate import Candidate, Optimiser
from .network import Network
from .settings import FINALISTS, FIXED_PLAYERS, EvolutionSettings

_EARLIER_FINALISTS = FINALISTS // 2
_Kind = TypeVar("_Kind", bound=Evolved, default=Strategy, covariant=True)


@dataclass(frozen=True)
class Champion(Generic[_Kind]):
    """What `evolve` returns: the best strategy of an evolution, with its score.

    Attributes:
        strategy: The player. It is a `Strategy`, a `ContinuousStrategy` or an `AllianceStrategy`.
            With the encoding "notes", it has the methods `predict` and `save`.
            With the encoding "notes" it is a `Predictor`, which also has a method `save`.
        network: The `Network` that filled a `Strategy`'s tables, or None if there is no such thing.
        score: Its mean score, on episodes that played no part in evolving or choosing it.
        sem: The standard error of that score.
        curve: A dict for each generation, with the keys `generation`, `best`, `mean`, `sem`,
            `nodes` and `links`. A coevolution adds `benchmark` and `benchmark_sem`.
        leads: After a coevolution, its `lead` and `sem` over "random" and "first generation".
        comparable: False if `score` may not be ranked with those of the task's other players.
    """

    strategy: _Kind
    network: Network | None
    score: float
    sem: float
    curve: list[Row] = field(repr=False)
    leads: dict[str, dict[str, float]] = field(default_factory=dict, repr=False)
    comparable: bool = True

    @property
    def size(self) -> tuple[int, int] | tuple[None, None]:
        """The numbers of nodes and of links in its network, or (None, None) if it has none."""
        return Candidate(self.strategy, self.network).size

    def to_json(self) -> dict[str, Any]:
        """Return the champion as a dict that `json.dumps` takes."""
        figures = {"score": self.score, "sem": self.sem, "curve": self.curve, "leads": self.leads}
        standing = {} if self.comparable else {"comparable": False}
        return {**Candidate(self.strategy, self.network).to_json(), **figures, **standing}

    @classmethod
    def from_json(cls, content: dict[str, Any]) -> "Champion[Any]":
        """Make a champion from `content`, a dict as `to_json` returns it."""
        winner = Candidate.from_json(content)
        score, sem, curve, leads = (content[name] for name in ("score", "sem", "curve", "leads"))
        is_fair = content.get("comparable", True)
        return Champion(winner.strategy, winner.network, score, sem, curve, leads, is_fair)


class Evolution:
    """An evolution gives the same champion however often it goes through `to_json`."""

    def __init__(
        self,
        settings: EvolutionSettings,
        state: dict[str, Any] | None = None,
        threads: int = 1,
        progress: Callable[[int], None] | None = None,
    ) -> None:
        state = state or {"optimiser": None, "curve": [], "leaders": [], "archive": []}
        self.settings, self._threads, self._progress = settings, threads, progress
        self.curve: list[Row] = state["curve"]
        self.optimiser = _optimiser(settings, state["optimiser"])
        self._leaders = [Candidate.from_json(each) for each in state["leaders"]]
        self._archive = list(map(strategy_from, state["archive"]))

    @property
    def generation(self) -> int:
        return len(self.curve)

    def step(self) -> Champion[Evolved] | None:
        """Play one generation. The last one gives the champion."""
        settings, generation = self.settings, self.generation
        candidates = self.optimiser.ask(generation)
        strategies = [candidate.strategy for candidate in candidates]
        opponents = self._opponents(strategies)
        trials = self._play(strategies, opponents, f"trial {generation}", settings.trial_episodes)
        scores = trials.mean(axis=1)
        ranked = [candidates[index] for index in np.argsort(-scores, kind="stable")]
        self.curve.append(self._curve_row(scores, ranked[0]))
        if settings.coevolves:
            self._archive.append(ranked[0].strategy)
        if self.generation == settings.generations:
            return self._champion([*self._leaders, *ranked][:FINALISTS], opponents)
        self._leaders = [*self._leaders, ranked[0]][-_EARLIER_FINALISTS:]
        self.optimiser.tell(generation, scores.tolist())
        return None

    def finish(self) -> Champion[Evolved]:
        while (champion := self.step()) is None:
            pass
        return champion

    def to_json(self) -> dict[str, Any]:
        return {
            "optimiser": self.optimiser.to_json(),
            "curve": self.curve,
            "leaders": [leader.to_json() for leader in self._leaders],
            "archive": list(map(strategy_record, self._archive)),
        }

    def _opponents(self, population: list[Any]) -> Opponents | Mixture:
        """In a coevolution, a seat goes to the population or to a past champion by a fair coin."""
        if not self.settings.coevolves:
            return self.settings.opponents
        groups = (population, self._archive)
        shares = tuple(1 / len(group) for group in groups for _ in group)
        return Mixture(
            tuple(resolve_all([*population, *self._archive], self.settings.rules)), shares
        )

    def _curve_row(self, scores: NDArray[np.float64], best: Candidate) -> Row:
        nodes, links = best.size
        row = {
            "generation": self.generation + 1,
            "best": float(scores.max()),
            **mean_of(scores)._asdict(),
            "nodes": nodes,
            "links": links,
        }
        if episodes := self.settings.benchmark_episodes:
            played = self._play([best.strategy], FIXED_PLAYERS, "benchmark", episodes)[0]
            row["benchmark"], row["benchmark_sem"] = mean_of(played)
        return row

    def _champion(
        self, finalists: list[Candidate], opponents: Opponents | Mixture
    ) -> Champion[Evolved]:
        """A generation's best is mostly its luckiest, so the finalists play again."""
        episodes = self.settings.test_episodes
        finals = self._play([each.strategy for each in finalists], opponents, "final", episodes)
        winner = finalists[finals.mean(axis=1).argmax()]
        rivals: dict[str, Player] = {}
        if self.settings.coevolves:
            opponents = FIXED_PLAYERS
            rivals = {"first generation": self._archive[0], "random": "random"}
        own, *others = self._play([winner.strategy, *rivals.values()], opponents, "test", episodes)
        leads = {
            name: dict(zip(("lead", "sem"), paired_gap(own, other), strict=True))
            for name, other in zip(rivals, others, strict=True)
        }
        is_fair = self.settings.unfair_edge is None
        return Champion(winner.strategy, winner.network, *mean_of(own), self.curve, leads, is_fair)

    def _play(
        self, players: Sequence[Player], opponents: Opponents | Mixture, purpose: str, episodes: int
    ) -> NDArray[np.float64]:
        seeds = episode_seeds(self.settings.seed, f"evolve {purpose}", episodes)
        rules = self.settings.rules
        return score_players(rules, players, opponents, seeds, self._threads, self._progress)


def _optimiser(settings: EvolutionSettings, state: dict[str, Any] | None) -> Optimiser:
    if settings.encoding == "table":
        from .table_search import TableSearch

        search = TableSearch(settings.population, settings.seed, state)
        if settings.start and state is None:
            search.start_near(settings.start)
        return search
    from .neat_search import NeatSearch

    return NeatSearch(
        settings.population, settings.seed, state, settings.genome, settings.speciation
    )
