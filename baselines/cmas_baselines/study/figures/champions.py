"""Pictures of the evolved strategies: their curves, their tables and their episodes."""

import dataclasses

import numpy as np
from matplotlib.figure import Figure

from cmas_env import Strategy, viz
from cmas_env.games.paper.players import OPPONENT_SETS
from cmas_env.players.kinds import Player
from cmas_env.viz import palette

from ...evolution.curve_plot import draw_curve
from ...reports.charts import new_figure
from ..data import Data
from ..plan import Run

_SHOWN = "mixed"  # the environment of the examples
_SHOWN_STEP = 30


def curves_figure(data: Data) -> Figure:
    figure, axes = new_figure(1, len(data.plan.games), (10, 3.6), sharey=True)
    for preset, ax in zip(data.plan.games, axes[0], strict=True):
        draw_curve(ax, data.champions[Run(preset, _SHOWN, "cppn", 0)].curve)
        ax.set_title(f"{preset}, against {_SHOWN}")
    axes[0, 0].legend(loc="lower right")
    return figure


def pies_figure(data: Data) -> Figure:
    figure = Figure((7.5, 0.7 + 1.9 * len(data.plan.games)), layout="constrained")
    axes = figure.subplots(len(data.plan.games), squeeze=False)[:, 0]
    for preset, ax in zip(data.plan.games, axes, strict=True):
        run = _best_run(data, preset)
        champion = data.champions[run]
        viz.draw_strategy(champion.strategy, ax, data.occupancy(run), legend=ax is axes[-1])
        ax.set_title(f"{preset}, against {_SHOWN}: {champion.score:.3f}", loc="left")
    return figure


def components_figure(data: Data, preset: str) -> Figure:
    figure, axes = new_figure(len(OPPONENT_SETS), 3, (11, 9.5), width_ratios=(1.15, 1, 1))
    figure.set_layout_engine("constrained", wspace=0.05)
    everywhere = data.components[preset].positions[:, 0]
    reach = 0.08 * max(float(np.ptp(everywhere)), 0.1)
    scores = [
        [data.champions[run].score for run in data.specialists(preset, each)]
        for each in OPPONENT_SETS
    ]
    # The opponents set a strip's level, so the strips share their scale but not their limits.
    half_height = 0.8 * max(float(np.ptp(scores, axis=1).max()), 0.001)
    for opponents, (strip, *pies) in zip(OPPONENT_SETS, axes, strict=True):
        runs = sorted(data.specialists(preset, opponents), key=lambda run: data.positions[run][0])
        spots = [(data.positions[run][0], data.champions[run].score) for run in runs]
        strip.scatter(*zip(*spots, strict=True), s=18, color=palette.SERIES[0], alpha=0.6, lw=0)
        strip.set_xlim(everywhere.min() - reach, everywhere.max() + reach)
        middle = (min(score for _, score in spots) + max(score for _, score in spots)) / 2
        strip.set_ylim(middle - half_height, middle + half_height)
        strip.locator_params(axis="y", nbins=3)
        strip.ticklabel_format(axis="y", useOffset=False)
        strip.set_ylabel(f"score against\n{opponents}", fontsize=9)
        strip.tick_params(labelsize=8, labelbottom=opponents == OPPONENT_SETS[-1])
        for letter, index, ax in zip("AB", (0, -1), pies, strict=True):
            offset = (-9 if index == 0 else 4, -3)
            strip.annotate(letter, spots[index], offset, textcoords="offset points", fontsize=8)
            run = runs[index]
            viz.draw_strategy(data.champions[run].strategy, ax, data.occupancy(run), legend=False)
    explained = data.components[preset].explained[0]
    axes[-1, 0].set_xlabel(f"first component ({explained:.0%} of the variance)")
    titles = (f"{preset}: all champions", "A: the leftmost", "B: the rightmost")
    for ax, title in zip(axes[0], titles, strict=True):
        ax.set_title(title, fontsize=11)
    return figure


def evaluations_figure(data: Data) -> Figure:
    figure = Figure((10, 5.4), layout="constrained")
    players: dict[str, Player] = {"tree search": "rtts", "evolved": best_champion(data)}
    for ax, (name, player) in zip(figure.subplots(1, 2), players.items(), strict=True):
        episode = _episode(data, player, name)
        step = min(_SHOWN_STEP, len(episode.rewards))
        episode.draw_sphere(step, ax, focus=int(episode.starts[step, 0]))
        ax.set_title(f"{name}: {len(episode.evaluated(step))} evaluations in step {step}")
    return _with_shown_game(figure, data)


def wave_figure(data: Data) -> Figure:
    figure = Figure((10, 5.4), layout="constrained")
    episode = _episode(data, best_champion(data), "evolved")
    for ax, wanted in zip(figure.subplots(1, 2), (_SHOWN_STEP // 2, _SHOWN_STEP), strict=True):
        step = min(wanted, len(episode.rewards))
        episode.draw_sphere(step, ax)
        ax.set_title(f"step {step}")
    return _with_shown_game(figure, data)


def _with_shown_game(figure: Figure, data: Data) -> Figure:
    figure.suptitle(f"{next(iter(data.plan.games))}, against {_SHOWN}")
    return figure


def _best_run(data: Data, preset: str) -> Run:
    return max(data.specialists(preset, _SHOWN), key=lambda run: data.champions[run].score)


def best_champion(data: Data) -> Strategy:
    """On the first preset, against mixed opponents."""
    return data.champions[_best_run(data, next(iter(data.plan.games)))].strategy


def _episode(data: Data, player: Player, name: str) -> viz.Episode:
    rules = next(iter(data.plan.games.values()))
    steps = min(rules.steps, _SHOWN_STEP)  # the rest of the episode is not drawn
    keywords = dataclasses.replace(rules, steps=steps).keywords()
    return viz.record(
        player, opponents=_SHOWN, seed=data.plan.seed_of("shown"), name=name, **keywords
    )
