"""The picture of what a continuous strategy does, measured in play."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from numpy.typing import NDArray

from cmas_env import Column
from cmas_env.drawing.colours import SEARCH_NAMES
from cmas_env.kit.seeds import episode_seeds
from cmas_env.players.kinds import Opponents, Player
from cmas_env.players.roster import make_roster
from cmas_env.rules import Rules
from cmas_env.viz import palette

from ..reports.charts import new_figure

_TURNS = 400_000  # of all seats, which sets the number of episodes
_MOST_EPISODES, _BINS = 500, 24


def choices_figure(player: Player, rules: Rules, opponents: Opponents) -> Figure:
    seen, actions = _played(player, rules, opponents)
    figure, ((by_time, by_bests, by_age),) = new_figure(1, 3, (12, 4.2))
    searches, shares = np.eye(len(SEARCH_NAMES))[actions // 2], actions % 2 == 0
    steps = np.arange(1, rules.steps + 1)
    by_time.stackplot(steps, 100 * searches.mean(axis=1).T, colors=palette.SEARCH)
    (line,) = by_time.plot(steps, 100 * shares.mean(axis=1), color=palette.INK, linewidth=1.5)
    by_time.set(title="Over an episode", xlabel="step", ylabel="share of choices (%)")
    by_time.margins(0)
    public, private = seen[..., Column.PUBLIC_BEST], seen[..., Column.PRIVATE_BEST]
    _draw_mixture(by_bests, public, private, searches)
    by_bests.axline((private.mean(),) * 2, slope=1, color=palette.INK, linewidth=0.8)
    by_bests.set(title="By what it remembers", xlabel="public best", ylabel="private best")
    ages = np.rint(seen[..., Column.PUBLIC_AGE] / (1 - seen[..., Column.PUBLIC_AGE] + 1e-9))
    _draw_mixture(by_age, public - private, np.minimum(ages, 4), searches, rows=5)
    by_age.set_yticks(range(5), ["0", "1", "2", "3", "4+"])
    by_age.set(
        title="By the public memory's lead and age",
        xlabel="public best less private best",
        ylabel="steps since the public best was read",
    )
    handles = [*(Patch(color=colour) for colour in palette.SEARCH), line]
    labels = [*SEARCH_NAMES, "would share its find"]
    figure.legend(handles, labels, loc="outside lower center", ncols=len(labels), frameon=False)
    return figure


def _played(
    player: Player, rules: Rules, opponents: Opponents
) -> tuple[NDArray[np.float32], NDArray[np.int16]]:
    """(steps, episodes): seat 0's observations, and the actions that it answered with."""
    from cmas_env.play.worlds import Worlds  # loads Numba

    episodes = max(1, min(_TURNS // (rules.agents * rules.steps), _MOST_EPISODES))
    roster, (lead,) = make_roster(opponents, rules).with_players([player])
    worlds = Worlds(roster, episodes)
    worlds.begin(episode_seeds(0, "picture", episodes), lead)
    seen, actions = [], []
    for _ in range(rules.steps):
        seen.append(worlds.observations[:, 0].copy())
        worlds.step()
        actions.append(worlds.field("seats")["action"][:, 0].copy())
    return np.array(seen), np.array(actions)


def _draw_mixture(
    ax: Axes,
    x: NDArray[np.floating],
    y: NDArray[np.floating],
    searches: NDArray[np.float64],
    rows: int | None = None,
) -> None:
    """Each cell has the colour of its commonest search, paler if that is not the only one."""
    ranges = [np.quantile(x, [0.005, 0.995]), np.quantile(y, [0.005, 0.995])]
    ranges[1] = np.array([-0.5, rows - 0.5]) if rows else ranges[1]
    cells = [
        np.histogram2d(x.ravel(), y.ravel(), (_BINS, rows or _BINS), ranges, weights=each.ravel())
        for each in np.moveaxis(searches, -1, 0)
    ]
    counts, (_, columns, lines) = np.array([each[0].T for each in cells]), cells[0]
    colours = np.array([to_rgb(colour) for colour in palette.SEARCH])[counts.argmax(axis=0)]
    purity = counts.max(axis=0) / np.maximum(counts.sum(axis=0), 1)
    extent = (columns[0], columns[-1], lines[0], lines[-1])
    ax.imshow(np.dstack([colours, purity]), origin="lower", extent=extent, aspect="auto")
    ax.grid(False)
