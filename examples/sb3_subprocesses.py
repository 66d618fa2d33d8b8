"""Stable-Baselines3's own `make_vec_env`, with a process for each environment.

`cmas_env.sb3.make_vec_env` is much faster. This form suits wrappers of single environments.
"""

import argparse
import multiprocessing
from typing import Any

import torch
from stable_baselines3 import PPO
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.vec_env import SubprocVecEnv, VecNormalize

import cmas_env


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timesteps", type=int, default=100_000)
    parser.add_argument(
        "--start-method", choices=multiprocessing.get_all_start_methods(), default="spawn"
    )
    args = parser.parse_args()

    torch.set_num_threads(1)
    workers = make_vec_env(
        "cmas_env:CMAS-Dense-v0",  # the prefix makes a fresh process import the package
        n_envs=2,
        env_kwargs={"render_mode": None},  # SB3 would ask for frames
        vec_env_cls=SubprocVecEnv,
        vec_env_kwargs={"start_method": args.start_method},
    )
    env = VecNormalize(workers, gamma=0.8)
    model = PPO(
        "MlpPolicy", env, 3e-3, n_steps=500, batch_size=250, gamma=0.8, seed=0, device="cpu"
    )
    model.learn(args.timesteps)
    env.close()

    def policy(observations: Any) -> Any:
        return model.predict(env.normalize_obs(observations), deterministic=True)[0]

    for name, player in (("ppo", policy), ("random", "random")):
        print(f"{name} scores {cmas_env.evaluate(player, 'dense').mean:.4f}")


if __name__ == "__main__":
    main()
