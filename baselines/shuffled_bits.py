"""How much of the modeller's lead comes from knowing which bits interact.

It plays NK landscapes as they are, and then the same ones with their bits in a random order.
"""

import argparse

import numpy as np

import cmas_env

N, K = 20, 3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--landscapes", type=int, default=100)
    parser.add_argument("--episodes", type=int, default=14, help="on each of them")
    args = parser.parse_args()

    leads: dict[str, list[float]] = {"adjacent": [], "shuffled": []}
    for seed in range(args.landscapes):
        cube = cmas_env.Landscape.from_nk(N, K, seed).values.reshape([2] * N)
        orders = np.arange(N), np.random.default_rng(seed).permutation(N)
        for name, order in zip(leads, orders, strict=True):
            ground = cmas_env.Landscape(cube.transpose(order).ravel())
            own, rule = (
                cmas_env.evaluate(player, "open", "mixed", args.episodes, seed, landscape=ground)
                for player in ("modeller", "flip-in-turn")
            )
            leads[name].append(own.mean - rule.mean)
    for name, values in leads.items():
        sem = np.std(values, ddof=1) / np.sqrt(len(values))
        print(f"{name} bits: the modeller leads flip-in-turn by {np.mean(values):.4f} ± {sem:.4f}")


if __name__ == "__main__":
    main()
