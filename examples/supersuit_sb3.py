"""PettingZoo through SuperSuit into Stable-Baselines3: all agents share one PPO network."""

import argparse

import supersuit
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.utils import set_random_seed
from stable_baselines3.common.vec_env import VecMonitor, VecNormalize

import cmas_env
from cmas_env import cmas_v0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timesteps", type=int, default=300_000)
    args = parser.parse_args()

    torch.set_num_threads(1)
    seats = supersuit.pettingzoo_env_to_vec_env_v1(cmas_v0.parallel_env(preset="dense"))
    games = supersuit.concat_vec_envs_v1(seats, 8, base_class="stable_baselines3")
    # SuperSuit's batch has no seed(), which PPO(seed=0) would call. Later resets follow this one.
    games.venv.reset(seed=0)
    set_random_seed(0)
    env = VecNormalize(VecMonitor(games), norm_obs=False, gamma=0.8)
    model = PPO("MlpPolicy", env, 3e-3, 100, 400, n_epochs=4, gamma=0.8, device="cpu")
    model.learn(args.timesteps)
    env.close()

    for name, player in (("ppo", model), ("random", "random")):
        result = cmas_env.evaluate(player, "dense", opponents=model)
        print(f"{name} scores {result.mean:.4f} among seven copies of ppo")


if __name__ == "__main__":
    main()
