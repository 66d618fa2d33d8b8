"""Levinthal, "Adaptation on Rugged Landscapes" (1997), figure 8: local peaks by k.

It also counts the peaks of the six-bit landscapes in Workiewicz's slides on the NK model.
"""

import argparse

import numpy as np
from matplotlib.figure import Figure

import cmas_env
from cmas_env import viz

PUBLISHED = (1, 4, 9, 15, 25, 36, 45, 60, 76)  # read from the figure by eye


def peaks_and_top(n: int, k: int, interactions: str, landscapes: int) -> np.ndarray:
    """A row for each landscape: its number of local peaks, and its highest value."""
    neighbours = np.arange(2**n)[:, None] ^ 1 << np.arange(n)
    rows = []
    for seed in range(landscapes):
        values = cmas_env.Landscape.from_nk(n, k, seed, interactions).values
        rows.append(((values[:, None] > values[neighbours]).all(axis=1).sum(), values.max()))
    return np.array(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--landscapes", type=int, default=2000)
    parser.add_argument("--out", default="levinthal.png")
    args = parser.parse_args()

    settings = [(10, k, "adjacent") for k in range(9)]
    settings += [*((6, k, "random") for k in range(6)), (6, 2, "blocks")]
    means = []
    for n, k, interactions in settings:
        rows = peaks_and_top(n, k, interactions, args.landscapes)
        (peaks, top), errors = rows.mean(axis=0), rows.std(axis=0, ddof=1) / np.sqrt(len(rows))
        figures = f"{peaks:.2f} ± {errors[0]:.2f} peaks, top {top:.3f} ± {errors[1]:.3f}"
        print(f"n={n},k={k},{interactions}: {figures}")
        means.append(peaks)

    figure = Figure((6.4, 4), layout="constrained")
    ax = figure.subplots()
    ax.plot(means[:9], color=viz.palette.SERIES[0], label="cmas-env")
    ax.plot(PUBLISHED, "o", color=viz.palette.SERIES[1], label="Levinthal 1997, read by eye")
    ax.set(xlabel="k", ylabel="local peaks among 1,024 points")
    ax.legend(frameon=False)
    ax.spines[["top", "right"]].set_visible(False)
    figure.savefig(args.out, dpi=110)


if __name__ == "__main__":
    main()
