"""Open moves: a seat names the point that it visits, one move from a point that it knows."""

from collections.abc import Iterator
from typing import Any, ClassVar, NamedTuple

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ..action_formats import ActionFormat, Choice, Shape
from ..actions import OBSERVATION_SIZE, OpenAction, OpenActions, Source
from ..columns import Column
from ..open_rules import EVERY_OPEN_RULE, OPEN_KINDS, OPEN_RULES, RANDOM_MOVES, OpenRule
from .description import PROBED_STEPS, CorePlayer, GameSize, Moves
from .paper import PaperMoves, made_up_observations


class OpenMoves(Moves):
    name, preset, tasks, label = "open", "open", "open", "open task"

    built_in: ClassVar[dict[str, CorePlayer]] = {**PaperMoves.built_in, "random": RANDOM_MOVES}
    core_players = PaperMoves.core_players  # each plays its own way in both games
    kinds = deal = tuple(OPEN_KINDS)
    opponent_sets = (*OPEN_KINDS, "each", "mixed")
    hand_rules = tuple(OPEN_RULES)
    arena_players = (*OPEN_RULES, "random")
    short_rules = EVERY_OPEN_RULE  # a table would win by its free evaluations

    idle_keywords = PaperMoves.idle_keywords
    tools = frozenset({"memories", "training", "notes"})
    turn_headings, true_values = PaperMoves.turn_headings, PaperMoves.true_values

    def observation_shape(self, size: GameSize) -> Shape:
        return (OBSERVATION_SIZE + len(Source) * size.n,)

    def _action_format(self, size: GameSize, option: str | None) -> ActionFormat | None:
        return None if option else Choice(OpenActions(size.n).count)

    def recognises(self, observations: Shape, actions: spaces.Space[Any]) -> bool:
        return any(
            observations == (OBSERVATION_SIZE + len(Source) * n,)
            and actions == spaces.Discrete(OpenActions(n).count)
            for n in range(1, 65)
        )

    def caveat(self, player: object) -> str | None:
        edge = self.unfair_edge(player)
        return edge and f"{edge}, so its score cannot be compared with others on the open task"

    def unfair_edge(self, player: object) -> str | None:
        if isinstance(player, self.core_players) and not isinstance(player, OpenRule):
            return "searches in the paper's way, with several free evaluations a step"
        return None

    def probes(self, size: GameSize, random: np.random.RandomState) -> Iterator[NDArray[Any]]:
        for step in range(PROBED_STEPS):
            values = made_up_observations(random, 16, *self.observation_shape(size))
            values[:, Column.TIME] = min(step / size.steps, 1)
            values[:, OBSERVATION_SIZE:] = values[:, OBSERVATION_SIZE:] > 0.9
            yield values


class OpenTurn(NamedTuple):
    action: OpenAction

    def words(self) -> tuple[str, str]:
        source, move, store = self.action
        words = move if isinstance(move, str) else f"flip {move}"
        return f"{source.name.lower()}, {words}", ("shared", "kept")[store]
