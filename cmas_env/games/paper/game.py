"""The paper's game: a seat picks a way to search, and the simulator searches."""

import math
from collections.abc import Collection, Iterable, Iterator
from typing import Any, ClassVar

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ...errors import InputError
from ...kit.game import PROBED_STEPS, BuiltIn, Game
from ...kit.keywords import RuleValues
from ...kit.spaces import ActionFormat, Choice, Shape
from ..open.players import OPEN_RULES, OpenRule
from .players import (
    CONTINUOUS_FILE,
    MANUAL,
    OPPONENT_SETS,
    PAPER_PLAYERS,
    RANDOM_TABLE,
    ContinuousStrategy,
    Routine,
)
from .spaces import ALL_ACTIONS, OBSERVATION_SIZE, PLAIN_ACTIONS, Column
from .strategy import STRATEGY_FILE, Strategy

_PLAIN = Choice(
    PLAIN_ACTIONS, "; actions 8 to 15, and tables whose S2 rows differ, need conditional_store=True"
)
_FLAGS = [Column.PUBLIC_IS_HIGH, Column.PRIVATE_IS_HIGH, Column.FOUND]


class MemoryGame(Game):
    """What the paper's game and the open task share. Each player plays its own way in both."""

    keywords = (
        "network",
        "explore_range",
        "explore_attempts",
        "memory_size",
        "rechecks",
        "memory_starts",
        "waiting_visits",
    )
    player_types = (Strategy, ContinuousStrategy, OpenRule, Routine)
    has_memories = tries_points = True
    turn_headings, true_values = ("search", "new point"), 3

    def check(self, rules: RuleValues) -> None:
        if (rules.memory_starts or 0) > 1 << rules.n:
            raise InputError(
                f"memory_starts is {rules.memory_starts}, but {rules.n} bits make only "
                f"{1 << rules.n} points"
            )
        fewest, most = jump_flips(rules)
        if fewest > most:
            raise InputError(
                f"explore_range {rules.explore_range} holds no whole number of the {rules.n} bits"
            )

    def idle_changes(self, rules: RuleValues, changed: Collection[str]) -> Iterable[str]:
        if rules.is_still and rules.shock_every is None and "rechecks" in changed:
            yield "rechecks has no effect on a landscape that does not change."

    def idle_among(self, rules: RuleValues, players: Collection[object]) -> Iterable[str]:
        if not rules.waiting_visits and Routine.MATCHED_TREE_SEARCH not in players:
            yield "waiting_visits has no effect, since rtts-matched does not play."


class PaperGame(MemoryGame):
    name, moves = "paper", "paper"
    presets: ClassVar = {"sparse": {"n": 20}, "dense": {"n": 10}}
    summary = "the agent picks a way to search, and shares or hides the point that it finds"
    built_in: ClassVar[dict[str, BuiltIn]] = {
        **MANUAL,
        "random": RANDOM_TABLE,
        **{routine.value: routine for routine in Routine},
        **OPEN_RULES,
    }
    player_files = (STRATEGY_FILE, CONTINUOUS_FILE)
    kinds = (*MANUAL, "rtts")
    opponent_sets = OPPONENT_SETS
    hand_rules, hand_rule_word = tuple(MANUAL), "manual strategy"
    arena_players = (*PAPER_PLAYERS, "neat", "ppo")

    def observation_shape(self, rules: RuleValues) -> Shape:
        return (OBSERVATION_SIZE,)

    def action_formats(self, rules: RuleValues, option: str | None) -> ActionFormat | None:
        return {None: _PLAIN, "conditional_store": Choice(ALL_ACTIONS)}.get(option)

    def recognises(self, observations: Shape, actions: spaces.Space[Any]) -> bool:
        counts = map(spaces.Discrete, (PLAIN_ACTIONS, ALL_ACTIONS))
        return observations == (OBSERVATION_SIZE,) and actions in list(counts)

    def policy_format(self, rules: RuleValues, space: Any = None) -> ActionFormat | None:
        fits = space is None or (isinstance(space, spaces.Discrete) and space.n <= ALL_ACTIONS)
        return Choice(ALL_ACTIONS) if fits else None

    def caveat(self, player: object) -> str | None:
        is_open_rule = isinstance(player, OpenRule)
        return (
            "is a rule of the open task, which --preset open would play" if is_open_rule else None
        )

    def probes(self, rules: RuleValues, random: np.random.RandomState) -> Iterator[NDArray[Any]]:
        return (made_up_observations(random, 2000, OBSERVATION_SIZE) for _ in range(PROBED_STEPS))


def made_up_observations(random: np.random.RandomState, rows: int, size: int) -> NDArray[Any]:
    values = random.random_sample((rows, size)).astype(np.float32)
    values[::2] = values[::2].round(1)
    values[:, _FLAGS] = values[:, _FLAGS].round()
    return values


def jump_flips(rules: RuleValues) -> tuple[int, int]:
    """The fewest and the most bits that a jump flips."""
    low, high = (round(share * rules.n, 9) for share in rules.explore_range)  # 0.28 · 25 is 7
    return math.ceil(low), math.floor(high)


def tree_evaluations(rules: RuleValues) -> int:
    """The points that one tree search tries: its own, and those one and two flips away."""
    return 1 + rules.n * (rules.n + 1) // 2


def tree_period(rules: RuleValues) -> int:
    """The steps between the moves of `rtts-matched`, which then evaluates about 8 a step."""
    return max(1, round(tree_evaluations(rules) / 8))
