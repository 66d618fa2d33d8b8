"""Score real-time tree search, with and without a limit on its evaluations."""

import argparse

import cmas_env

BEST_MANUAL = {"sparse": "exploit-private", "dense": "explore-private"}  # against mixed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--preset", choices=BEST_MANUAL, default="sparse")
    parser.add_argument("--opponents", default="mixed")
    parser.add_argument("--episodes", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()

    for player in ("rtts", "rtts-matched", BEST_MANUAL[options.preset]):
        try:
            result = cmas_env.evaluate(player, **vars(options))
        except cmas_env.InputError as error:
            parser.error(str(error))
        print(
            f"{player:16} {result.mean:.4f} ± {result.sem:.4f}"
            f"  with {result.evaluations.mean():5.1f} evaluations a step"
        )


if __name__ == "__main__":
    main()
