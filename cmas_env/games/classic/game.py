"""The classic task, the textbook NK model: a seat tries any point, and takes a better one."""

import functools
import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, ClassVar

from gymnasium import spaces

from ...errors import whole_number
from ...kit.game import BuiltIn, Game, Neighbours
from ...kit.keywords import RuleValues
from ...kit.network import SeatNetwork
from ...kit.spaces import ActionFormat, Shape, Switches


class ClassicColumn(IntEnum):
    """Where each value lies in a row of an observation of the classic task.

    Row 0 is the point that the agent holds, and row 1 is the point that it tried last. The other
    rows are the points of the agents that it hears. For example,
    `observation[0, ClassicColumn.BITS :]` are the bits of its own point.

    Attributes:
        PRESENT (0): 1 if the row holds a point. Other rows are all 0.
        FITNESS (1): The point's fitness now, or in row 1 the fitness that the trial met.
        TIME (2): The part of the episode that has passed.
        BITS (3): The first of the n columns that hold the point, from bit 0 up.
    """

    PRESENT = 0
    FITNESS = 1
    TIME = 2
    BITS = 3


TRIALS = ("local-search", "long-jump", "copy-best")


@dataclass(frozen=True)
class TrialRule(BuiltIn):
    trial: str

    def __str__(self) -> str:
        return self.trial


TRIAL_RULES = {name: TrialRule(name) for name in TRIALS}

_MOST_AGENTS = 1000  # each may see all the others
OWN_ROWS = 2  # of an observation: the point that the seat holds, and its last trial


class ClassicGame(Game):
    name, moves = "classic", "trial"
    presets: ClassVar = {
        "classic": {
            "n": 15,
            "k": 7,
            "interactions": "random",
            "intensity_start": 1,
            "intensity_end": 1,
        }
    }
    summary = "the agent tries any point, and moves there if it is fitter or if the agent insists"
    keywords = ("network",)
    built_in: ClassVar[dict[str, BuiltIn]] = {**TRIAL_RULES, "random": TRIAL_RULES["long-jump"]}
    player_types = (TrialRule,)
    kinds = TRIALS
    short_rules = tuple(TRIAL_RULES.values())
    turn_headings, tries_points = ("trial", "outcome"), True

    def idle_changes(self, rules: RuleValues, changed: Collection[str]) -> Iterable[str]:
        if "threshold" in changed:
            yield "On classic, threshold changes no score, but only the figure low_visits."

    def check(self, rules: RuleValues) -> None:
        whole_number("on classic, agents", rules.agents, 1, _MOST_AGENTS)

    def neighbours(self, rules: RuleValues) -> Neighbours:
        return _heard_in(rules.seat_network)

    def observation_shape(self, rules: RuleValues) -> Shape:
        return OWN_ROWS + max(map(len, rules.seat_network.groups)) - 1, ClassicColumn.BITS + rules.n

    def action_formats(self, rules: RuleValues, option: str | None) -> ActionFormat | None:
        return None if option else Switches(rules.n + 1)

    def recognises(self, observations: Shape, actions: spaces.Space[Any]) -> bool:
        if not isinstance(actions, spaces.MultiBinary) or len(actions.shape) != 1:
            return False
        columns = ClassicColumn.BITS + actions.shape[0] - 1
        rows = math.prod(observations) // columns
        return rows >= OWN_ROWS and observations in ((rows, columns), (rows * columns,))


@functools.lru_cache(maxsize=8)
def _heard_in(network: SeatNetwork) -> Neighbours:
    """From the next seat up."""

    def heard_by(seat: int) -> tuple[int, ...]:
        heard = network.heard_by(seat)
        own = heard.index(seat)
        return heard[own + 1 :] + heard[:own]

    return tuple(map(heard_by, range(len(network.group_of))))
