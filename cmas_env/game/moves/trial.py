"""Trial moves, of the textbook NK model: a seat tries any point, and takes it if it is better."""

import functools
import math
from typing import Any, ClassVar, NamedTuple

from gymnasium import spaces

from ...errors import whole_number
from ..action_formats import ActionFormat, Shape, Switches
from ..columns import ClassicColumn
from ..network import Hearing
from ..trial_players import TRIAL_RULES, TRIALS, TrialRule
from .description import MEMORY_KEYWORDS, CorePlayer, GameSize, Moves, Neighbours

MOST_AGENTS = 1000  # each may see all the others
OWN_ROWS = 2  # of an observation: the point that the seat holds, and its last trial


class TrialMoves(Moves):
    name, preset, tasks, label = "trial", "classic", "classic", "classic task"

    built_in: ClassVar[dict[str, CorePlayer]] = {**TRIAL_RULES, "random": TRIAL_RULES["long-jump"]}
    core_players = (TrialRule,)
    kinds = deal = hand_rules = arena_players = TRIALS
    opponent_sets = (*TRIALS, "each", "mixed")
    short_rules = tuple(TRIAL_RULES.values())

    idle_keywords = (*MEMORY_KEYWORDS, "swaps")
    threshold_is_idle = True
    tools = frozenset({"heuristics"})
    turn_headings = ("trial", "outcome")
    true_values = 1

    def check(self, size: GameSize) -> None:
        whole_number("on classic, agents", size.agents, 1, MOST_AGENTS)

    def neighbours(self, size: GameSize) -> Neighbours:
        return _heard_in(size.hearing)

    def observation_shape(self, size: GameSize) -> Shape:
        return OWN_ROWS + max(map(len, size.hearing.groups)) - 1, ClassicColumn.BITS + size.n

    def _action_format(self, size: GameSize, option: str | None) -> ActionFormat | None:
        return None if option else Switches(size.n + 1)

    def recognises(self, observations: Shape, actions: spaces.Space[Any]) -> bool:
        if not isinstance(actions, spaces.MultiBinary) or len(actions.shape) != 1:
            return False
        columns = ClassicColumn.BITS + actions.shape[0] - 1
        rows = math.prod(observations) // columns
        return rows >= OWN_ROWS and observations in ((rows, columns), (rows * columns,))


@functools.lru_cache(maxsize=8)
def _heard_in(hearing: Hearing) -> Neighbours:
    """From the next seat up."""

    def heard_by(seat: int) -> tuple[int, ...]:
        heard = hearing.heard_by(seat)
        own = heard.index(seat)
        return heard[own + 1 :] + heard[:own]

    return tuple(map(heard_by, range(len(hearing.group_of))))


class TrialTurn(NamedTuple):
    flips: int  # from the point that it held
    has_moved: bool
    insists: bool

    def words(self) -> tuple[str, str]:
        trial = f"{self.flips} bit{'s' * (self.flips > 1)} away" if self.flips else "its own point"
        return trial, "insisted" if self.insists else "moved" if self.has_moved else "stayed"
