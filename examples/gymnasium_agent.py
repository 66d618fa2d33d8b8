"""Your own agent in Gymnasium's API: it explores while its memory is poor, and then exploits."""

import gymnasium
import numpy as np
from numpy.typing import NDArray

from cmas_env import Search, Store

PRIVATE_BEST = 1  # the observation's index of that point's remembered fitness


def act(observation: NDArray[np.float32]) -> int:
    is_poor = observation[PRIVATE_BEST] < 0.6
    search = Search.EXPLORE_PRIVATE if is_poor else Search.EXPLOIT_PRIVATE
    return 2 * search + Store.PRIVATE


def main(episodes: int = 100) -> None:
    env = gymnasium.make("CMAS-Sparse-v0", opponents="mixed")
    scores = []
    for seed in range(episodes):
        observation, info = env.reset(seed=seed)
        terminated = False
        while not terminated:
            observation, _reward, terminated, _, info = env.step(act(observation))
        scores.append(info["score"])
    print(f"mean score {np.mean(scores):.4f}")


if __name__ == "__main__":
    main()
