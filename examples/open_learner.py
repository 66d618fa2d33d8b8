"""Learn to beat `flip-in-turn` on the open task: a linear policy gradient on notes, in NumPy."""

import argparse
from typing import Any

import gymnasium
import numpy as np

import cmas_env
from cmas_baselines import with_notes

GAMES, TWINS, STEPS, DISCOUNT = 64, 8, 100, 0.8


class LinearPolicy:
    """One set of weights rates every row of the notes. It keeps all its points to itself."""

    def __init__(self, observation_space: Any) -> None:
        self.observation_space = observation_space
        self.weights = np.zeros(observation_space.shape[-1], np.float32)

    def predict(self, notes: Any, **keywords: Any) -> tuple[Any, None]:
        return actions_of((notes @ self.weights).argmax(axis=-1)), None


def actions_of(rows: Any) -> Any:
    return 2 * rows + cmas_env.Store.PRIVATE


def gradient(envs: Any, policy: LinearPolicy, random: np.random.Generator) -> Any:
    """From one episode of each game. Games that share a seed are each other's baseline."""
    notes, _ = envs.reset(seed=random.integers(2**31, size=GAMES // TWINS).repeat(TWINS))
    total, trace = 0.0, np.zeros((GAMES, len(policy.weights)))
    for _ in range(STEPS):
        ratings = notes @ policy.weights
        chances = np.exp(ratings - ratings.max(axis=1, keepdims=True))
        chances /= chances.sum(axis=1, keepdims=True)
        rows = (ratings + random.gumbel(size=ratings.shape)).argmax(axis=1)
        slope = notes[np.arange(GAMES), rows] - np.einsum("gr,grc->gc", chances, notes)
        trace = DISCOUNT * trace + slope
        notes, rewards, *_ = envs.step(actions_of(rows))
        twins = rewards.reshape(-1, TWINS)
        total += (twins - twins.mean(axis=1, keepdims=True)).ravel() @ trace
    return total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=40)
    parser.add_argument("--episodes", type=int, default=500, help="for the final scores")
    args = parser.parse_args()

    envs = with_notes(gymnasium.make_vec("CMAS-Open-v0", GAMES))
    policy, random = LinearPolicy(envs.single_observation_space), np.random.default_rng(0)
    for _ in range(args.rounds):
        direction = gradient(envs, policy, random)
        policy.weights += direction / np.linalg.norm(direction)
    for name, player in (("learner", with_notes(policy)), ("flip-in-turn", "flip-in-turn")):
        print(f"{name} scores {cmas_env.evaluate(player, 'open', episodes=args.episodes).mean:.4f}")


if __name__ == "__main__":
    main()
