"""Self-play on the native batch: one PPO network sits in all eight seats of 32 games."""

import argparse

import torch
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecNormalize

import cmas_env
from cmas_env.sb3 import make_vec_env


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timesteps", type=int, default=1_000_000)
    args = parser.parse_args()

    torch.set_num_threads(1)
    seats = make_vec_env("CMAS-Dense-v0", n_envs=32 * 8, self_play=True)
    env = VecNormalize(seats, norm_obs=False, gamma=0.8)
    model = PPO("MlpPolicy", env, 3e-3, 100, 800, n_epochs=4, gamma=0.8, seed=0, device="cpu")
    model.learn(args.timesteps)

    for name, player in (("ppo", model), ("random", "random")):
        result = cmas_env.evaluate(player, "dense", opponents=model)
        print(f"{name} scores {result.mean:.4f} among seven copies of ppo")


if __name__ == "__main__":
    main()
