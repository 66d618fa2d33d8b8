"""Lazer and Friedman, "The Network Structure of Exploration and Exploitation" (2007), figure 4.

A hundred seats copy their best neighbour, or else try one flip. A full network converges fast, and
on a lower peak than a line does.
"""

import argparse
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import cmas_env
from cmas_env import viz

NETWORKS = ("full", "line")
RULES: dict[str, Any] = {"k": 5, "agents": 100, "intensity_start": 1, "intensity_end": 1}


def performance(seed: int) -> list[Any]:
    """By network and step: the mean of (a seat's best / the landscape's highest value)^8."""
    highest = cmas_env.Landscape.from_nk(20, RULES["k"], seed).values.max()
    curves = []
    for network in NETWORKS:
        game = {"network": network, "landscape_seed": seed, **RULES}
        episode = viz.record("imitate", "open", "imitate", seed, **game)
        # The ground is still, so a seat's private best is the best point that it has been on.
        visited = np.vstack([episode.fitness(0, episode.points[0]), episode.rewards])
        curves.append(((np.maximum.accumulate(visited) / highest) ** 8).mean(axis=1))
    return curves


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--landscapes", type=int, default=100)
    parser.add_argument("--out", default="lazer-friedman.png")
    args = parser.parse_args()

    curves = np.array([performance(seed) for seed in range(args.landscapes)])
    means, errors = curves.mean(axis=0), curves.std(axis=0, ddof=1) / np.sqrt(len(curves))
    figure = Figure((6.4, 4), layout="constrained")
    ax = figure.subplots()
    for name, mean, sem, colour in zip(NETWORKS, means, errors, viz.palette.SERIES, strict=False):
        print(f"{name}: {mean[5]:.3f} after five steps, {mean[-1]:.3f} ± {sem[-1]:.3f} at the end")
        ax.plot(mean, color=colour, label=name)
        ax.fill_between(range(len(mean)), mean - sem, mean + sem, color=colour, alpha=0.2, lw=0)
    print("The line leads from step", np.flatnonzero(means[1] <= means[0])[-1] + 1)
    ax.set(xlabel="step", ylabel="performance ± standard error", xlim=(0, 100), ylim=(0, 1))
    ax.legend(title="network", loc="lower right", frameon=False)
    ax.spines[["top", "right"]].set_visible(False)
    figure.savefig(args.out, dpi=110)


if __name__ == "__main__":
    main()
