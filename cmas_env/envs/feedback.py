"""What an environment tells its learners: their rewards, their infos and the state."""

import logging
from dataclasses import dataclass
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ..errors import flag, real_number
from ..kit.spaces import Store, observation_space
from ..play.worlds import Worlds
from ..rules import TEAM_KEYWORDS

Array = NDArray[Any]


@dataclass(frozen=True)
class Feedback:
    """The methods return new arrays, which start with the axes (worlds, learners)."""

    team_reward: float = 0.0
    global_state: bool = False
    step_info: bool = False

    @classmethod
    def taken_from(cls, keywords: Any) -> "Feedback":
        """Take the feedback's keywords out of a dict of keywords."""
        given = cls(**{name: keywords.pop(name) for name in TEAM_KEYWORDS if name in keywords})
        return cls(
            real_number("team_reward", given.team_reward, 0, 1),
            flag("global_state", given.global_state),
            flag("step_info", given.step_info),
        )

    def warn_of_idle_team(self, worlds: Worlds) -> None:
        if self.team_reward and worlds.learners == 1:
            logging.getLogger("cmas_env").warning("team_reward has no effect with one learner.")

    def rewards(self, worlds: Worlds) -> Array:
        own, share = worlds.rewards[:, : worlds.learners], self.team_reward
        if not share:
            return own.copy()
        return np.asarray((1 - share) * own + share * own.mean(axis=1, keepdims=True))

    def infos(self, worlds: Worlds, has_ended: bool = False) -> dict[str, Array]:
        if not self.step_info:
            return {"score": worlds.scores()[:, : worlds.learners]} if has_ended else {}
        seats = worlds.field("seats")[:, : worlds.learners]
        return {
            "score_so_far": seats["total"] / np.maximum(worlds.field("step"), 1)[:, None],
            "evaluations": seats["evaluations"].astype(np.int64),
            "count": seats["count"].astype(np.int64),
            "shared": worlds.engine.stores(seats) == Store.PUBLIC,
            **{
                name: np.repeat(choices[:, None], worlds.learners, axis=1)
                for name, choices in _shown_choices(worlds).items()
            },
        }

    def infos_by_learner(self, worlds: Worlds, has_ended: bool = False) -> list[dict[str, Any]]:
        """The infos of the first world."""
        infos: list[dict[str, Any]] = [{} for _ in range(worlds.learners)]
        for key, values in self.infos(worlds, has_ended).items():
            for info, value in zip(infos, as_items(values[0]), strict=True):
                info[key] = value
        return infos

    def states(self, worlds: Worlds) -> Array:
        """(worlds, values)."""
        if not self.global_state:
            return worlds.observations[:, : worlds.learners].reshape(len(worlds.rewards), -1).copy()
        choices = _shown_choices(worlds).values()
        seats = np.concatenate([*worlds.overview(), *choices], axis=2, dtype=np.float32)
        return seats.reshape(len(seats), -1)

    def state_space(self, worlds: Worlds, *batch: int) -> spaces.Space[Any]:
        rules = worlds.rules
        if self.global_state:
            size = rules.observation_size + rules.game.true_values
            size += rules.agents * len(rules.game.shown_choices)
            return observation_space(*batch, rules.agents * size)
        return observation_space(*batch, worlds.learners * rules.observation_size)


def _shown_choices(worlds: Worlds) -> dict[str, Array]:
    passed = worlds.engine.between_seats(worlds)
    return {name: passed[name] for name in worlds.rules.game.shown_choices}


def as_items(values: Array) -> list[Any]:
    """One for each seat's info: a plain number, or an array where a seat has several."""
    return list(values) if values.ndim > 1 else list(values.tolist())
