"""A Schelling diagram: what each of two players earns as their mix changes."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from cmas_env.errors import InputError, whole_number
from cmas_env.kit.seeds import episode_seeds
from cmas_env.play.scoring import score_groups
from cmas_env.players.kinds import Resolved
from cmas_env.players.results import Conditions
from cmas_env.rules import Rules

from ..reports.tidy import Row
from ..runs.folder import RunFolder
from ..runs.records import player_record, rules_record
from ..scoring.statistics import mean_of
from .standing import kept_standing

_MOST_MIXES = 33


@dataclass(frozen=True)
class Schelling:
    rules: Rules
    players: dict[str, Resolved]
    episodes: int
    seed: int

    def __post_init__(self) -> None:
        if len(self.players) != 2:
            raise InputError(f"--schelling takes two different players, not {len(self.players)}")
        whole_number("in an arena, agents", self.rules.agents, 2)
        whole_number("episodes", self.episodes, 2, min(100_000, 10**8 // self.rules.agents))
        whole_number("seed", self.seed, 0)

    @property
    def mixes(self) -> list[int]:
        """The numbers of seats that the first player gets."""
        agents = self.rules.agents
        return sorted(
            set(np.linspace(0, agents, min(agents + 1, _MOST_MIXES)).round().astype(int).tolist())
        )

    @property
    def conditions(self) -> Conditions:
        return Conditions.of(self.rules)

    def record(self) -> dict[str, Any]:
        players = [[name, player_record(each, self.rules)] for name, each in self.players.items()]
        sizes = {"episodes": self.episodes, "seed": self.seed}
        return {"players": players, **sizes, "rules": rules_record(self.rules)}

    def play(self, folder: RunFolder, threads: int, progress: Callable[[int], None]) -> list[Row]:
        """A row for each mix and each kind of player in it."""
        rows = []
        for mix in self.mixes:
            if (text := folder.load(f"mix-{mix}")) is None:
                text = json.dumps(self._play(mix, threads, progress))
                kept_standing(self.players, self.rules, folder)
                folder.save(f"mix-{mix}", text)
            else:
                progress(self.episodes)
            rows += json.loads(text)
        is_fair = kept_standing(self.players, self.rules, folder)
        return [row | {"comparable": is_fair[row["player"]]} for row in rows]

    def _play(self, mix: int, threads: int, progress: Callable[[int], None]) -> list[Row]:
        """The seats are drawn anew for each episode, since on a network they differ."""
        seeds, agents = episode_seeds(self.seed, "schelling", self.episodes), self.rules.agents
        places = np.tile(np.arange(agents), (self.episodes, 1))
        seated = (np.random.default_rng(seeds[0]).permuted(places, axis=1) >= mix).astype(int)
        players = list(self.players.values())
        (scores,) = score_groups(self.rules, players, [seated], [], seeds, threads, progress)
        return [
            {"first_seats": mix, "player": name, "seats": count}
            | mean_of(scores[seated == index].reshape(-1, count).mean(axis=1))._asdict()
            for index, (name, count) in enumerate(
                zip(self.players, (mix, agents - mix), strict=True)
            )
            if count
        ]
