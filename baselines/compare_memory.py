"""What memory is worth on the open task: PPO on raw observations, with and without it."""

import argparse
import time
from typing import Any

import numpy as np
import torch
from sb3_contrib import RecurrentPPO
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecEnvWrapper

import cmas_env
from cmas_env.sb3 import make_vec_env

GAMES, TWINS = 128, 8


def seen_by(learner: str, observations: Any) -> Any:
    if learner == "clock":
        return observations * (np.arange(observations.shape[-1]) == cmas_env.Column.TIME).astype(
            np.float32
        )
    return observations


class Training(VecEnvWrapper):
    """Each run of TWINS games shares a seed, and its mean reward is a baseline."""

    def __init__(self, learner: str, seed: int) -> None:
        self.games = make_vec_env("CMAS-Open-v0", GAMES, threads=1)
        super().__init__(self.games)
        self.learner, self.first_seed = learner, GAMES * seed

    def reset(self) -> Any:
        self.games.seed_games([self.first_seed + game // TWINS for game in range(GAMES)])
        return seen_by(self.learner, self.games.reset())

    def step_wait(self) -> Any:
        observations, rewards, dones, infos = self.games.step_wait()
        twins = rewards.reshape(-1, TWINS)
        centred = 5 * (twins - twins.mean(axis=1, keepdims=True)).ravel()
        return seen_by(self.learner, observations), centred, dones, infos


class Player:
    def __init__(self, model: Any, learner: str, is_greedy: bool) -> None:
        self.model, self.learner, self.is_greedy = model, learner, is_greedy

    def predict(
        self, observations: Any, state: Any, episode_start: Any, deterministic: bool
    ) -> Any:
        seen = seen_by(self.learner, observations)
        return self.model.predict(seen, state, episode_start, self.is_greedy)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("learner", choices=("plain", "recurrent", "clock"))
    parser.add_argument("--timesteps", type=int, default=1_024_000)
    parser.add_argument("--episodes", type=int, default=2000, help="for the final scores")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    torch.set_num_threads(1)
    shared: dict[str, Any] = {
        "env": Training(args.learner, args.seed),
        "learning_rate": lambda share_left: 3e-3 * max(share_left, 0),
        "n_steps": 100,
        "batch_size": 1600,
        "n_epochs": 4,
        "gamma": 0.97,
        "gae_lambda": 0.8,
        "ent_coef": 0.003,
        "seed": args.seed,
        "device": "cpu",
    }
    if args.learner == "recurrent":
        lstm = {"lstm_hidden_size": 64, "enable_critic_lstm": False, "net_arch": [64]}
        model: Any = RecurrentPPO("MlpLstmPolicy", policy_kwargs=lstm, **shared)
    else:
        model = PPO("MlpPolicy", **shared)
    model.learn(args.timesteps)
    print(f"{args.learner}, seed {args.seed}: {time.process_time():.0f} s of processor time")
    for name, is_greedy in (("greedy", True), ("sampled", False)):
        player = Player(model, args.learner, is_greedy)
        result = cmas_env.evaluate(player, "open", episodes=args.episodes, seed=2026, threads=1)
        print(f"{name} scores {result.mean:.4f} ± {result.sem:.4f}")


if __name__ == "__main__":
    main()
