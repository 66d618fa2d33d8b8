"""The study's bar charts."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cmas_env.games.paper.players import MANUAL, OPPONENT_SETS
from cmas_env.games.paper.strategy import S1_STATES
from cmas_env.viz import palette

from ...reports.charts import new_figure
from ..claims.behaviour import PAPER_OCCUPANCY, mean_occupancy
from ..data import Data
from ..evidence import Estimate
from ..plan import COMPARED, ENDS, PRIOR_ENVIRONMENTS, TABLE_ENVIRONMENTS, Plan

_LEGEND: dict[str, Any] = {"loc": "outside upper center", "frameon": False}
_COLOURS = {
    "exploit-public": palette.SEARCH[0],
    "explore-public": palette.SEARCH[2],
    "exploit-private": palette.SEARCH[1],
    "explore-private": palette.SEARCH[3],
    "exploit-either": "#00694C",
    "explore-either": "#8FD9BF",
    "specialist": palette.SERIES[0],
    "each-trained": palette.SERIES[5],
    "mixed-trained": palette.SERIES[2],
    "best pure table": palette.SERIES[3],
    "best manual": palette.SERIES[4],
    "overall manual": palette.SERIES[1],
    "rtts": palette.MUTED,
    "rtts-matched": "#C4C9D0",
}
_OVERVIEW_COLOURS = {"champions": palette.INK, "random": palette.FAINT}


def overview_figure(data: Data) -> Figure:
    figure, axes = new_figure(1, len(data.plan.games), (10, 3.2), sharex=True)
    for preset, ax in zip(data.plan.games, axes[0], strict=True):
        scores = {row["player"]: row["mean"] for row in data.fixed[preset, "mixed"]["players"]}
        scores["champions"] = data.played(preset, ["mixed"], "specialist").mean()
        names = sorted(scores, key=scores.__getitem__)
        colours = [(_COLOURS | _OVERVIEW_COLOURS)[name] for name in names]
        bars = ax.barh(names, [scores[name] for name in names], color=colours)
        ax.bar_label(bars, fmt="%.3f", fontsize=8, padding=2)
        ax.grid(False)
        ax.margins(x=0.1, y=0.02)
        ax.set(title=_title(data.plan, preset), xlabel="score against mixed")
    return figure


def manual_figure(data: Data) -> Figure:
    figure, panels = _panels(data.plan)
    for preset, ax in panels.items():
        scores: dict[str, list[Estimate]] = {name: [] for name in MANUAL}
        stars = {}
        for group, opponents in enumerate(OPPONENT_SETS):
            for name in MANUAL:
                row = data.fixed_row(preset, opponents, name)
                scores[name].append(Estimate(row["mean"], row["sem"], row["episodes"]))
            best = data.best_manual(preset, opponents)
            second = data.best_manual(preset, opponents, [each for each in MANUAL if each != best])
            stars[best, group] = data.fixed_lead(preset, opponents, best, second).stars
        _draw_bars(ax, OPPONENT_SETS, scores, stars)
        ax.set(ylabel="score", xlabel="opponents")
    return _with_legend(figure)


def evolved_figure(data: Data) -> Figure:
    roles = ("specialist", "each-trained", "mixed-trained", "overall manual")
    return leads_over_manual_figure(
        data.plan,
        lambda preset, opponents: {
            role: data.lead(preset, [opponents], role, "best manual") for role in roles
        },
        lambda preset, opponents: data.played(preset, [opponents], "best manual").mean(),
    )


def census_figure(data: Data) -> Figure:
    return leads_over_manual_figure(
        data.plan,
        lambda preset, opponents: {
            "best pure table": data.census_lead(preset, opponents),
            "specialist": data.lead(preset, [opponents], "specialist", "best manual"),
        },
        lambda preset, opponents: data.censuses[preset, opponents]["rival_mean"],
    )


def leads_over_manual_figure(
    plan: Plan,
    leads_in: Callable[[str, str], Mapping[str, Estimate]],
    manual_score_in: Callable[[str, str], float],
) -> Figure:
    """Both functions take a preset and the opponents. The first gives each player's lead."""
    figure, panels = _panels(plan)
    for preset, ax in panels.items():
        groups = [leads_in(preset, each) for each in COMPARED]
        leads = {role: [group[role] for group in groups] for role in groups[0]}
        labels = [f"{each}\n({manual_score_in(preset, each):.3f})" for each in COMPARED]
        _draw_bars(ax, labels, leads, _stars_of(leads))
        ax.set(ylabel="lead over the best manual (%)", xlabel="opponents (the best manual's score)")
    return _with_legend(figure)


def tree_search_figure(data: Data) -> Figure:
    figure, panels = _panels(data.plan)
    roles = ("specialist", "best manual", "rtts", "rtts-matched")
    for preset, ax in panels.items():
        scores = {
            role: list(map(Estimate.of, data.played(preset, COMPARED, role))) for role in roles
        }
        leads = {
            role: [data.lead(preset, [each], role, "specialist") for each in COMPARED]
            for role in roles[1:]
        }
        _draw_bars(ax, COMPARED, scores, _stars_of(leads))
        ax.set(ylabel="score", xlabel="opponents")
    return _with_legend(figure)


def slivers_figure(data: Data) -> Figure:
    return _leads_figure(data, OPPONENT_SETS, "rounded", "lead over its rounded self (%)", 10)


def encodings_figure(data: Data) -> Figure:
    label = "CPPN's lead over the table (%)"
    return _leads_figure(data, TABLE_ENVIRONMENTS, table_rival(data), label, 6)


def table_rival(data: Data) -> str:
    """Under the same optimiser, where the study has such runs."""
    return data.plan.table_encodings[-1]


def prior_visits_figure(data: Data) -> Figure:
    figure, axes = new_figure(1, len(data.plan.games), (10, 3.8), sharey=True)
    cases = [(opponents, end) for opponents in PRIOR_ENVIRONMENTS for end in ENDS]
    places = [0, 1, 2.4, 3.4]
    for preset, ax in zip(data.plan.games, axes[0], strict=True):
        visits = [data.prior_visits(preset, *case) for case in cases]
        own, others = np.array([each.mean(axis=0) for each in visits]).T
        errors = np.nan_to_num([Estimate.of(each.sum(axis=1)).sem for each in visits])
        ax.bar(places, own, color=palette.SERIES[4], label="its own")
        ax.bar(places, others, bottom=own, yerr=errors, color=palette.SERIES[0], label="others'")
        ax.set_xticks(places, [f"{end} end" for _, end in cases])
        groups = ax.secondary_xaxis("bottom")
        groups.set_xticks([0.5, 2.9], [f"\nagainst {each}" for each in PRIOR_ENVIRONMENTS])
        groups.tick_params(length=0, pad=12)
        ax.set(title=preset, ylabel="prior visits")
    return _with_legend(figure)


def occupancy_figure(data: Data) -> Figure:
    figure, axes = new_figure(1, len(data.plan.games), (10, 3.6), sharey=True)
    labels = [*S1_STATES, "new\nlow", "new\nhigh"]
    for preset, ax in zip(data.plan.games, axes[0], strict=True):
        shares = [Estimate.of(each) for each in 100 * mean_occupancy(data, preset).T]
        values = {(preset, group): f"{each.value:.3g}" for group, each in enumerate(shares)}
        _draw_bars(ax, labels, {preset: shares}, values)
        paper = ax.scatter(
            [-0.3, 3.7], PAPER_OCCUPANCY[preset], marker="D", color=palette.SERIES[4]
        )
        paper.set(zorder=3, clip_on=False)
        ax.set(title=f"{preset}, over all opponent sets", xlabel="state")
        ax.set(ylabel="share of steps (%)", ylim=(0, 108))
    figure.legend([ax.patches[0], paper], ["champions", "the paper"], **_LEGEND, ncols=2)
    return figure


def _leads_figure(
    data: Data, environments: Sequence[str], rival: str, label: str, width: float
) -> Figure:
    figure, axes = new_figure(1, 1, (width, 3.6))
    leads = {
        preset: [data.lead(preset, [each], "specialist", rival) for each in environments]
        for preset in data.plan.games
    }
    _draw_bars(axes[0, 0], environments, leads, _stars_of(leads))
    axes[0, 0].set(ylabel=label, xlabel="opponents")
    return _with_legend(figure)


def _panels(plan: Plan) -> tuple[Figure, dict[str, Axes]]:
    presets = list(plan.games)
    figure, axes = new_figure(len(presets), 1, (10, 0.5 + 3.1 * len(presets)), sharey=True)
    for preset, ax in zip(presets, axes.flat, strict=True):
        ax.set_title(_title(plan, preset), loc="left")
    return figure, dict(zip(presets, axes.flat, strict=True))


def _title(plan: Plan, preset: str) -> str:
    return f"{preset} (n = {plan.games[preset].n})"


def _stars_of(leads: Mapping[str, Sequence[Estimate]]) -> dict[tuple[str, int], str]:
    return {(name, at): each.stars for name in leads for at, each in enumerate(leads[name])}


def _draw_bars(
    ax: Axes,
    groups: Sequence[str],
    series: Mapping[str, Sequence[Estimate]],
    marks: Mapping[tuple[str, int], str],
) -> None:
    """Bars with standard errors. `marks` stand at the ends of bars, by series and group."""
    width = 0.8 / len(series)
    for index, (name, estimates) in enumerate(series.items()):
        bars = ax.bar(
            np.arange(len(groups)) + (index + 0.5) * width - 0.4,
            np.nan_to_num([each.value for each in estimates]),
            width,
            yerr=np.nan_to_num([each.sem for each in estimates]),
            color=_COLOURS.get(name, palette.SERIES[index]),
            error_kw={"linewidth": 0.9},
            label=name,
        )
        ax.bar_label(bars, [marks.get((name, at), "") for at in range(len(groups))], fontsize=8)
    ax.axhline(0, color=palette.INK, linewidth=0.8)
    ax.set_xticks(range(len(groups)), groups, fontsize=9)
    ax.margins(x=0.02, y=0.1)


def _with_legend(figure: Figure) -> Figure:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, **_LEGEND, ncols=len(labels), fontsize=9)
    return figure
