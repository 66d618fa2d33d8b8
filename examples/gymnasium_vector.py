"""Gymnasium's `AsyncVectorEnv` and its usual wrappers, under a policy gradient in plain NumPy.

`--mode vector_entry_point` swaps in the native batch, which is much faster.
"""

import argparse
from typing import Any

import gymnasium
import numpy as np
from gymnasium.wrappers import vector as wrappers
from scipy.special import softmax

import cmas_env

GAMES, EPISODE_STEPS, ACTIONS, DISCOUNT = 4, 100, 8, 0.5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mode", choices=("async", "sync", "vector_entry_point"), default="async")
    parser.add_argument("--episodes", type=int, default=200, help="of each environment")
    args = parser.parse_args()

    batch = gymnasium.make_vec("cmas_env:CMAS-Dense-v0", GAMES, vectorization_mode=args.mode)
    scaled = wrappers.NormalizeObservation(wrappers.RecordEpisodeStatistics(batch))
    envs = wrappers.NormalizeReward(scaled, gamma=DISCOUNT)
    envs.reset(seed=0)
    random = np.random.default_rng(0)
    weights, biases = np.zeros((13, ACTIONS)), np.zeros(ACTIONS)

    for episode in range(args.episodes):
        observations, _ = envs.reset()
        seen, slopes, returns = [], [], np.zeros((EPISODE_STEPS, GAMES))
        for step in range(EPISODE_STEPS):
            logits = observations @ weights + biases
            actions = (logits + random.gumbel(size=logits.shape)).argmax(axis=1)
            seen.append(observations)
            slopes.append(np.eye(ACTIONS)[actions] - softmax(logits, axis=1))
            observations, returns[step], _, _, info = envs.step(actions)
        for step in reversed(range(EPISODE_STEPS - 1)):
            returns[step] += DISCOUNT * returns[step + 1]
        advantages = returns - returns.mean(axis=1, keepdims=True)
        advantages -= advantages.mean(axis=0)
        gradients = np.array(slopes) * advantages[..., None] / advantages.std()
        weights += 0.1 * np.einsum("sgo,sga->oa", seen, gradients) / advantages.size
        biases += gradients.mean(axis=(0, 1))
        if episode % 50 == 0:
            print(f"episode {episode}: mean return {info['episode']['r'].mean():.1f}")
    envs.close()

    def policy(observations: Any) -> Any:
        moments = scaled.obs_rms
        normal = (observations - moments.mean) / np.sqrt(moments.var + scaled.epsilon)
        return (normal @ weights + biases).argmax(axis=1)

    for name, player in (("reinforce", policy), ("random", "random")):
        print(f"{name} scores {cmas_env.evaluate(player, 'dense').mean:.4f}")


if __name__ == "__main__":
    main()
