"""What a study runs."""

import dataclasses
import itertools
from dataclasses import dataclass
from typing import Any, NamedTuple

from cmas_env.errors import InputError, one_of, whole_number
from cmas_env.games.paper.players import MANUAL, OPPONENT_SETS, PAPER_PLAYERS
from cmas_env.kit.seeds import derived_seed
from cmas_env.rules import PRESETS, Rules, make_rules

from ..evolution.job import EvolutionJob
from ..evolution.settings import EvolutionSettings
from ..runs.records import changes_in, rules_record
from ..tasks import PAPER_PRESETS, task_of
from .census import Census
from .readings import READINGS, WAITING, RuleReading, repeats_of_a_reading
from .scales import SCALES, Scale

COMPARED = (*MANUAL, "mixed")  # the environments of the paper's bar charts
PRIVATE_ONLY = tuple(name for name in MANUAL if name.endswith("private"))
TABLE_ENVIRONMENTS = ("explore-public", "mixed")  # where directly encoded tables evolve too
PRIOR_ENVIRONMENTS = ("exploit-public", "explore-public")
ENDS = ("public", "private")
FIXED_PLAYERS = PAPER_PLAYERS
TIED = ("exploit-public", "exploit-private")  # on sparse, by the paper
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
_ONLY_SHOWN = ("random", "rounded", "table")  # no verdict needs them, so no other reading does
_MOST_REPEATS = 1000
_ENOUGH_EPISODES = 5040  # for a fixed player, to tell half a percent


class Run(NamedTuple):
    preset: str
    opponents: str
    encoding: str
    repeat: int


class Contest(NamedTuple):
    preset: str
    opponents: str
    repeat: int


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
    is_complete: bool = True  # or else it has only the runs that the first criteria needed
    tries_readings: bool = True
    reading: RuleReading | None = None  # if it is such a part of another plan
    predates_census: bool = False  # its folder was begun by a release that took none

    def readings(self) -> list["Plan"]:
        """The same study on the same seeds, under each other reading."""
        if self.reading or not (self.is_complete and self.tries_readings):
            return []
        scale = dataclasses.replace(self.scale, repeats=repeats_of_a_reading(self.scale.repeats))
        return [
            dataclasses.replace(self, scale=scale, games=self._games_under(each), reading=each)
            for each in READINGS
        ]

    @property
    def evolves(self) -> bool:
        return not self.reading or (self.scale.judges_evolution and self.reading != WAITING)

    @property
    def table_encodings(self) -> list[str]:
        is_judged = self.is_complete and self.scale.judges_evolution
        return self._needed("table", *["direct"] * is_judged)

    @property
    def fixed_episodes(self) -> int:
        episodes = self.scale.fixed_episodes
        return min(episodes, _ENOUGH_EPISODES) if self.reading else episodes

    @property
    def rematch_episodes(self) -> int:
        return min(8 * self.fixed_episodes, _ENOUGH_EPISODES)

    def changed_rules(self, *presets: str) -> str:
        """How the rules of those presets, or of all, differ from the paper's. It may be empty."""
        changes = (each for name in presets or self.games for each in changes_in(self.games[name]))
        return ", ".join(dict.fromkeys(changes))

    def task(self, preset: str) -> str:
        """A preset's name with its changed rules, as a result names them."""
        changes = self.changed_rules(preset)
        return f"{preset} with {changes}" if changes else preset

    def fixed_players(self) -> list[str]:
        if self.reading == WAITING:  # nobody else's score changes
            return ["best manual", "rtts-matched"]
        return self._needed(*FIXED_PLAYERS)

    def roles(self, contest: Contest) -> list[str]:
        tables = self.table_encodings if contest.opponents in TABLE_ENVIRONMENTS else []
        roles = self._needed(*ROLES, *tables)
        return [role for role in roles if role != "rtts-matched" or not self.reading]

    def runs(self) -> list[Run]:
        kinds = [(each, "cppn") for each in OPPONENT_SETS]
        kinds += [(each, kind) for kind in self.table_encodings for each in TABLE_ENVIRONMENTS]
        return [
            Run(preset, *kind, repeat)
            for preset, kind, repeat in itertools.product(self.games, kinds, self._repeats)
        ]

    def environments(self) -> list[tuple[str, str]]:
        return list(itertools.product(self.games, OPPONENT_SETS))

    def rematches(self) -> list[tuple[str, str]]:
        """Where `TIED` play again, since a tie takes more episodes to judge than a lead."""
        is_short = self.rematch_episodes > self.fixed_episodes
        wanted = itertools.product(["sparse"], PRIVATE_ONLY if is_short else ())
        return [each for each in wanted if each in self.walks()]

    def walks(self) -> list[tuple[str, str]]:
        """Where the best manual strategy is traced."""
        return self.environments() if self.is_complete and self.reading != WAITING else []

    def censuses(self) -> list[tuple[str, str]]:
        """Where all pure tables race, to show how much there was for evolution to find."""
        is_taken = self.scale.judges_evolution and not (self.reading or self.predates_census)
        return list(itertools.product(self.games, COMPARED if is_taken else ()))

    def contests(self) -> list[Contest]:
        return [Contest(*each, repeat) for each in self.environments() for repeat in self._repeats]

    def visits(self) -> list[Visit]:
        """With eight environments, an eighth of all strategies is as many as there are repeats."""
        combinations = itertools.product(self.games, PRIOR_ENVIRONMENTS, ENDS, self._repeats)
        return [Visit(*each) for each in combinations]

    def evolution(self, run: Run) -> EvolutionJob:
        scale = self.scale
        settings = EvolutionSettings(
            self.games[run.preset],
            run.opponents,
            scale.population,
            scale.generations,
            scale.episodes,
            run.encoding,
            self.seed_of("evolve", *run),
            scale.test_episodes,
        )
        return EvolutionJob(self.name_of("evolve", *run), settings)

    def census(self, preset: str, opponents: str) -> Census:
        key = "census", preset, opponents
        return Census(self.name_of(*key), self.games[preset], opponents, self.seed_of(*key))

    def name_of(self, kind: str, *key: Any) -> str:
        """A job's. One that holds more than it did in an older folder has another name."""
        stored_as = "walk" if kind == "trace" and self.is_complete else kind
        if kind == "contest" and "direct" in self.roles(Contest(*key)):
            stored_as = "contest-direct"
        return job_name(*([self.reading.keyword] if self.reading else []), stored_as, *key)

    def seed_of(self, *parts: object) -> int:
        name = job_name(*parts)
        return derived_seed(self.seed, "study", name) >> 11  # small enough for any JSON reader

    def evolutions(self) -> int:
        return sum(len(plan.runs()) for plan in (self, *self.readings()))

    def episodes_by_job(self) -> dict[str, int]:
        """With those of its other readings."""
        scale, name = self.scale, self.name_of
        fixed = len(self.fixed_players()) * self.fixed_episodes
        jobs = {
            **{job.name: job.episodes for job in map(self.evolution, self.runs())},
            **{job.name: job.episodes for job in itertools.starmap(self.census, self.censuses())},
            **{name("fixed", *each): fixed for each in self.environments()},
            **{name("rematch", *each): 2 * self.rematch_episodes for each in self.rematches()},
            **{name("trace", *each): scale.traced_episodes for each in self.walks()},
            **{
                name("contest", *each): len(self.roles(each)) * scale.test_episodes
                for each in self.contests()
            },
            **{name("trace", *each): scale.traced_episodes for each in self.contests()},
            **{name("visit", *each): scale.test_episodes for each in self.visits()},
        }
        for other in self.readings():
            jobs |= other.episodes_by_job()
        return jobs

    def record(self) -> dict[str, Any]:
        return {
            **dataclasses.asdict(self.scale),
            "seed": self.seed,
            "presets": list(self.games),
            "rules": {preset: rules_record(rules) for preset, rules in self.games.items()},
        }

    @property
    def _repeats(self) -> range:
        return range(self.scale.repeats if self.evolves else 0)

    def _needed(self, *names: str) -> list[str]:
        return [name for name in names if name not in _ONLY_SHOWN or not self.reading]

    def _games_under(self, reading: RuleReading) -> dict[str, Rules]:
        return {
            preset: dataclasses.replace(rules, **{reading.keyword: reading.value_for(rules)})
            for preset, rules in self.games.items()
        }


def make_plan(
    scale: str, sizes: dict[str, int | None], preset: str | None, seed: int, rules: dict[str, Any]
) -> Plan:
    """`sizes` that are not None replace the scale's."""
    given = {name: size for name, size in sizes.items() if size is not None}
    sized = dataclasses.replace(SCALES[one_of("scale", scale, SCALES)], **given)
    whole_number("repeats", sized.repeats, 1, _MOST_REPEATS)
    games = {name: make_rules(name, rules) for name in ([preset] if preset else PAPER_PRESETS)}
    if any(not task_of(rules).is_papers for rules in games.values()):
        raise InputError("the study tests the paper's claims, which say nothing of other tasks")
    if len(set(games.values())) < len(games):  # a given n or landscape leaves just one game
        nearest = min(games, key=lambda name: abs(PRESETS[name]["n"] - games[name].n))
        games = {nearest: games[nearest]}
    plan = Plan(scale, sized, games, whole_number("seed", seed, 0))
    plan.episodes_by_job()  # checks the sizes
    return plan
