"""What defines an evolution."""

import logging
from dataclasses import dataclass
from typing import Any

from cmas_env import AllianceStrategy
from cmas_env.errors import InputError, one_of, whole_number
from cmas_env.games.paper.players import RANDOM_TABLE
from cmas_env.games.paper.strategy import Strategy
from cmas_env.players.kinds import Opponents
from cmas_env.players.results import Conditions, opponents_in_words
from cmas_env.players.roster import Mixture, make_roster
from cmas_env.rules import Rules

from ..notes.kinds import checked_size
from ..runs.records import player_record, rules_record
from ..tasks import task_of

SELF = "self"
FIXED_PLAYERS = "mixed"  # what a coevolution is measured against
TABLE_ENCODINGS = ("cppn", "table", "direct")
ENCODINGS = (*TABLE_ENCODINGS, "continuous", "notes")
SPECIATIONS = ("fixed", "adaptive")
FINALISTS = 10
_MOST_EPISODES_A_GENERATION = 100_000_000
_LIMITS = {
    "population": (4, 10_000),
    "generations": (1, 100_000),
    "episodes": (1, 1_000_000),
    "test_episodes": (2, 1_000_000),
    "seed": (0, float("inf")),
}
# An episode on notes takes some twenty times as long as one of a table.
_NOTES_SIZES = {"population": 50, "generations": 120, "episodes": 28, "test_episodes": 1400}


def sizes_for(rules: Rules, encoding: str, **given: int | None) -> dict[str, Any]:
    """Sizes that are None get the game's defaults."""
    usual = _NOTES_SIZES if encoding == "notes" else task_of(rules).evolution_sizes
    return {
        name: usual.get(name, getattr(EvolutionSettings, name)) if size is None else size
        for name, size in given.items()
    }


@dataclass(frozen=True)
class EvolutionSettings:
    """The defaults are the paper's."""

    rules: Rules
    opponents: Opponents | Mixture = "mixed"  # or SELF
    population: int = 100
    generations: int = 500
    episodes: int = 200
    encoding: str = "cppn"
    seed: int = 0
    test_episodes: int = 4000  # for each finalist, and then for the champion
    start: Strategy | None = None  # where a table's search begins; only the arena gives one
    speciation: str = "fixed"
    opponents_name: str | None = None  # as the user typed it

    def __post_init__(self) -> None:
        for name, limits in _LIMITS.items():
            object.__setattr__(self, name, whole_number(name, getattr(self, name), *limits))
        one_of("encoding", self.encoding, ENCODINGS)
        one_of("speciation", self.speciation, SPECIATIONS)
        if Strategy not in self.rules.game.player_types:
            if AllianceStrategy not in self.rules.game.player_types:
                raise InputError(f"there is no strategy to evolve on {self.rules.task}")
            one_of("encoding for the alliance game", self.encoding, ["cppn"])
        if self.encoding == "notes":
            checked_size("points", self.rules)
        if self.encoding == "table" and self.speciation != EvolutionSettings.speciation:
            raise InputError("speciation is NEAT's, but the table encoding evolves by CMA-ES")
        if self.fixed_opponents is not None:
            make_roster(self.fixed_opponents, self.rules)
        if self.population * self.trial_episodes > _MOST_EPISODES_A_GENERATION:
            raise InputError(
                f"a generation plays at most {_MOST_EPISODES_A_GENERATION:,} episodes, "
                f"not {self.population * self.trial_episodes:,}"
            )

    @property
    def genome(self) -> str:
        """The encoding, for NEAT. A CPPN draws tables, or in the alliance game rates neighbours."""
        return "alliance" if AllianceStrategy in self.rules.game.player_types else self.encoding

    @property
    def unfair_edge(self) -> str | None:
        """Why the champion's score cannot be ranked with those of the task's other players."""
        return None if self.encoding == "notes" else self.rules.game.unfair_edge(RANDOM_TABLE)

    @property
    def conditions(self) -> Conditions:
        """The conditions of the champion's score."""
        if (fixed := self.fixed_opponents) is None:
            return Conditions.of(self.rules, FIXED_PLAYERS)
        name = self.opponents_name or opponents_in_words(fixed, self.rules)
        return Conditions.of(self.rules, name)

    def warn_if_unfair(self) -> None:
        if self.unfair_edge:
            caveat = self.rules.game.caveat(RANDOM_TABLE)
            logging.getLogger("cmas_env").warning(
                f"An evolved strategy {caveat}. The encoding notes evolves one that can."
            )

    @property
    def coevolves(self) -> bool:
        return self._meets(SELF)

    @property
    def fixed_opponents(self) -> Opponents | None:
        return None if self.coevolves or isinstance(self.opponents, Mixture) else self.opponents

    @property
    def trial_episodes(self) -> int:
        """A genome's episodes in a generation. The paper gives each kind its own."""
        return self.episodes * (len(self.rules.game.kinds) if self._meets("each") else 1)

    @property
    def benchmark_episodes(self) -> int:
        """Against fixed players, for each generation's best, while the opponents evolve too."""
        return max(2, self.test_episodes // 4) if self.coevolves else 0

    @property
    def generation_episodes(self) -> int:
        return self.population * self.trial_episodes + self.benchmark_episodes

    @property
    def total_episodes(self) -> int:
        finals = (FINALISTS + (3 if self.coevolves else 1)) * self.test_episodes
        return self.generations * self.generation_episodes + finals

    def record(self) -> dict[str, Any]:
        fixed = self.fixed_opponents
        return {
            "opponents": SELF if fixed is None else player_record(fixed, self.rules),
            "encoding": self.encoding,
            **{name: getattr(self, name) for name in _LIMITS},
            **(
                {}
                if self.speciation == EvolutionSettings.speciation
                else {"speciation": self.speciation}
            ),
            "rules": rules_record(self.rules),
        }

    def _meets(self, name: str) -> bool:
        return isinstance(self.opponents, str) and self.opponents == name
