"""Tianshou's DQN on the Gymnasium id."""

import argparse
from typing import Any

import gymnasium
import numpy as np
import torch
from tianshou.algorithm import DQN
from tianshou.algorithm.modelfree.dqn import DiscreteQLearningPolicy
from tianshou.algorithm.optim import AdamOptimizerFactory
from tianshou.data import Collector, VectorReplayBuffer
from tianshou.env import DummyVectorEnv
from tianshou.trainer import OffPolicyTrainerParams
from tianshou.utils.net.common import Net

import cmas_env

GAMES = 16


def make_env() -> Any:
    env = gymnasium.make("CMAS-Dense-v0")
    return gymnasium.wrappers.TransformReward(env, lambda reward: 5 * (float(reward) - 0.35))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timesteps", type=int, default=100_000)
    args = parser.parse_args()

    torch.set_num_threads(1)
    torch.manual_seed(0)
    np.random.seed(0)
    envs = DummyVectorEnv([make_env] * GAMES)
    envs.seed(0)
    network = Net(state_shape=13, action_shape=8, hidden_sizes=[64, 64])
    policy = DiscreteQLearningPolicy(
        model=network, action_space=envs.action_space[0], eps_training=0.3
    )
    dqn = DQN(policy=policy, optim=AdamOptimizerFactory(lr=2e-3), gamma=0.8, target_update_freq=50)
    buffer = VectorReplayBuffer(args.timesteps, GAMES)
    dqn.run_training(
        OffPolicyTrainerParams(
            training_collector=Collector(dqn, envs, buffer, exploration_noise=True),
            max_epochs=1,
            epoch_num_steps=args.timesteps,
            collection_step_num_env_steps=10 * GAMES,
            update_step_num_gradient_steps_per_sample=0.05,
            batch_size=256,
            verbose=False,
            show_progress=False,
        )
    )

    def greedy(observations: Any) -> Any:
        return network(observations)[0].argmax(-1).numpy()

    for name, player in (("dqn", greedy), ("random", "random")):
        print(f"{name} scores {cmas_env.evaluate(player, 'dense').mean:.4f}")


if __name__ == "__main__":
    main()
