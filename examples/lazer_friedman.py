"""Lazer and Friedman, "The Network Structure of Exploration and Exploitation" (2007), figure 4.

A hundred firms copy their best neighbour, or else try one flip. A full network converges fast, and
on a lower peak than a line does. With --crowding, visits move the ground as in the CMAS paper.
"""

import argparse
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import cmas_env
from cmas_env import viz

NETWORKS, AGENTS, STEPS = ("full", "line"), 100, 100
CROWDING = {"intensity_start": 1.05, "intensity_end": 0.9}


def draw(ax: Any, label: str, landscapes: int, power: int, **rules: Any) -> None:
    """Performance is the firms' mean of (reward / the landscape's highest value)^power."""
    for network, colour in zip(NETWORKS, viz.palette.SERIES, strict=False):
        table = cmas_env.simulate(
            "copy-best", episodes=landscapes, n=20, k=5, network=network, **rules
        )
        curves = ((table["reward"] / table["top"]) ** power).reshape(landscapes, STEPS, -1).mean(2)
        mean, sem = curves.mean(axis=0), curves.std(axis=0, ddof=1) / np.sqrt(landscapes)
        end = f"{mean[-1]:.3f} ± {sem[-1]:.3f}"
        print(f"{label}{network}: {mean[4]:.3f} after five steps, {end} at the end")
        ax.plot(range(1, STEPS + 1), mean, color=colour, label=network)
        ax.fill_between(range(1, STEPS + 1), mean - sem, mean + sem, color=colour, alpha=0.2, lw=0)
    ax.set(xlabel="step", xlim=(0, STEPS), ylim=(0, 1))
    ax.spines[["top", "right"]].set_visible(False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--landscapes", type=int, default=200)
    parser.add_argument("--crowding", action="store_true")
    parser.add_argument("--out", default="lazer-friedman.png")
    args = parser.parse_args()

    figure = Figure((9 if args.crowding else 6.4, 4), layout="constrained")
    if args.crowding:  # the eighth power would hide all that is left of the rewards
        axes = figure.subplots(1, 2, sharey=True)
        for ax, agents in zip(axes, (AGENTS, 8), strict=True):
            draw(ax, f"{agents}-", args.landscapes, 1, agents=agents, **CROWDING)
            ax.set_title(f"{agents} firms, with crowding")
        axes[0].set_ylabel("reward / top ± standard error")
    else:
        draw(ax := figure.subplots(), "", args.landscapes, 8, agents=AGENTS)
        ax.set_ylabel("(reward / top)⁸ ± standard error")
    ax.legend(title="network", loc="lower right", frameon=False)
    figure.savefig(args.out, dpi=110)


if __name__ == "__main__":
    main()
