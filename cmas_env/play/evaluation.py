"""Scoring one player, or a group."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from ..aliases import FloatArray, IntArray, Progress
from ..errors import InputError, shown, whole_number
from ..kit.keywords import RuleKeywords
from ..kit.seeds import episode_seeds
from ..players.kinds import Opponents, Player
from ..players.lookup import resolve
from ..players.results import is_comparable, opponents_in_words, warn_of_absent_players
from ..players.roster import make_roster, resolve_all, resolve_opponents
from ..rules import Rules, make_rules
from ..threads import thread_count
from .scoring import FIGURES, score_groups, score_players

MOST_EPISODES = 100_000_000


@dataclass(frozen=True, eq=False)
class Evaluation:
    """What `evaluate` returns: how the player in seat 0 did. Each array has a row an episode.

    Attributes:
        scores: The player's mean reward.
        seeds: The seed with which an environment's `reset` starts the same episode.
        states: The shares of steps in which the best public and private points were low-low,
            low-high, high-low and high-high. Its shape is (episodes, 4). It is NaN on alliance and
            classic, which have no memories.
        low_visits: The share of steps in which the visited point's fitness was below `threshold`.
        evaluations: The mean number of points that the player tried in a step.
        prior_self: The mean number of its own earlier visits near the point that it visited.
        prior_others: The same for the visits of the other agents.
        preset: The task that was played.
        changed_rules: The rules that differed from the preset's, by their keywords.
        opponents: The name of the opponent set, or the names of the opponents.
        comparable: False if the score may not be ranked with others on this task, as when one of
            the paper's players brings its free evaluations to the open task.
    """

    scores: FloatArray
    seeds: IntArray = field(repr=False)
    states: FloatArray
    low_visits: FloatArray
    evaluations: FloatArray
    prior_self: FloatArray
    prior_others: FloatArray
    preset: str | None = None
    changed_rules: Mapping[str, Any] | None = None
    opponents: str | None = None
    comparable: bool = True

    @property
    def mean(self) -> float:
        """The mean score over all episodes."""
        return float(self.scores.mean())

    @property
    def sem(self) -> float:
        """The standard error of the mean score. It is NaN for a single episode."""
        return standard_error(self.scores)

    def __repr__(self) -> str:
        return _described(self, f"episodes={len(self.scores)}")


@dataclass(frozen=True, eq=False)
class GroupEvaluation:
    """What `evaluate_group` returns: how each player of a group did.

    Attributes:
        scores: Each player's mean reward, in an array of shape (episodes, players).
        seeds: For each episode, the seed with which an environment's `reset` starts it.
        preset: The task that was played.
        changed_rules: The rules that differed from the preset's, by their keywords.
        opponents: Who took the remaining seats, or "nobody".
        comparable: False if any of the players' scores may not be ranked with others on this task.
    """

    scores: FloatArray
    seeds: IntArray
    preset: str | None = None
    changed_rules: Mapping[str, Any] | None = None
    opponents: str | None = None
    comparable: bool = True

    @property
    def mean(self) -> float:
        """The mean score over all players and episodes."""
        return float(self.scores.mean())

    @property
    def sem(self) -> float:
        """The standard error of `mean`. An episode counts once, as its scores go together."""
        return standard_error(self.scores.mean(axis=1))

    def __repr__(self) -> str:
        episodes, players = self.scores.shape
        return _described(self, f"{players=}, {episodes=}")


def conditions_in_repr(result: Any) -> list[str]:
    about = [f"preset={result.preset!r}"]
    about += [f"{name}={value!r}" for name, value in (result.changed_rules or {}).items()]
    about += [f"opponents={result.opponents!r}", *["comparable=False"] * (not result.comparable)]
    return about if result.preset else []


def _described(result: Evaluation | GroupEvaluation, sizes: str) -> str:
    parts = [f"mean={result.mean:.4f}, sem={result.sem:.4f}", sizes, *conditions_in_repr(result)]
    return f"{type(result).__name__}({', '.join(parts)})"


def figures_by_name(figures: FloatArray, rules: Rules) -> dict[str, Any]:
    """The fields of `Evaluation`, from what the scorer wrote along the last axis."""
    low_visits, evaluations, prior_self, prior_all = np.moveaxis(figures[..., 4:8], -1, 0)
    return {
        "states": figures[..., :4] * (1 if rules.game.has_memories else np.nan),
        "low_visits": low_visits,
        "evaluations": evaluations,
        "prior_self": prior_self,
        "prior_others": prior_all - prior_self,
    }


def standard_error(values: NDArray[Any]) -> float:
    return float(values.std(ddof=1)) / math.sqrt(len(values)) if len(values) > 1 else math.nan


def evaluate(
    player: Player,
    preset: str = "sparse",
    opponents: Opponents = "mixed",
    episodes: int = 200,
    seed: int = 0,
    threads: int | None = None,
    *,
    progress: Progress | None = None,
    **rules: Unpack[RuleKeywords],
) -> Evaluation:
    """Score a player, which takes seat 0 among opponents. Its score is its mean reward.

    Args:
        player: A name such as "ppo", a file, a strategy, a function from a batch of observations to
            actions, or an object with `predict`, such as a Stable-Baselines3 model.
        preset: The task: "sparse", "dense", "open", "alliance" or "classic".
        opponents: Who takes the other seats. It is an opponent set such as "mixed", one player for
            all of them, or a list with a player for each.
        episodes: The number of episodes to play.
        seed: It fixes the episodes, so two players with the same seed can be compared one by one.
        threads: The number of threads, which changes no result. The default is one for each core.
        progress: A function that is told how many more episodes are done.
        **rules: Changes to the preset's rules, such as `k=5`. See `cmas_env.RuleKeywords`.

    Example:
        >>> hider = cmas_env.evaluate("explore-private", "dense", episodes=20)
        >>> sharer = cmas_env.evaluate("explore-public", "dense", episodes=20)
        >>> lead = (hider.scores - sharer.scores).mean()
    """
    checked, seeds = game_and_seeds(preset, rules, episodes, seed)
    seated = resolve(player, checked)
    others = resolve_opponents(opponents, checked)
    warn_of_absent_players(checked, [seated, *make_roster(others, checked).players])
    result = evaluated(checked, seated, others, seeds, thread_count(threads), progress)
    return replace(result, opponents=opponents_in_words(opponents, checked, others))


def evaluated(
    rules: Rules,
    player: Player,
    opponents: Opponents,
    seeds: IntArray,
    threads: int,
    progress: Progress | None,
) -> Evaluation:
    """`evaluate` under checked rules, for a caller that names the opponents itself."""
    seated, figures = resolve(player, rules), np.empty((1, len(seeds), FIGURES))
    (scores,) = score_players(rules, [seated], opponents, seeds, threads, progress, figures)
    return Evaluation(
        scores=scores,
        seeds=seeds,
        **figures_by_name(figures[0], rules),
        preset=rules.preset,
        changed_rules=rules.changes(),
        comparable=is_comparable(seated, rules),
    )


def evaluate_group(
    players: Sequence[Player],
    preset: str = "sparse",
    opponents: Opponents = "mixed",
    episodes: int = 200,
    seed: int = 0,
    threads: int | None = None,
    *,
    progress: Progress | None = None,
    **rules: Unpack[RuleKeywords],
) -> GroupEvaluation:
    """Score several players who take the first seats of the same game.

    `preset`, `episodes`, `seed`, `threads`, `progress` and `rules` are those of `evaluate`.

    Args:
        players: A list with a player for each of those seats.
        opponents: An opponent set, one player or a list of players, for the remaining seats.

    Example:
        >>> cmas_env.evaluate_group(["tit-for-tat"] * 3, "alliance", episodes=5).scores.shape
        (5, 3)
    """
    checked, seeds = game_and_seeds(preset, rules, episodes, seed)
    if not isinstance(players, list | tuple):
        raise InputError(f"players must be a list with a player a seat, not {shown(players)}")
    seats = whole_number("the number of players", len(players), 1, checked.agents)
    whole_number("episodes × players", episodes * seats, 1, MOST_EPISODES)
    seated, others = resolve_all(players, checked), resolve_opponents(opponents, checked)
    warn_of_absent_players(checked, [*seated, *make_roster(others, checked, first=seats).players])
    (scores,) = score_groups(
        checked, seated, [[range(seats)]], others, seeds, thread_count(threads), progress
    )
    company = opponents_in_words(opponents if seats < checked.agents else [], checked, others)
    is_fair = all(is_comparable(player, checked) for player in seated)
    return GroupEvaluation(scores, seeds, checked.preset, checked.changes(), company, is_fair)


def game_and_seeds(
    preset: str, rules: RuleKeywords, episodes: int, seed: int
) -> tuple[Rules, IntArray]:
    checked = make_rules(preset, rules, ("opponents", "episodes", "seed", "threads"))
    count = whole_number("episodes", episodes, 1, MOST_EPISODES)
    return checked, episode_seeds(seed, "evaluate", count)
