"""Measure the simulator's speed beside its peers. docs/speed.md explains each line."""

import argparse
from collections.abc import Callable, Iterable
from pathlib import Path

import breeding
import other_games
import populations
import processes
import simulator
import stepping
from timing import PLAYERS, Figure, Settings

# To add a benchmark, list a function that yields its figures.
BENCHMARKS: dict[str, Callable[[Settings], Iterable[Figure]]] = {
    "baseline": simulator.baseline,
    "mixed": simulator.mixed,
    "gymnasium": stepping.gymnasium_step,
    "pettingzoo": stepping.pettingzoo_step,
    "vector": stepping.vector_step,
    "open": stepping.open_step,
    "alliance": other_games.alliance,
    "classic": other_games.classic,
    "simulate": other_games.simulation,
    "tables": populations.tables,
    "networks": populations.networks,
    "rules": simulator.other_rules,
    "modeller": simulator.modeller,
    "threads": processes.threads,
    "scaling": simulator.scaling,
    "evolution": breeding.simulator_share,
    "start-up": processes.start_up,
}


def _row(figure: Figure) -> str:
    low, high = min(figure.values), max(figure.values)
    spread = f"{low:.2f} to {high:.2f}" if len(figure.values) > 1 else ""
    return f"| {figure.name} | {figure.value:.2f} | {spread} | {figure.target} | {figure.detail} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for preset in PLAYERS:
        parser.add_argument(
            f"--baseline-{preset}",
            type=Path,
            metavar="PATH",
            help=f"a program that plays {preset} when called as PATH PLAYER OPPONENTS EPISODES",
        )
    parser.add_argument("--only", action="append", choices=BENCHMARKS, help="may be repeated")
    parser.add_argument("--quick", action="store_true", help="fewer and shorter rounds")
    options = parser.parse_args()
    paths = {preset: getattr(options, f"baseline_{preset}") for preset in PLAYERS}
    baselines = {preset: path for preset, path in paths.items() if path}
    for path in baselines.values():
        if not path.is_file():
            parser.error(f"there is no program at {path}")
    if "baseline" in (options.only or ()) and not baselines:
        parser.error("--only baseline needs --baseline-sparse or --baseline-dense")
    settings = Settings(3, 0.25, baselines) if options.quick else Settings(9, 1, baselines)
    print("| figure | median | range | target | rates |\n|---|---|---|---|---|")
    for name in options.only or BENCHMARKS:
        for figure in BENCHMARKS[name](settings):
            print(_row(figure), flush=True)


if __name__ == "__main__":
    main()
