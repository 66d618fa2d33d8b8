"""Each algorithm's settings, tuned against `mixed`."""

import dataclasses
from dataclasses import dataclass
from typing import Any

from cmas_env.errors import InputError
from cmas_env.rules import Rules

from ..tasks import Learner, task_of


@dataclass(frozen=True)
class Tuning:
    layers: tuple[int, ...]
    learning_rate: float  # at the start; it falls linearly to 0
    rollout: int | None  # most steps of a game between updates; None for a whole episode
    twins: int  # games that share a seed, and so serve as each other's baseline
    keywords: dict[str, Any]  # of the algorithm's class


TUNINGS = {
    # The horizon matters most: a discount of 0.98 and a lambda of 0.8 lose a quarter of the lead.
    "ppo": Tuning(
        layers=(64, 64),
        learning_rate=2e-3,
        rollout=None,
        twins=16,
        keywords={"gamma": 1.0, "gae_lambda": 0.95, "n_epochs": 6, "ent_coef": 0.01},
    ),
    "a2c": Tuning(
        layers=(64, 64),
        learning_rate=3e-3,
        rollout=10,
        twins=8,
        keywords={
            "gamma": 0.98,
            "gae_lambda": 0.8,
            "ent_coef": 0.01,
            "normalize_advantage": True,
            "use_rms_prop": False,
        },
    ),
    # SB3's DQN explores in all games at once, so a twin's reward would depend on one's own action.
    "dqn": Tuning(
        layers=(64, 64),
        learning_rate=1e-3,
        rollout=2,
        twins=1,
        keywords={
            "gamma": 0.9,
            "batch_size": 1024,
            "buffer_size": 102_400,
            "learning_starts": 0,
            "target_update_interval": 25_600,
        },
    ),
}
# On notes the network is shared by all rows, and learns from far fewer steps.
NOTES_TUNINGS = {
    "ppo": Tuning(
        layers=(32, 32),
        learning_rate=5e-3,
        rollout=None,
        twins=8,
        keywords={"gamma": 0.97, "gae_lambda": 0.8, "n_epochs": 3, "ent_coef": 0.003},
    ),
    "a2c": dataclasses.replace(TUNINGS["a2c"], layers=(32, 32)),
}
TIMESTEPS, NOTES_TIMESTEPS = 3_072_000, 512_000
# A team's reward says little of one seat's choice, and a larger network mostly fits its noise.
_SELF_PLAY_PPO = Tuning(
    layers=(16, 16),
    learning_rate=3e-3,
    rollout=None,
    twins=8,
    keywords={"gamma": 0.98, "gae_lambda": 0.9, "n_epochs": 2, "ent_coef": 0.003},
)
# One network rates each neighbour of the alliance game. It needs many small updates.
OFFER_TUNINGS = {
    "ppo": Tuning(
        layers=(32,),
        learning_rate=3e-3,
        rollout=None,
        twins=4,
        keywords={"gamma": 0.98, "gae_lambda": 0.95, "n_epochs": 2, "ent_coef": 0.003},
    ),
    "a2c": dataclasses.replace(TUNINGS["a2c"], layers=(32,), twins=4),
}
OFFER_TIMESTEPS = 1_536_000
SHAPING_WEIGHT = 100.0  # the other settings of `--shaping` stand with the method, in `shaping.py`
PPO_MINIBATCHES = 16


def default_timesteps(rules: Rules, has_notes: bool) -> int:
    if task_of(rules).learner is Learner.NEIGHBOUR_ROWS:
        return OFFER_TIMESTEPS
    return NOTES_TIMESTEPS if has_notes else TIMESTEPS


def tuning_of(algorithm: str, rules: Rules, has_notes: bool, self_play: bool) -> Tuning:
    if task_of(rules).learner is None:
        raise InputError(
            f"cmas train has no learner for {rules.task}; "
            "docs/training.md shows how to use your own"
        )
    if task_of(rules).learner is Learner.NEIGHBOUR_ROWS:
        if algorithm not in OFFER_TUNINGS:
            raise InputError(f"{algorithm} does not train on offers; choose ppo or a2c")
        return OFFER_TUNINGS[algorithm]
    if has_notes:
        return NOTES_TUNINGS[algorithm]
    return _SELF_PLAY_PPO if self_play and algorithm == "ppo" else TUNINGS[algorithm]


def exploration_rate(share_done: float) -> float:
    """DQN's epsilon."""
    return max(0.2, 1 - 4 * share_done)
