"""The one scorer: players in the first seat, all on the same episodes."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from .game.players import Player, Policy, resolve
from .game.roster import Mixture, make_roster
from .game.rules import Rules

FIGURES = 8  # see `episodes.Played`


def score_players(
    rules: Rules,
    players: Sequence[Player],
    opponents: Player | Mixture,
    seeds: NDArray[np.int64],
    threads: int = 1,
    progress: Callable[[int], None] | None = None,
    figures: NDArray[np.float64] | None = None,
) -> NDArray[np.float64]:
    """(players, episodes): each player's score, in the same worlds and company.

    `figures`, of shape (players, episodes, FIGURES), is filled if it is given.
    """
    if isinstance(opponents, Mixture):
        field = opponents.seated(rules.agents, seeds, rules.agents - 1)
        lineups = np.arange(len(seeds))
    else:
        field = make_roster(opponents, rules.agents)
        lineups = seeds % len(field.lineups)
    resolved = [resolve(player) for player in players]

    from .episodes import play_episodes  # loads Numba, which `import cmas_env` must not

    scores = np.empty((len(players), len(seeds)))
    # One Python policy would move all the others off the fully compiled path.
    for is_policy in (False, True):
        group = [i for i, player in enumerate(resolved) if isinstance(player, Policy) == is_policy]
        if group:
            roster, leads = field.with_players([resolved[index] for index in group])
            played = play_episodes(
                rules,
                roster,
                np.repeat(leads, len(seeds)),
                np.tile(seeds, len(group)),
                lineups=np.tile(lineups, len(group)),
                figures=figures is not None,
                threads=threads,
                progress=progress,
            )
            scores[group] = played.scores.reshape(len(group), len(seeds))
            if figures is not None:
                figures[group] = played.figures.reshape(len(group), len(seeds), FIGURES)
    return scores
