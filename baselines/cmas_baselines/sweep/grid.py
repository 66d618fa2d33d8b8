"""The settings that a sweep visits, and its tidy rows."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from cmas_env.errors import InputError, whole_number
from cmas_env.play.evaluation import MOST_EPISODES
from cmas_env.players.kinds import Opponents, Player
from cmas_env.players.results import Conditions, is_comparable, warn_of_absent_players
from cmas_env.players.roster import make_roster
from cmas_env.readers.landscapes.interactions import as_interactions
from cmas_env.rules import NK_KEYWORDS, Rules, make_rules

from ..reports.tidy import Row
from ..runs.records import player_record, rules_record
from ..scoring.matches import Match

MOST_SETTINGS = 10_000
Values = dict[str, Any]  # of one rule, by the text that the user typed


@dataclass(frozen=True)
class Sweep:
    varied: dict[str, Values]
    games: list[Rules]  # in the order of `settings`
    players: dict[str, Player]
    opponents: Opponents
    episodes: int
    seed: int
    opponents_name: str

    @property
    def conditions(self) -> Conditions:
        return Conditions.of(self.games[0], self.opponents_name, self.varied)

    def settings(self) -> list[dict[str, str]]:
        return settings_of(self.varied)

    def matches(self, threads: int) -> list[Match]:
        """All share one seed, so that a setting repeats what `evaluate` gives for it alone."""
        shared = self.players, self.opponents, self.episodes, self.seed, threads
        return [Match(f"setting-{at}", rules, *shared) for at, rules in enumerate(self.games)]

    def rows(self, results: Sequence[Any]) -> list[Row]:
        """A row for each setting and player. `behind` is its paired gap to the best one there.

        A player that is not comparable is not ranked, so it is neither the best nor behind.
        """
        rows = []
        for setting, game, result in zip(self.settings(), self.games, results, strict=True):
            is_fair = {name: is_comparable(player, game) for name, player in self.players.items()}
            is_fair |= dict.fromkeys(result.get("unranked", ()), False)  # which only play shows
            ranked = [row for row in result["players"] if is_fair[row["player"]]]
            best = max(ranked, key=lambda row: row["mean"], default=None)
            for row in result["players"]:
                comparable, gap = is_fair[row["player"]], (math.nan, math.nan)
                if best and comparable:
                    gap = best["mean"] - row["mean"], _gap_error(result["pairs"], row, best)
                standing = {"behind": gap[0], "behind_sem": gap[1], "comparable": comparable}
                rows.append(setting | row | standing)
        return rows

    def record(self) -> dict[str, Any]:
        first = self.games[0]
        return {
            "players": [
                [name, player_record(player, first)] for name, player in self.players.items()
            ],
            "opponents": player_record(self.opponents, first),
            "episodes": self.episodes,
            "seed": self.seed,
            "vary": [[name, *values] for name, values in self.varied.items()],
            "rules": {str(at): rules_record(rules) for at, rules in enumerate(self.games)},
        }


def _gap_error(pairs: list[Row], row: Row, best: Row) -> float:
    names = {row["player"], best["player"]}
    return next((pair["sem"] for pair in pairs if {pair["player"], pair["rival"]} == names), 0.0)


def settings_of(varied: dict[str, Values]) -> list[dict[str, str]]:
    """Every combination, as the user typed its values."""
    return [dict(zip(varied, each, strict=True)) for each in itertools.product(*varied.values())]


def games_of(preset: str, rules: dict[str, Any], varied: dict[str, Values]) -> list[Rules]:
    """The rules of every setting. All are checked, so that none fails after hours of others."""
    count = math.prod(map(len, varied.values()))
    whole_number("the number of settings", count, 1, MOST_SETTINGS)
    for name in varied:
        if name in rules:
            raise InputError(f"{name} is both given and varied")
        if name in NK_KEYWORDS and "landscape" in {*rules, *varied}:
            raise InputError(f"{name} has no effect on a given landscape, so it cannot vary")
    kinds = varied.get("interactions", {"": rules.get("interactions", "adjacent")}).values()
    if "k" in varied and not all(isinstance(as_interactions(kind), str) for kind in kinds):
        raise InputError("k has no effect on a matrix of interactions, so it cannot vary")
    combinations = itertools.product(*(values.values() for values in varied.values()))
    return [
        make_rules(preset, rules | dict(zip(varied, each, strict=True))) for each in combinations
    ]


def make_sweep(
    varied: dict[str, Values],
    games: list[Rules],
    players: dict[str, Player],
    opponents: Opponents,
    episodes: int,
    seed: int,
    opponents_name: str,
) -> Sweep:
    for game in games:
        roster, _ = make_roster(opponents, game).with_players(list(players.values()))
        warn_of_absent_players(game, roster.players)
    episodes = whole_number("episodes", episodes, 1, MOST_EPISODES)
    seed = whole_number("seed", seed, 0)
    return Sweep(varied, games, players, opponents, episodes, seed, opponents_name)
