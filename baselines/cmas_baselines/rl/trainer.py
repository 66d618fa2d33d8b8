"""One of Stable-Baselines3's algorithms, advanced a round at a time."""

import contextlib
import io
from collections.abc import Iterator
from typing import Any

import numpy as np
import torch
from stable_baselines3 import A2C, DQN, PPO
from stable_baselines3.common.logger import Logger
from stable_baselines3.common.vec_env import VecEnv

from cmas_env.kit.seeds import derived_seed, episode_seeds
from cmas_env.sb3 import make_vec_env

from ..notes.sb3 import VecNotes
from ..reports.tidy import Row
from .conditioning import Calibration, Conditioned
from .network_policy import NetworkPolicy, NotesPolicy, OfferPolicy, TrainedPolicy
from .perceptron import Perceptron
from .row_policy import NeighbourPolicy, RowPolicy
from .settings import TrainingSettings
from .stopwatch import Stopwatch
from .tuning import PPO_MINIBATCHES, exploration_rate

_CLASSES = {"ppo": PPO, "a2c": A2C, "dqn": DQN}


class Trainer:
    """A round draws all its randomness from (seed, round), so a resumed run repeats exactly."""

    def __init__(self, settings: TrainingSettings, threads: int = 1) -> None:
        self.settings = settings
        self.curve: list[Row] = []
        self._games = make_vec_env(
            "CMAS-Sparse-v0",  # the rules replace all of the preset
            settings.seats,
            derived_seed(settings.seed, "calibrate"),
            opponents=settings.opponents,
            conditional_store=settings.conditional_store,
            self_play=settings.self_play,
            team_reward=settings.team_reward,
            threads=threads,
            **settings.rules.keywords(),
        )
        self._seen: VecEnv = self._games  # what a saved model takes
        calibration = None
        if settings.notes:
            self._seen = VecNotes(self._games, settings.notes)
        elif settings.rates_neighbours:
            calibration = Calibration.centring(settings.rules.observation_shape[-1])
        else:
            calibration = Calibration.measure(self._games, settings.rules.steps, settings.seed)
        self.stopwatch = Stopwatch(self._seen)
        self.env = Conditioned(
            self.stopwatch, calibration, settings.tuning.twins, settings.learners
        )
        with one_torch_thread():
            self.model = self._new_model(self.env)

    def play_round(self) -> Row:
        """Returns its row of the curve."""
        settings, model, number = self.settings, self.model, len(self.curve)
        twins, share_done = settings.tuning.twins, number / settings.rounds
        model.lr_schedule = lambda _: settings.tuning.learning_rate * (1 - share_done)
        if isinstance(model, DQN):
            model.exploration_rate = exploration_rate(share_done)
            model.exploration_schedule = lambda _: exploration_rate(share_done)
        model.set_random_seed(derived_seed(settings.seed, "learn", number) % 2**32)
        seeds = episode_seeds(
            settings.seed, f"train/{number}", settings.seats // settings.learners // twins
        )
        self._games.seed_games(seeds.repeat(twins).tolist())
        model.set_env(self.env, force_reset=True)
        with one_torch_thread(), self.stopwatch.timing("training"):
            model.learn(settings.round_steps, log_interval=None, reset_num_timesteps=False)
        self.curve.append({"timesteps": model.num_timesteps, "training": self.env.mean_score})
        return self.curve[-1]

    def policy(self, command: str = "") -> TrainedPolicy:
        """The acting network as it is now, for observations as the game gives them."""
        first, *later = map(_arrays, _networks(self.model.policy)[0])
        if self.env.calibration:
            first = self.env.calibration.folded(*first)
        layers = [(_shortest(w.T), _shortest(b)) for w, b in (first, *later)]
        if self.settings.notes:
            return NotesPolicy(Perceptron(layers, "relu"), self.settings.notes, command)
        return (OfferPolicy if self.settings.rates_neighbours else NetworkPolicy)(
            layers, "relu", command
        )

    def sb3_file(self) -> bytes:
        """Unless it rates rows, a plain model: it needs no wrapper and none of our classes."""
        with one_torch_thread():
            model = self._new_model(self._seen)
        model.policy.load_state_dict(self.model.policy.state_dict())
        model.num_timesteps = self.model.num_timesteps
        if calibration := self.env.calibration:
            for first, *_ in _networks(model.policy):
                folded = calibration.folded(*_arrays(first))
                first.weight.data, first.bias.data = map(torch.tensor, folded)
        file = io.BytesIO()
        model.save(file)
        return file.getvalue()

    def _new_model(self, env: VecEnv) -> Any:
        settings, tuning = self.settings, self.settings.tuning
        sizes: dict[str, Any] = {
            "ppo": {
                "n_steps": settings.rollout,
                "batch_size": settings.seats * settings.rollout // PPO_MINIBATCHES,
            },
            "a2c": {"n_steps": settings.rollout},
            "dqn": {"train_freq": settings.rollout},
        }
        plain = NeighbourPolicy if settings.rates_neighbours else "MlpPolicy"
        model = _CLASSES[settings.algorithm](
            RowPolicy if settings.notes else plain,
            env,
            tuning.learning_rate,
            policy_kwargs={"net_arch": list(tuning.layers), "activation_fn": torch.nn.ReLU},
            seed=derived_seed(settings.seed, "weights") % 2**32,
            device="cpu",
            **sizes[settings.algorithm],
            **tuning.keywords,
        )
        model.set_logger(Logger(None, []))  # the default one leaves a folder behind on each call
        return model


@contextlib.contextmanager
def one_torch_thread() -> Iterator[None]:
    """The number of threads changes the order of sums, and so the result."""
    before = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(before)


def _networks(policy: Any) -> list[list[Any]]:
    """The linear layers of the network that acts, and of the critic or the target network."""
    if isinstance(policy, NeighbourPolicy):
        networks = [policy.mlp_extractor.actor, policy.mlp_extractor.critic]
    elif isinstance(policy, RowPolicy):
        networks = [policy.mlp_extractor.actor]
    elif hasattr(policy, "q_net"):
        networks = [policy.q_net.q_net, policy.q_net_target.q_net]
    else:
        trunks = policy.mlp_extractor
        networks = [[*trunks.policy_net, policy.action_net], [*trunks.value_net, policy.value_net]]
    return [[part for part in parts if isinstance(part, torch.nn.Linear)] for parts in networks]


def _arrays(layer: Any) -> tuple[Any, Any]:
    return layer.weight.detach().numpy(), layer.bias.detach().numpy()


def _shortest(singles: Any) -> Any:
    """Single-precision numbers as the doubles with the fewest digits, which halves a file."""
    return singles.astype(str).astype(np.float64)
