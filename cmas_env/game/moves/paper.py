"""The paper's moves: a seat picks a way to search, and the simulator searches."""

from collections.abc import Iterator
from typing import Any, ClassVar, NamedTuple

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ...drawing.colours import SEARCH_NAMES, STORE_NAMES
from ..action_formats import ActionFormat, Choice, Shape
from ..actions import ALL_ACTIONS, OBSERVATION_SIZE, PLAIN_ACTIONS
from ..columns import Column
from ..continuous import ContinuousStrategy
from ..open_rules import OPEN_RULES, OpenRule
from ..paper_players import MANUAL, OPPONENT_SETS, PAPER_PLAYERS, RANDOM_TABLE, Routine
from ..strategy import Strategy
from .description import PROBED_STEPS, CorePlayer, GameSize, Moves

_FLAGS = [Column.PUBLIC_IS_HIGH, Column.PRIVATE_IS_HIGH, Column.FOUND]


class PaperMoves(Moves):
    name, preset, tasks, label = "paper", "sparse", "sparse and dense", ""

    built_in: ClassVar[dict[str, CorePlayer]] = {
        **MANUAL,
        "random": RANDOM_TABLE,
        **{routine.value: routine for routine in Routine},
        **OPEN_RULES,
    }
    core_players = (Strategy, ContinuousStrategy, OpenRule, Routine)
    kinds = deal = (*MANUAL, "rtts")
    opponent_sets = OPPONENT_SETS
    hand_rules, hand_rule_word = tuple(MANUAL), "manual strategy"
    arena_players = (*PAPER_PLAYERS, "neat", "ppo")

    idle_keywords = ("swaps",)
    tools = frozenset({"memories", "training", "study", "pies"})
    turn_headings = ("search", "new point")
    true_values = 3

    def observation_shape(self, size: GameSize) -> Shape:
        return (OBSERVATION_SIZE,)

    def _action_format(self, size: GameSize, option: str | None) -> ActionFormat | None:
        return {None: Choice(PLAIN_ACTIONS), "conditional_store": Choice(ALL_ACTIONS)}.get(option)

    def recognises(self, observations: Shape, actions: spaces.Space[Any]) -> bool:
        counts = map(spaces.Discrete, (PLAIN_ACTIONS, ALL_ACTIONS))
        return observations == (OBSERVATION_SIZE,) and actions in list(counts)

    def policy_format(self, size: GameSize, space: Any = None) -> ActionFormat | None:
        fits = space is None or (isinstance(space, spaces.Discrete) and space.n <= ALL_ACTIONS)
        return Choice(ALL_ACTIONS) if fits else None

    def caveat(self, player: object) -> str | None:
        is_open_rule = isinstance(player, OpenRule)
        return (
            "is a rule of the open task, which --preset open would play" if is_open_rule else None
        )

    def probes(self, size: GameSize, random: np.random.RandomState) -> Iterator[NDArray[Any]]:
        return (made_up_observations(random, 2000, OBSERVATION_SIZE) for _ in range(PROBED_STEPS))


def made_up_observations(random: np.random.RandomState, rows: int, size: int) -> NDArray[Any]:
    values = random.random_sample((rows, size)).astype(np.float32)
    values[::2] = values[::2].round(1)
    values[:, _FLAGS] = values[:, _FLAGS].round()
    return values


class SearchTurn(NamedTuple):
    search: int
    store: int | None  # None if it found nothing

    def words(self) -> tuple[str, str]:
        outcome = "no find" if self.store is None else STORE_NAMES[self.store]
        return SEARCH_NAMES[self.search], outcome


class TreeTurn(NamedTuple):
    has_moved: bool

    def words(self) -> tuple[str, str]:
        return "tree search", "moved" if self.has_moved else "waited"
