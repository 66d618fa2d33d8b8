"""Record the bundled PPO as a Minari dataset, and learn from it offline by imitation."""

import argparse
from typing import Any

import gymnasium
import minari
import numpy as np
from minari.data_collector import EpisodeBuffer

import cmas_baselines
import cmas_env


def record(env: Any, player: Any, seed: int) -> Any:
    observations, actions, rewards, ends = [env.reset(seed=seed)[0]], [], [], [False]
    while not ends[-1]:
        actions.append(int(player(observations[-1])))
        observation, reward, terminated, _, _ = env.step(actions[-1])
        observations.append(observation)
        rewards.append(reward)
        ends.append(terminated)
    return EpisodeBuffer(
        seed=seed,
        observations=observations,
        actions=actions,
        rewards=rewards,
        terminations=ends[1:],
        truncations=[False] * len(actions),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--name", default="cmas/dense-ppo-v0", help="in MINARI_DATASETS_PATH")
    parser.add_argument("--episodes", type=int, default=100)
    args = parser.parse_args()

    # Minari stores the environment as JSON, so opponents go by name, and not as objects.
    env = gymnasium.make("CMAS-Dense-v0", opponents="ppo")
    teacher = cmas_baselines.load("ppo", "dense")
    episodes = [record(env, teacher, seed) for seed in range(args.episodes)]
    minari.create_dataset_from_buffers(args.name, episodes, env, algorithm_name="ppo")

    dataset = minari.load_dataset(args.name)
    again, first = dataset.recover_environment(), dataset[0]
    again.reset(seed=0)
    print(
        "Replayed exactly:", [again.step(each)[1] for each in first.actions] == list(first.rewards)
    )

    seen = np.concatenate([episode.observations[:-1] for episode in dataset])
    chosen = np.eye(8)[np.concatenate([episode.actions for episode in dataset])]
    weights = np.linalg.lstsq(np.c_[seen, np.ones(len(seen))], chosen, rcond=None)[0]

    def pupil(observations: Any) -> Any:
        return (observations @ weights[:-1] + weights[-1]).argmax(axis=-1)

    for name, player in (("pupil", pupil), ("random", "random")):
        print(f"{name} scores {cmas_env.evaluate(player, 'dense', 'ppo').mean:.4f}")


if __name__ == "__main__":
    main()
