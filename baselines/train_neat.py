"""Evolve a CPPN strategy with NEAT, and compare it with the manual strategies."""

import argparse

import cmas_env
from cmas_baselines.evolution import evolve

MANUAL = [
    f"{search}-{memory}"
    for search in ("exploit", "explore")
    for memory in ("public", "private", "either")
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--preset", default="dense")
    parser.add_argument("--opponents", default="explore-public")
    parser.add_argument("--population", type=int, default=100)
    parser.add_argument("--generations", type=int, default=20, help="the paper has 500")
    parser.add_argument("--episodes", type=int, default=32, help="the paper has 200")
    parser.add_argument("--test-episodes", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", help="a folder for the strategy, the network and the curve")
    options = parser.parse_args()

    try:
        champion = evolve(**vars(options))
    except cmas_env.InputError as error:
        parser.error(str(error))

    players = {**{name: name for name in MANUAL}, "evolved": champion.strategy}
    for name, player in players.items():
        result = cmas_env.evaluate(player, options.preset, options.opponents, options.test_episodes)
        print(f"{name:16} {result.mean:.4f} ± {result.sem:.4f}")


if __name__ == "__main__":
    main()
