"""Players meeting the same episodes, as a job for the engine."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from cmas_env.games.paper.strategy import S1_STATES
from cmas_env.kit.seeds import episode_seeds
from cmas_env.play.evaluation import Evaluation, evaluated
from cmas_env.players.kinds import Opponents, Player
from cmas_env.rules import Rules

from ..reports.tidy import Row
from ..runs import Slice
from .statistics import paired_gap

STATE_COLUMNS = tuple(state.replace("-", "_") for state in S1_STATES)
FIGURES = ("low_visits", "evaluations", "prior_self", "prior_others")


@dataclass(frozen=True)
class Match:
    """A job whose result has a row for each of the "players", and for each of their "pairs"."""

    name: str
    rules: Rules
    players: Mapping[str, Player]
    opponents: Opponents
    episodes_each: int
    seed: int
    threads: int = 1
    progress: Callable[[int], None] | None = None  # only where it runs in the caller's process

    @property
    def episodes(self) -> int:
        return len(self.players) * self.episodes_each

    def advance(self, state: None, seconds: float) -> Slice:
        rows, scores, played = [], {}, dict[object, Evaluation]()
        unranked: list[str] = []
        seeds = episode_seeds(self.seed, "evaluate", self.episodes_each)
        for name, player in self.players.items():
            key = player if isinstance(player, str) else id(player)  # one may have several names
            result = played[key] = played.get(key) or evaluated(
                self.rules, player, self.opponents, seeds, self.threads, self.progress
            )
            rows.append({"player": name, **means_of(result)})
            scores[name] = result.scores
            unranked += [name] * (not result.comparable)
        pairs = []
        for one, other in itertools.combinations(scores, 2):
            gap, sem = paired_gap(scores[one], scores[other])
            figures = {"episodes": self.episodes_each, "difference": gap, "sem": sem}
            pairs.append({"player": one, "rival": other, **figures})
        marks = {"unranked": unranked} if unranked else {}
        return Slice(self.episodes, True, {"players": rows, "pairs": pairs, **marks})


def means_of(result: Evaluation) -> Row:
    return {
        "episodes": len(result.scores),
        "mean": result.mean,
        "sem": result.sem,
        **dict(zip(STATE_COLUMNS, result.states.mean(axis=0).tolist(), strict=True)),
        **{name: float(getattr(result, name).mean()) for name in FIGURES},
    }
