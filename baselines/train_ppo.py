"""Train PPO against `mixed`: the short version of `cmas train`, to read and copy."""

import argparse
from typing import Any

import torch
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecEnvWrapper

import cmas_env
from cmas_env.sb3 import make_vec_env

GAMES = 256
BEST_MANUAL = {"sparse": "exploit-private", "dense": "explore-private"}


class CentredRewards(VecEnvWrapper):
    """All games are at the same step, so their mean reward is a baseline that costs nothing."""

    def reset(self) -> Any:
        return self.venv.reset()

    def step_wait(self) -> Any:
        observations, rewards, dones, infos = self.venv.step_wait()
        return observations, 5 * (rewards - rewards.mean()), dones, infos


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--preset", choices=BEST_MANUAL, default="dense")
    parser.add_argument("--timesteps", type=int, default=2_000_000)
    parser.add_argument("--episodes", type=int, default=2000, help="for the final score")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", help="save the model here, such as ppo.zip")
    args = parser.parse_args()

    torch.set_num_threads(1)  # the network is too small to share out
    env = make_vec_env(f"CMAS-{args.preset.title()}-v0", n_envs=GAMES)
    model = PPO(
        "MlpPolicy",
        CentredRewards(env),
        learning_rate=lambda share_left: 5e-3 * max(share_left, 0),
        n_steps=100,
        batch_size=1600,
        n_epochs=4,
        gamma=0.995,
        gae_lambda=0.9,
        ent_coef=0.01,
        seed=args.seed * GAMES,  # game i gets this seed plus i, and two runs should share none
        device="cpu",
        verbose=1,
    )
    model.learn(args.timesteps, log_interval=10)
    if args.out:
        model.save(args.out)

    for name, player in (("ppo", model), ("best manual", BEST_MANUAL[args.preset])):
        result = cmas_env.evaluate(player, args.preset, episodes=args.episodes, seed=args.seed)
        print(f"{name} scores {result.mean:.4f} ± {result.sem:.4f}")


if __name__ == "__main__":
    main()
