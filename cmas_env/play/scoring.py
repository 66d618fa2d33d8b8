"""The one scorer: players in the first seats, all on the same episodes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..aliases import Progress
from ..players.kinds import Opponents, Player
from ..players.policies import Policy
from ..players.roster import Mixture, make_roster, resolve_all
from ..rules import Rules

FIGURES = 11  # see `episodes.Played`


def score_players(
    rules: Rules,
    players: Sequence[Player],
    opponents: Opponents | Mixture,
    seeds: NDArray[np.int64],
    threads: int = 1,
    progress: Progress | None = None,
    figures: NDArray[np.float64] | None = None,
) -> NDArray[np.float64]:
    """(players, episodes): each one's score in seat 0."""
    alone = np.arange(len(players))[:, None, None]
    return score_groups(rules, players, alone, opponents, seeds, threads, progress, figures)[..., 0]


def score_groups(
    rules: Rules,
    players: Sequence[Player],
    seatings: ArrayLike,
    opponents: Opponents | Mixture,
    seeds: NDArray[np.int64],
    threads: int = 1,
    progress: Progress | None = None,
    figures: NDArray[np.float64] | None = None,
) -> NDArray[np.float64]:
    """(groups, episodes, first seats): the scores of groups in the same worlds and company.

    `seatings` broadcasts to that shape, and holds indices into `players`. `figures`, of shape
    (groups, episodes, FIGURES), is filled for seat 0 if it is given.
    """
    seated = np.asarray(seatings)
    shape = groups, episodes, seats = len(seated), len(seeds), seated.shape[2]
    if isinstance(opponents, Mixture):
        field, lineups = opponents.seated(rules, seeds, rules.agents - seats), np.arange(episodes)
    else:
        field = make_roster(opponents, rules, first=seats)
        lineups = seeds % len(field.lineups)
    resolved = resolve_all(players, rules)

    from .episodes import can_share, play_episodes, play_together
    from .layout import engine_of

    scores, shares = np.empty(shape), engine_of(rules.game).shares_episodes
    # One Python policy would move all the others off the fully compiled path.
    is_policy = np.array([isinstance(player, Policy) for player in resolved])
    has_policy = is_policy[seated].reshape(groups, -1).any(axis=1)
    is_shared = np.array([shares(player) for player in resolved])[seated[:, 0, 0]]
    if figures is None and seated.shape[1] == 1 and can_share(field, int(is_shared.sum())):
        tables: Any = [resolved[index] for index in seated[is_shared, 0, 0]]
        scores[is_shared, :, 0] = play_together(field, tables, seeds, lineups, threads, progress).T
    else:
        is_shared[:] = False
    for part in map(np.flatnonzero, (~has_policy & ~is_shared, has_policy)):
        if len(part):
            present = np.unique(seated[part])
            roster, indices = field.with_players([resolved[index] for index in present])
            leads = indices[np.searchsorted(present, seated[part])]
            played = play_episodes(
                roster,
                np.broadcast_to(leads, (len(part), episodes, seats)).reshape(-1, seats),
                np.tile(seeds, len(part)),
                lineups=np.tile(lineups, len(part)),
                figures=figures is not None,
                threads=threads,
                progress=progress,
            )
            scores[part] = played.scores.reshape(-1, episodes, seats)
            if figures is not None:
                figures[part] = played.figures.reshape(-1, episodes, FIGURES)
    return scores
