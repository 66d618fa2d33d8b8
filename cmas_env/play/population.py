"""Scoring a whole population in one call, for an optimiser of your own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from typing_extensions import Unpack

from ..aliases import FloatArray, IntArray, Progress
from ..errors import InputError, flag, shown, whole_number
from ..kit.keywords import RuleKeywords
from ..players.kinds import Opponents, Player
from ..players.results import is_comparable, opponents_in_words, warn_of_absent_players
from ..players.roster import make_roster, resolve_all, resolve_opponents
from ..threads import thread_count
from .evaluation import MOST_EPISODES, conditions_in_repr, figures_by_name, game_and_seeds
from .scoring import FIGURES, score_players


@dataclass(frozen=True, eq=False)
class PopulationEvaluation:
    """What `evaluate_population` returns. Each array but `seeds` has a row for each player.

    The attributes from `states` on are None unless you ask for `figures`. Up to `prior_others` they
    are those of `Evaluation`, with the players' axis in front.

    Attributes:
        scores: Each player's mean reward in each episode, with the shape (players, episodes).
        seeds: For each episode, the seed with which an environment's `reset` starts it.
        preset: The task that was played.
        changed_rules: The rules that differed from the preset's, by their keywords.
        opponents: The name of the opponent set, or the names of the opponents.
        comparable: False if any player's score may not be ranked with others on this task.
        states: The shares of steps in the four states, with the shape (players, episodes, 4).
        low_visits: The share of steps that visited a low point.
        evaluations: The mean number of points tried in a step.
        prior_self: The mean number of the player's own earlier visits near the visited point.
        prior_others: The same for the visits of the other agents.
        explored: One number for each player: the share of all its steps that explored, or on the
            open task jumped. It is NaN on alliance and classic.
        shared: One number for each player: the share of all its finds that it shared, or NaN if it
            found nothing. On alliance and classic every visit counts as a find.
    """

    scores: FloatArray
    seeds: IntArray = field(repr=False)
    preset: str
    changed_rules: Mapping[str, Any]
    opponents: str
    comparable: bool
    states: FloatArray | None = field(default=None, init=False)
    low_visits: FloatArray | None = field(default=None, init=False)
    evaluations: FloatArray | None = field(default=None, init=False)
    prior_self: FloatArray | None = field(default=None, init=False)
    prior_others: FloatArray | None = field(default=None, init=False)
    explored: FloatArray | None = field(default=None, init=False)
    shared: FloatArray | None = field(default=None, init=False)

    @property
    def means(self) -> FloatArray:
        """Each player's mean score over the episodes, which is the fitness for an optimiser."""
        return np.asarray(self.scores.mean(axis=1))

    def __repr__(self) -> str:
        players, episodes = self.scores.shape
        figures = f"best={self.means.max():.4f}, {players=}, {episodes=}"
        return f"PopulationEvaluation({', '.join([figures, *conditions_in_repr(self)])})"


def evaluate_population(
    players: Sequence[Player],
    preset: str = "sparse",
    opponents: Opponents = "mixed",
    episodes: int = 200,
    seed: int = 0,
    threads: int | None = None,
    *,
    figures: bool = False,
    progress: Progress | None = None,
    **rules: Unpack[RuleKeywords],
) -> PopulationEvaluation:
    """Score each of many players in seat 0, on the same episodes. It is faster than a loop.

    Each player's scores equal those that `evaluate` gives it. `preset`, `opponents`, `episodes`,
    `seed`, `threads`, `progress` and `rules` are those of `evaluate`. Give each generation a `seed`
    of its own, or an optimiser learns the episodes by heart.

    Args:
        players: A list of players, such as strategies or neat-python networks.
        figures: With True, the result also describes how each player behaved, as quality-diversity
            methods need. Strategies then take longer, since they can share no episodes.

    Example:
        >>> result = cmas_env.evaluate_population(["explore-public", "random"], "dense", episodes=7)
        >>> result.scores.shape, result.means.shape
        ((2, 7), (2,))
    """
    checked, seeds = game_and_seeds(preset, rules, episodes, seed)
    if not isinstance(players, list | tuple):
        raise InputError(f"players must be a list, not {shown(players)}")
    whole_number("the number of players", len(players), 1)
    whole_number("episodes × players", len(seeds) * len(players), 1, MOST_EPISODES)
    seated, others = resolve_all(players, checked), resolve_opponents(opponents, checked)
    warn_of_absent_players(checked, [*seated, *make_roster(others, checked).players])
    sums = np.empty((len(seated), len(seeds), FIGURES)) if flag("figures", figures) else None
    scores = score_players(checked, seated, others, seeds, thread_count(threads), progress, sums)
    company = opponents_in_words(opponents, checked, others)
    is_fair = all(is_comparable(player, checked) for player in seated)
    result = PopulationEvaluation(scores, seeds, preset, checked.changes(), company, is_fair)
    if sums is not None:
        explored, finds, shared = np.moveaxis(sums[..., -3:].mean(axis=1), -1, 0)
        with np.errstate(invalid="ignore"):
            shares = {"explored": explored if checked.game.has_memories else explored * np.nan}
            shares["shared"] = shared / finds
        vars(result).update(figures_by_name(sums, checked), **shares)
    return result
