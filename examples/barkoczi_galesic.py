"""Barkoczi and Galesic (2016): copying the best member against following the majority.

A hundred firms all see each other, and each looks at three random rivals at every step.
"""

import argparse
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import cmas_env
from cmas_env import Firm, viz

AGENTS, STEPS = 100, 199


def three_rivals(firm: Firm, rng: np.random.Generator) -> list[int]:
    while len(set(places := (rng.random(3) * len(firm.rivals)).astype(int).tolist())) < 3:
        pass
    return list(places)


def copy_or_search(firm: Firm, rng: np.random.Generator, rival: int | None) -> int:
    if rival is not None and firm.rivals_fitness[rival] > firm.fitness:
        return int(firm.rivals[rival])
    return firm.point ^ 1 << int(rng.random() * firm.n)


@cmas_env.heuristic
def best_member(firm: Firm, rng: np.random.Generator) -> int:
    return copy_or_search(firm, rng, max(three_rivals(firm, rng), key=firm.rivals_fitness.item))


@cmas_env.heuristic
def conformity(firm: Firm, rng: np.random.Generator) -> int:
    a, b, c = three_rivals(firm, rng)
    point = firm.rivals.item
    commonest = a if point(a) in (point(b), point(c)) else b if point(b) == point(c) else None
    return copy_or_search(firm, rng, commonest)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--landscapes", type=int, default=150)
    parser.add_argument("--out", default="barkoczi-galesic.png")
    args = parser.parse_args()

    figure = Figure((6.4, 4), layout="constrained")
    ax = figure.subplots()
    firms: dict[str, Any] = {
        "alone": "local-search",
        "best-member": best_member,
        "conformity": conformity,
    }
    for (name, firm), colour in zip(firms.items(), viz.palette.SERIES, strict=False):
        table = cmas_env.simulate(firm, episodes=args.landscapes, agents=AGENTS, steps=STEPS)
        curves = ((table["reward"] / table["top"]) ** 8).reshape(-1, STEPS, AGENTS).mean(axis=2)
        mean, sem = curves.mean(axis=0), curves.std(axis=0, ddof=1) / np.sqrt(len(curves))
        print(f"{name}: {mean[4]:.3f} after five steps, {mean[-1]:.3f} ± {sem[-1]:.3f} at the end")
        ax.plot(range(1, STEPS + 1), mean, color=colour, label=name)
        ax.fill_between(range(1, STEPS + 1), mean - sem, mean + sem, color=colour, alpha=0.2, lw=0)
    ax.set(xlabel="step", ylabel="(reward / top)⁸ ± standard error", xlim=(0, STEPS), ylim=(0, 1))
    ax.legend(loc="lower right", frameon=False)
    ax.spines[["top", "right"]].set_visible(False)
    figure.savefig(args.out, dpi=110)


if __name__ == "__main__":
    main()
