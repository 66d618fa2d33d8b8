"""What a training run is."""

import dataclasses
import math
from collections.abc import Sized
from dataclasses import dataclass
from typing import Any, cast

from cmas_env.errors import InputError, real_number, whole_number
from cmas_env.players.kinds import Opponents
from cmas_env.players.roster import make_roster
from cmas_env.rules import Rules

from ..notes.kinds import checked_size
from ..runs.records import player_record, rules_record
from ..tasks import Learner, task_of
from .tuning import PPO_MINIBATCHES, Tuning

_STEPS_A_ROUND, _OFFER_STEPS_A_ROUND = 25_600, 6400
_MOST_SEATS = 1024
_MOST_SHAPED_OFFERS = 4_000_000  # in a round; they take about a gigabyte


@dataclass(frozen=True)
class TrainingSettings:
    """Training goes in rounds, in which each game plays one episode."""

    algorithm: str
    tuning: Tuning
    rules: Rules
    opponents: Opponents
    least_timesteps: int
    seed: int = 0
    conditional_store: bool = False
    notes: str | None = None
    self_play: bool = False  # all seats that a list of opponents leaves free share the weights
    team_reward: float = 0.0
    shaping: float | None = None  # the bonus's weight in `shaping.py`; None trains with SB3

    def __post_init__(self) -> None:
        whole_number("timesteps", self.least_timesteps, 1, 10**12)
        whole_number("seed", self.seed, 0)
        self.rules.game.action_format(self.rules, conditional_store=self.conditional_store)
        if self.notes is not None:
            checked_size(self.notes, self.rules)
        real_number("team_reward", self.team_reward, 0, 1)
        if self.team_reward and not self.self_play:
            raise InputError("--team-reward needs --self-play, since one learner is no team")
        if self.self_play and not isinstance(self.opponents, list):
            raise InputError("--self-play takes no opponents, or a list of them with commas")
        make_roster(self.opponents, self.rules, self.self_play)
        if self.shaping is not None:
            self._check_shaping()

    def _check_shaping(self) -> None:
        real_number("--shaping-weight", self.shaping, 0, 10_000)
        if not self.rates_neighbours:
            raise InputError("--shaping learns whom to tell, so it needs --preset alliance")
        if not self.self_play or self.opponents:
            raise InputError(
                "--shaping needs --self-play and no opponents, since it uses every seat's chances"
            )
        if self.algorithm != "ppo" or self.team_reward:
            raise InputError("--shaping trains by PPO, and pays each seat its own reward")
        if not any(self.rules.game.neighbours(self.rules)):
            raise InputError("--shaping needs at least two agents that are neighbours")
        if (offers := self.round_steps * self.rules.observation_shape[0]) > _MOST_SHAPED_OFFERS:
            raise InputError(
                f"a round of --shaping would hold {offers:,} offers, past the limit of "
                f"{_MOST_SHAPED_OFFERS:,}; choose fewer agents or steps, or a sparser network"
            )

    @property
    def rates_neighbours(self) -> bool:
        return task_of(self.rules).learner is Learner.NEIGHBOUR_ROWS

    @property
    def learners(self) -> int:
        """In a game."""
        return self.rules.agents - len(cast(Sized, self.opponents)) if self.self_play else 1

    @property
    def seats(self) -> int:
        """The learners of all games together."""
        unit, steps = self.tuning.twins * self.learners, _STEPS_A_ROUND
        if self.shaping is None:
            unit = math.lcm(2 * PPO_MINIBATCHES, unit)
            steps = _OFFER_STEPS_A_ROUND if self.rates_neighbours else _STEPS_A_ROUND
        return max(unit, min(steps // self.rules.steps, _MOST_SEATS) // unit * unit)

    @property
    def validation_episodes(self) -> int:
        """Shaping has four times the usual seats on alliance, and needs no more validation."""
        return 2 * self.seats if self.shaping is None else self.seats // 2

    @property
    def round_steps(self) -> int:
        return self.seats * self.rules.steps

    @property
    def rounds(self) -> int:
        return math.ceil(self.least_timesteps / self.round_steps)

    @property
    def timesteps(self) -> int:
        """Rounded up to whole rounds."""
        return self.rounds * self.round_steps

    @property
    def rollout(self) -> int:
        """The steps between updates, which divide an episode so that a round ends with one."""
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
            "opponents": player_record(self.opponents, self.rules),
            "seed": self.seed,
            "conditional_store": self.conditional_store,
            **({"notes": self.notes} if self.notes else {}),
            **({"self_play": True, "team_reward": self.team_reward} if self.self_play else {}),
            **({} if self.shaping is None else {"shaping": self.shaping}),
        }
