"""What a study runs."""

import dataclasses
import itertools
from dataclasses import dataclass
from typing import Any, NamedTuple

from cmas_env.errors import InputError, one_of, whole_number
from cmas_env.game.players import MANUAL, PAPER_PLAYERS
from cmas_env.game.roster import OPPONENT_SETS
from cmas_env.game.rules import PAPER_PRESETS, PRESETS, Rules, make_rules
from cmas_env.game.seeds import derived_seed

from ..evolution.job import EvolutionJob
from ..evolution.settings import Settings
from ..runs.records import rules_record

COMPARED = (*MANUAL, "mixed")  # the environments of the paper's bar charts
TABLE_ENVIRONMENTS = ("explore-public", "mixed")  # where directly encoded tables evolve too
PRIOR_ENVIRONMENTS = ("exploit-public", "explore-public")
ENDS = ("public", "private")
FIXED_PLAYERS = PAPER_PLAYERS
# Who plays in the contest of one repeat in one environment, all on the same episodes.
ROLES = (
    "specialist",
    "rounded",
    "each-trained",
    "mixed-trained",
    "best manual",
    "overall manual",
    "rtts",
    "rtts-matched",
)
_MOST_REPEATS = 1000
_MOST_TRACED = 200


@dataclass(frozen=True)
class Scale:
    repeats: int
    population: int
    generations: int
    episodes: int
    test_episodes: int  # for each finalist, and for each player of a contest

    @property
    def fixed_episodes(self) -> int:
        """For a fixed player in one environment: as many as all repeats give an evolved one."""
        return self.repeats * self.test_episodes

    @property
    def traced_episodes(self) -> int:
        return min(self.test_episodes, _MOST_TRACED)


SCALES = {
    "quick": Scale(repeats=3, population=24, generations=15, episodes=10, test_episodes=210),
    "laptop": Scale(repeats=8, population=50, generations=80, episodes=20, test_episodes=1050),
    "paper": Scale(repeats=64, population=100, generations=500, episodes=200, test_episodes=4200),
}


class Run(NamedTuple):
    preset: str
    opponents: str
    encoding: str
    repeat: int


class Contest(NamedTuple):
    preset: str
    opponents: str
    repeat: int

    @property
    def roles(self) -> tuple[str, ...]:
        return (*ROLES, "table") if self.opponents in TABLE_ENVIRONMENTS else ROLES


class Visit(NamedTuple):
    """One of the strategies at an end of the first component, in one environment."""

    preset: str
    opponents: str
    end: str
    rank: int


def job_name(*parts: object) -> str:
    return "-".join(map(str, parts))


@dataclass(frozen=True)
class Plan:
    scale_name: str
    scale: Scale
    games: dict[str, Rules]  # by preset
    seed: int

    def runs(self) -> list[Run]:
        kinds = [(each, "cppn") for each in OPPONENT_SETS]
        kinds += [(each, "table") for each in TABLE_ENVIRONMENTS]
        return [
            Run(preset, *kind, repeat)
            for preset, kind, repeat in itertools.product(self.games, kinds, self._repeats)
        ]

    def environments(self) -> list[tuple[str, str]]:
        return list(itertools.product(self.games, OPPONENT_SETS))

    def contests(self) -> list[Contest]:
        return [Contest(*each, repeat) for each in self.environments() for repeat in self._repeats]

    def visits(self) -> list[Visit]:
        """With eight environments, an eighth of all strategies is as many as there are repeats."""
        combinations = itertools.product(self.games, PRIOR_ENVIRONMENTS, ENDS, self._repeats)
        return [Visit(*each) for each in combinations]

    def evolution(self, run: Run) -> EvolutionJob:
        scale, name = self.scale, job_name("evolve", *run)
        settings = Settings(
            self.games[run.preset],
            run.opponents,
            scale.population,
            scale.generations,
            scale.episodes,
            run.encoding,
            self.seed_of(name),
            scale.test_episodes,
        )
        return EvolutionJob(name, settings)

    def seed_of(self, name: str) -> int:
        return derived_seed(self.seed, "study", name) >> 11  # small enough for any JSON reader

    def episodes_by_job(self) -> dict[str, int]:
        scale = self.scale
        fixed = len(FIXED_PLAYERS) * scale.fixed_episodes
        return {
            **{job.name: job.episodes for job in map(self.evolution, self.runs())},
            **{job_name("fixed", *each): fixed for each in self.environments()},
            **{
                job_name("contest", *each): len(each.roles) * scale.test_episodes
                for each in self.contests()
            },
            **{job_name("trace", *each): scale.traced_episodes for each in self.contests()},
            **{job_name("visit", *each): scale.test_episodes for each in self.visits()},
        }

    def record(self) -> dict[str, Any]:
        return {
            **dataclasses.asdict(self.scale),
            "seed": self.seed,
            "presets": list(self.games),
            "rules": {preset: rules_record(rules) for preset, rules in self.games.items()},
        }

    @property
    def _repeats(self) -> range:
        return range(self.scale.repeats)


def make_plan(
    scale: str, sizes: dict[str, int | None], preset: str | None, seed: int, rules: dict[str, Any]
) -> Plan:
    """`sizes` that are not None replace the scale's."""
    given = {name: size for name, size in sizes.items() if size is not None}
    sized = dataclasses.replace(SCALES[one_of("scale", scale, SCALES)], **given)
    whole_number("repeats", sized.repeats, 1, _MOST_REPEATS)
    games = {name: make_rules(name, rules) for name in ([preset] if preset else PAPER_PRESETS)}
    if any(rules.has_open_moves for rules in games.values()):
        raise InputError("the study tests the paper's claims, which say nothing of open moves")
    if len(set(games.values())) < len(games):  # a given n or landscape leaves just one game
        nearest = min(games, key=lambda name: abs(PRESETS[name]["n"] - games[name].n))
        games = {nearest: games[nearest]}
    plan = Plan(scale, sized, games, whole_number("seed", seed, 0))
    plan.episodes_by_job()  # checks the sizes
    return plan
