"""What a training run is."""

import dataclasses
import math
from dataclasses import dataclass
from typing import Any

from cmas_env.errors import whole_number
from cmas_env.game.actions import action_count
from cmas_env.game.players import Player
from cmas_env.game.roster import make_roster
from cmas_env.game.rules import Rules

from ..runs.records import player_record, rules_record
from .tuning import PPO_MINIBATCHES, Tuning

_STEPS_A_ROUND = 25_600
_MOST_GAMES = 1024


@dataclass(frozen=True)
class Settings:
    """Training goes in rounds, in which each of `games` plays one episode."""

    algorithm: str
    tuning: Tuning
    rules: Rules
    opponents: Player
    least_timesteps: int
    seed: int = 0
    conditional_store: bool = False

    def __post_init__(self) -> None:
        whole_number("timesteps", self.least_timesteps, 1, 10**12)
        whole_number("seed", self.seed, 0)
        action_count(self.conditional_store)
        make_roster(self.opponents, self.rules.agents)

    @property
    def games(self) -> int:
        unit = math.lcm(2 * PPO_MINIBATCHES, self.tuning.twins)
        return max(unit, min(_STEPS_A_ROUND // self.rules.steps, _MOST_GAMES) // unit * unit)

    @property
    def round_steps(self) -> int:
        return self.games * self.rules.steps

    @property
    def rounds(self) -> int:
        return math.ceil(self.least_timesteps / self.round_steps)

    @property
    def timesteps(self) -> int:
        """Rounded up to whole rounds."""
        return self.rounds * self.round_steps

    @property
    def rollout(self) -> int:
        """It divides an episode, so that a round ends with an update."""
        steps = self.rules.steps
        return max(
            size for size in range(1, (self.tuning.rollout or steps) + 1) if steps % size == 0
        )

    def record(self) -> dict[str, Any]:
        return {
            "algorithm": self.algorithm,
            **dataclasses.asdict(self.tuning),
            "timesteps": self.timesteps,
            "rules": rules_record(self.rules),
            "opponents": player_record(self.opponents),
            "seed": self.seed,
            "conditional_store": self.conditional_store,
        }
