"""The arena's pictures and its page."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cmas_env import Strategy, viz
from cmas_env.players.results import marked
from cmas_env.viz import palette

from ..reports.charts import new_figure, plain
from ..reports.pages import Picture, render
from ..runs.records import rules_record
from ..scoring.statistics import margin
from .settings import ArenaSettings
from .summary import COLUMNS, player_rows, sentences

Record = dict[str, Any]
_MOST_LABELLED = 20  # players whose payoffs still fit their cells as numbers


def arena_page(result: Record, settings: ArenaSettings, versions: tuple[str, ...]) -> str:
    episodes = settings.check_episodes
    responder = "the best short rule" if settings.rules.game.short_rules else "an evolved table"
    pictures = [
        Picture.of(
            _payoff_figure(result),
            "payoffs",
            "Each player against a field of each other one",
            "Numbers are scores. Colour is the gain from switching to the row's player, for a seat "
            "in a field of the column's.",
        ),
        Picture.of(
            _equilibrium_figure(result, episodes),
            "equilibrium",
            "The equilibrium",
            "Every seat draws its player from these shares. Gains are from fresh episodes, with "
            "95% intervals.",
        ),
        Picture.of(
            _exploitability_figure(result, episodes),
            "exploitability",
            "Exploitability",
            f"The gain of {responder} against a field of each player, with 95% intervals.",
        ),
    ]
    if not settings.rules.game.short_rules:
        title, caption = (
            "The best response to the equilibrium",
            "Each circle is a row of its tables.",
        )
        pictures.append(Picture.of(_response_figure(result), "response", title, caption))
    if settings.grow:
        caption = "Each round adds the last best response to the players. Bars are 95% intervals."
        pictures.append(
            Picture.of(_rounds_figure(result, episodes), "rounds", "Round by round", caption)
        )
    return render(
        "arena.html",
        sentences=sentences(result),
        responder=responder,
        columns=COLUMNS,
        rows=player_rows(result),
        pictures=pictures,
        versions=versions,
        settings=settings.sizes(),
        rules={"all games": rules_record(settings.rules)},
    )


def _payoff_figure(result: Record) -> Figure:
    names = [marked(plain(name), result["comparable"][name]) for name in result["players"]]
    scores = np.array(
        [[cell["mean"] for cell in row.values()] for row in result["payoffs"].values()]
    )
    gains = scores - scores.diagonal()
    reach = float(np.quantile(np.abs(gains), 0.7)) or 1e-3  # a hopeless player would wash it out
    side = min(3.2 + 0.5 * len(names), 16)
    figure = Figure((side + 1.5, side), layout="constrained")
    ax = figure.subplots()
    image = ax.imshow(gains, cmap="RdBu", vmin=-reach, vmax=reach, aspect="auto")
    figure.colorbar(image, ax=ax, label="gain from switching", extend="both", shrink=0.7)
    ax.set_xticks(range(len(names)), names, rotation=40, ha="right")
    ax.set_yticks(range(len(names)), names)
    ax.set(xlabel="in all other seats", ylabel="in the first seat")
    for (row, column), score in np.ndenumerate(scores if len(names) <= _MOST_LABELLED else []):
        ink = "white" if abs(gains[row, column]) > 0.6 * reach else palette.INK
        ax.text(column, row, f"{score:.3f}", ha="center", va="center", color=ink, fontsize=8)
    return figure


def _equilibrium_figure(result: Record, episodes: int) -> Figure:
    equilibrium = result["equilibrium"]
    figure, axes = new_figure(1, 2, (10, 1.2 + 0.3 * len(result["players"])), sharey=True)
    shares = {name: {"mean": share, "sem": None} for name, share in equilibrium["shares"].items()}
    _draw_rows(axes[0, 0], shares, "share of the seats", "{:.0%}", episodes)
    _draw_rows(axes[0, 1], equilibrium["gains"], "gain against the mixture", "{:+.4f}", episodes)
    return figure


def _exploitability_figure(result: Record, episodes: int) -> Figure:
    figure, axes = new_figure(1, 1, (7.5, 1.2 + 0.3 * len(result["exploitability"])))
    _draw_rows(
        axes[0, 0], result["exploitability"], "gain of the best response", "{:+.4f}", episodes
    )
    return figure


def _response_figure(result: Record) -> Figure:
    figure = Figure((7.5, 2.4), layout="constrained")
    response = Strategy(**result["equilibrium"]["response"])
    viz.draw_strategy(response, figure.subplots(), occupancy=False, legend=True)
    return figure


def _rounds_figure(result: Record, episodes: int) -> Figure:
    figure, axes = new_figure(1, 2, (10, 3.3))
    labels = {"exploitability": "gain of the best response", "payoff": "what everyone earns"}
    for ax, (key, label) in zip(axes[0], labels.items(), strict=True):
        means, errors = np.array(
            [[each[key]["mean"], each[key]["sem"]] for each in result["rounds"]]
        ).T
        ax.errorbar(
            range(len(means)),
            means,
            _margins(errors, episodes),
            marker="o",
            color=palette.SERIES[0],
        )
        ax.set(xlabel="responses added", ylabel=label)
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes[0, 0].axhline(0, color=palette.INK, linewidth=0.8)
    return figure


def _margins(errors: Any, episodes: int) -> list[float]:
    return [margin(sem, episodes) for sem in errors]


def _draw_rows(ax: Any, estimates: dict[str, Record], label: str, form: str, episodes: int) -> None:
    means = [each["mean"] for each in estimates.values()]
    errors = _margins([each["sem"] or 0 for each in estimates.values()], episodes)
    bars = ax.barh(range(len(means)), means, xerr=errors, color=palette.SERIES[0])
    ax.bar_label(bars, [form.format(mean) for mean in means], padding=3, fontsize=8)
    ax.set_yticks(range(len(means)), [plain(name) for name in estimates])
    ax.axvline(0, color=palette.INK, linewidth=0.8)
    ax.set(xlabel=label, ylim=(len(means) - 0.5, -0.5))
    ax.use_sticky_edges = False
    ax.margins(x=0.17)
