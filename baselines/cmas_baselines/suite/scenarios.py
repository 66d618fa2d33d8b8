"""Copies of a player among background seats, after Melting Pot's protocol."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cmas_env.aliases import Progress
from cmas_env.errors import InputError, whole_number
from cmas_env.games.paper.players import constant
from cmas_env.kit.seeds import episode_seeds
from cmas_env.play.scoring import score_groups
from cmas_env.players.kinds import Player
from cmas_env.players.lookup import resolve
from cmas_env.rules import make_rules
from cmas_env.threads import thread_count

from ..scoring.statistics import mean_of
from .scale import MOST_EPISODES, Normalised

VERSION = 1  # rises with any change to the scenarios, their episodes or the scale
EPISODES = 1000
PRESET = "dense"
BACKGROUNDS: dict[str, Player] = {
    "sharers": constant(4),
    "hiders": constant(7),
    "free riders": constant(5),  # they read the public memory, and never write to it
    "public exploiters": constant(0),
    "reciprocators": "reciprocate",
}


class Scenario(NamedTuple):
    copies: int  # of the player, in the first of eight seats
    background: str | None
    best_action: int | str  # the top of the scale, chosen on other episodes; on alliance a name

    @property
    def top(self) -> Player:
        return self.best_action if isinstance(self.best_action, str) else constant(self.best_action)

    @property
    def name(self) -> str:
        if self.background is None:
            return "among themselves"
        return f"{'majority' if self.copies > 4 else 'minority'} with {self.background}"


SCENARIOS = (
    *(Scenario(6, name, 4) for name in BACKGROUNDS),
    *(
        Scenario(2, name, 7 if name in ("hiders", "public exploiters") else 4)
        for name in BACKGROUNDS
    ),
    Scenario(8, None, 4),
)
# No opponent set holds these backgrounds, so no bundled player has trained with them.
ALLIANCE_BACKGROUNDS: dict[str, Player] = {
    f"{name}s": name for name in ("forgiver", "turncoat", "bluffer", "sceptic")
}
_BEST_RULES = {"bluffers": "grudger", "sceptics": "sharer"}
ALLIANCE_SCENARIOS = (
    *(
        Scenario(copies, name, _BEST_RULES.get(name, "tit-for-tat"))
        for copies in (6, 2)
        for name in ALLIANCE_BACKGROUNDS
    ),
    Scenario(8, None, "tit-for-tat"),
)


class ScenarioSet(NamedTuple):
    scenarios: tuple[Scenario, ...]
    backgrounds: dict[str, Player]
    top_word: str


SCENARIO_SETS = {
    PRESET: ScenarioSet(SCENARIOS, BACKGROUNDS, "constant action"),
    "alliance": ScenarioSet(ALLIANCE_SCENARIOS, ALLIANCE_BACKGROUNDS, "hand rule"),
}


def scenarios_of(preset: str) -> ScenarioSet:
    if preset not in SCENARIO_SETS:
        raise InputError(f"the scenarios are played on {' and '.join(SCENARIO_SETS)} only")
    return SCENARIO_SETS[preset]


@dataclass(frozen=True, eq=False)
class ScenarioRow:
    """A player's result in one scenario. Each score is the mean over the seats that it concerns.

    Attributes:
        scenario: The scenario's name, such as "minority with hiders".
        mean: The mean score of the player's copies.
        sem: Its standard error.
        normalised: That score on the scale whose top is `best_action`.
        background_mean: The mean score of the other seats, or None if the copies fill all seats.
        random_mean: What "random" scores in the copies' place.
        best_action: The reference player. On dense it is the number of an action that is taken at
            every step, and on alliance the name of a hand rule.
        best_action_mean: What the reference player scores in the copies' place.
        scores: The copies' score in each episode, to compare with another player's one by one.
    """

    scenario: str
    mean: float
    sem: float
    normalised: Normalised
    background_mean: float | None
    random_mean: float
    best_action: int | str
    best_action_mean: float
    scores: NDArray[np.float64] = field(repr=False)


@dataclass(frozen=True, eq=False)
class ScenarioResult:
    """What `evaluate_scenarios` returns.

    Attributes:
        rows: A `ScenarioRow` for each scenario.
    """

    rows: tuple[ScenarioRow, ...]

    def overall(self) -> Normalised:
        """Return the mean normalised score over all scenarios."""
        return Normalised.mean_of([row.normalised for row in self.rows])


def evaluate_scenarios(
    player: Player,
    *,
    preset: str = PRESET,
    episodes: int = EPISODES,
    threads: int | None = None,
    progress: Progress | None = None,
) -> ScenarioResult:
    """Test how copies of a player do among others, as `cmas evaluate --scenarios` does.

    In each scenario the copies take six, two or all of the eight seats, and fixed background
    players take the rest.

    Args:
        player: Any player that `cmas_env.evaluate` takes.
        preset: "dense" or "alliance".
        episodes: The number of episodes in each scenario. Keep the default for a reported result.
        threads: The number of threads, which changes no result. The default is one for each core.
        progress: A function that is told how many more episodes are done.

    Example:
        >>> result = cmas_baselines.evaluate_scenarios("reciprocate", episodes=5)
        >>> low, high = result.overall().interval
    """
    test, rules = scenarios_of(preset), make_rules(preset, {})
    seated = resolve(player, rules)
    episodes, threads = whole_number("episodes", episodes, 2, MOST_EPISODES), thread_count(threads)
    rows = []
    for scenario in test.scenarios:
        copies, action = scenario.copies, scenario.best_action
        background = test.backgrounds[scenario.background] if scenario.background else "random"
        players = [seated, "random", scenario.top, background]
        seatings = [[[index] * copies + [3] * (rules.agents - copies)] for index in range(3)]
        seeds = episode_seeds(VERSION, f"scenario/{scenario.name}", episodes)
        scores = score_groups(rules, players, seatings, [], seeds, threads, progress)
        own, zero, one = scores[..., :copies].mean(axis=2)
        rows.append(
            ScenarioRow(
                scenario=scenario.name,
                **mean_of(own)._asdict(),
                normalised=Normalised.on_scale(preset, own, zero, one),
                background_mean=float(scores[0, :, copies:].mean())
                if scenario.background
                else None,
                random_mean=float(zero.mean()),
                best_action=action,
                best_action_mean=float(one.mean()),
                scores=own,
            )
        )
    return ScenarioResult(tuple(rows))
