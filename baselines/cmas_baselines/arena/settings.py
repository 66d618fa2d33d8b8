"""What defines an arena."""

import logging
from dataclasses import dataclass
from typing import Any

from cmas_env.errors import InputError, one_of, shown, whole_number
from cmas_env.games.paper.players import MANUAL
from cmas_env.kit.seeds import derived_seed
from cmas_env.players.kinds import Opponents, Resolved
from cmas_env.players.roster import Mixture
from cmas_env.rules import Rules

from ..evolution.settings import FINALISTS, TABLE_ENCODINGS, EvolutionSettings
from ..runs.records import player_record, rules_record

MOST_PLAYERS = 100
ITERATIONS = 40  # of the search for an equilibrium
_SIZES = ("episodes", "population", "generations", "encoding", "grow", "seed")


@dataclass(frozen=True)
class ArenaSettings:
    rules: Rules
    players: dict[str, Resolved]
    episodes: int = 1000  # for one player against one field; the other counts follow from it
    population: int = 32
    generations: int = 30
    encoding: str = "table"
    grow: int = 0
    seed: int = 0

    def __post_init__(self) -> None:
        whole_number("the number of players", len(self.players), 1, MOST_PLAYERS)
        whole_number("in an arena, agents", self.rules.agents, 2)
        if not self.rules.seat_network.has_like_seats:
            raise InputError(
                "in an equilibrium one seat stands for all, so the network must be like a ring or "
                f"equal clubs, which {self.rules.seat_network.name} is not; --schelling takes any"
            )
        whole_number("episodes", self.episodes, 2, 100_000)
        whole_number("grow", self.grow, 0, MOST_PLAYERS)
        whole_number("seed", self.seed, 0)
        one_of("encoding of a best response", self.encoding, TABLE_ENCODINGS)
        if not self.rules.game.short_rules:
            self.response("check", "random")
        for name in ("population", "generations", "encoding"):
            if self.rules.game.short_rules and getattr(self, name) != getattr(ArenaSettings, name):
                logging.getLogger("cmas_env").warning(
                    f"{name} has no effect on {self.rules.task}, where the arena evolves nothing."
                )
        for name in set(map(response_name, range(self.grow))) & set(self.players):
            raise InputError(f"{shown(name)} is the name of a player that --grow adds")

    @property
    def search_episodes(self) -> int:
        """For one player, in one sample of the search for an equilibrium."""
        return max(1, self.episodes // 8)

    @property
    def heat_episodes(self) -> int:
        """For one candidate for a best response."""
        return max(1, self.episodes // 32)

    @property
    def check_episodes(self) -> int:
        """For a figure that is reported with its error, on episodes used for nothing else."""
        return 4 * self.episodes

    @property
    def total_episodes(self) -> int:
        listed, rounds = len(self.players), range(self.grow + 1)
        if short_rules := self.rules.game.short_rules:
            finalists = min(FINALISTS, len(short_rules))
            response = len(short_rules) * self.heat_episodes + finalists * self.search_episodes
        else:
            evolution = self.response("count", "random")
            response = evolution.total_episodes + len(MANUAL) * evolution.test_episodes
        a_player = 2 * ITERATIONS * self.search_episodes + self.check_episodes
        return (
            sum((listed + each) * a_player + response + self.check_episodes for each in rounds)
            + (listed + self.grow) ** 2 * self.episodes
            + listed * (response + 2 * self.check_episodes)
        )

    def response(self, purpose: str, field: Opponents | Mixture) -> EvolutionSettings:
        return EvolutionSettings(
            self.rules,
            field,
            self.population,
            self.generations,
            episodes=self.heat_episodes,
            encoding=self.encoding,
            seed=derived_seed(self.seed, "arena", purpose),
            test_episodes=max(2, self.episodes // 2),
        )

    def sizes(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _SIZES}

    def record(self) -> dict[str, Any]:
        return {
            "players": [
                [name, player_record(player, self.rules)] for name, player in self.players.items()
            ],
            **self.sizes(),
            "rules": rules_record(self.rules),
        }


def response_name(round_index: int) -> str:
    return f"response {round_index + 1}"
