"""Eight learners in JAX, which step `batch_env` from inside one jitted loop.

They share a policy, and learn by a plain policy gradient on the alliance task. Under `swaps=True`
a report passes only if both sides make an offer, so even selfish learners come to share.
"""

import argparse
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.experimental import io_callback

import cmas_env

GAMES, DISCOUNT, LEARNING_RATE = 16, 0.9, 5.0


def logits(weights: Any, rows: Any) -> Any:
    """One number for each neighbour's row. Column 0 is always 1, and so serves as a bias."""
    return rows @ weights


def surrogate(weights: Any, rows: Any, offers: Any, advantages: Any) -> Any:
    log_chances = jax.nn.log_sigmoid(jnp.where(offers, 1, -1) * logits(weights, rows))
    return (log_chances.sum(axis=-1) * advantages).mean()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=40, help="each is an episode of every game")
    args = parser.parse_args()

    # In "SameStep" mode an episode's last step starts the next one, so the loop needs no reset.
    env = cmas_env.cmas_v0.batch_env(GAMES, "alliance", swaps=True, autoreset_mode="SameStep")
    first_rows, _ = env.reset(seed=0)
    shapes = [
        jax.ShapeDtypeStruct(s, jnp.float32) for s in (first_rows.shape, first_rows.shape[:2])
    ]

    def step_on_host(offers: Any) -> list[Any]:
        rows, rewards, *_ = env.step(np.asarray(offers, np.int8))
        return [rows, rewards.astype(np.float32)]

    def train_round(carried: Any, key: Any) -> Any:
        weights, rows = carried

        def step(rows: Any, key: Any) -> Any:
            offers = jax.random.bernoulli(key, jax.nn.sigmoid(logits(weights, rows)))
            # The games live outside JAX, so `ordered` must keep their steps in sequence.
            next_rows, rewards = io_callback(step_on_host, shapes, offers, ordered=True)
            return next_rows, (rows, offers, rewards)

        keys = jax.random.split(key, env.rules.steps)
        rows, (seen, offers, rewards) = jax.lax.scan(step, rows, keys)
        leads = rewards - rewards.mean(axis=2, keepdims=True)  # over the others in the same game
        _, returns = jax.lax.scan(
            lambda later, now: (now + DISCOUNT * later,) * 2, 0 * leads[0], leads, reverse=True
        )
        gradient = jax.grad(surrogate)(weights, seen, offers, returns / returns.std())
        return (weights + LEARNING_RATE * gradient, rows), None

    train = jax.jit(lambda start, keys: jax.lax.scan(train_round, start, keys)[0][0])
    start = jnp.zeros(first_rows.shape[-1]), first_rows
    weights = train(start, jax.random.split(jax.random.key(0), args.rounds))

    policy = jax.jit(lambda rows: (logits(weights, rows) > 0).astype(jnp.int8))
    for name, player in (("the learner", policy), ("random", "random")):
        group = cmas_env.evaluate_group([player] * 8, "alliance", episodes=100, swaps=True)
        print(f"{name} scores {group.mean:.4f} among its copies")


if __name__ == "__main__":
    main()
