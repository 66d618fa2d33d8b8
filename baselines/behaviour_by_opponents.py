"""Whether a policy of the paper's game changes its actions with its opponents."""

import argparse
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import cmas_baselines
import cmas_env
from cmas_env import Search, viz

OPPONENTS = [
    f"{search}-{memory}"
    for memory in ("public", "private", "either")
    for search in ("exploit", "explore")
]


def shares_of_actions(name: str, preset: str, opponents: str, episodes: int) -> Any:
    policy: Any = cmas_baselines.load(name, preset)
    counts = np.zeros(8)

    def counted(observations: Any) -> Any:
        actions = policy.predict(observations)[0]
        np.add.at(counts, actions, 1)
        return actions

    cmas_env.evaluate(counted, preset, opponents, episodes)
    return counts / counts.sum()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--player", default="ppo-general")
    parser.add_argument("--episodes", type=int, default=500)
    parser.add_argument("--out", default="behaviour.png")
    args = parser.parse_args()

    figure = Figure((10, 3.8), layout="constrained")
    for ax, preset in zip(figure.subplots(1, 2, sharey=True), ("sparse", "dense"), strict=True):
        shares = np.array(
            [shares_of_actions(args.player, preset, each, args.episodes) for each in OPPONENTS]
        )
        print(f"{preset}: an action's share differs by up to {np.ptp(shares, axis=0).max():.2f}")
        for action, starts in enumerate((shares.cumsum(axis=1) - shares).T):
            search, hides = divmod(action, 2)
            label = f"{Search(search).name.lower().replace('_', ' ')}, {('share', 'hide')[hides]}"
            style = {
                "color": viz.palette.SEARCH[search],
                "hatch": "" if hides else "///",
                "ec": "white",
            }
            ax.barh(OPPONENTS, 100 * shares[:, action], left=100 * starts, label=label, **style)
        ax.set(title=f"{args.player} on {preset}", xlabel="share of its actions (%)", xlim=(0, 100))
    figure.axes[0].set(ylabel="in all other seats", ylim=(len(OPPONENTS) - 0.5, -0.5))
    figure.legend(
        *ax.get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False
    )
    figure.savefig(args.out, dpi=110)


if __name__ == "__main__":
    main()
