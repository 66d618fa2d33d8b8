"""The open task: a seat names the point that it visits, one move from a point that it knows."""

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ...kit.game import PROBED_STEPS, BuiltIn
from ...kit.keywords import RuleValues
from ...kit.spaces import ActionFormat, Choice, Shape
from ..paper.game import MemoryGame, PaperGame, made_up_observations
from ..paper.spaces import OBSERVATION_SIZE, Column
from .players import EVERY_OPEN_RULE, OPEN_KINDS, OPEN_RULES, RANDOM_MOVES, OpenRule
from .spaces import OpenActions, Source


class OpenGame(MemoryGame):
    name, moves, engine_folder = "open", "open", "paper"
    presets: ClassVar = {"open": {"n": 20}}
    summary = "the agent picks the point to visit, and shares or hides it"
    built_in: ClassVar[dict[str, BuiltIn]] = {**PaperGame.built_in, "random": RANDOM_MOVES}
    kinds = tuple(OPEN_KINDS)
    hand_rules = tuple(OPEN_RULES)
    arena_players = (*OPEN_RULES, "random")
    short_rules = EVERY_OPEN_RULE  # a table would win by its free evaluations

    def observation_shape(self, rules: RuleValues) -> Shape:
        return (OBSERVATION_SIZE + len(Source) * rules.n,)

    def action_formats(self, rules: RuleValues, option: str | None) -> ActionFormat | None:
        return None if option else Choice(OpenActions(rules.n).count)

    def recognises(self, observations: Shape, actions: spaces.Space[Any]) -> bool:
        return any(
            observations == (OBSERVATION_SIZE + len(Source) * n,)
            and actions == spaces.Discrete(OpenActions(n).count)
            for n in range(1, 65)
        )

    def misfit_advice(self, observations: Shape) -> str | None:
        advice = "the model was trained on notes; play cmas_baselines.with_notes(model)"
        return advice if len(observations) == 2 else None

    def caveat(self, player: object) -> str | None:
        edge = self.unfair_edge(player)
        return edge and f"{edge}, so its score cannot be compared with others on the open task"

    def unfair_edge(self, player: object) -> str | None:
        if isinstance(player, self.player_types) and not isinstance(player, OpenRule):
            return "searches in the paper's way, with several free evaluations a step"
        return None

    def probes(self, rules: RuleValues, random: np.random.RandomState) -> Iterator[NDArray[Any]]:
        for step in range(PROBED_STEPS):
            values = made_up_observations(random, 16, *self.observation_shape(rules))
            values[:, Column.TIME] = min(step / rules.steps, 1)
            values[:, OBSERVATION_SIZE:] = values[:, OBSERVATION_SIZE:] > 0.9
            yield values
