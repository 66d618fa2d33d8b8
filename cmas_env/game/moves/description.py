"""What the rest of the code may ask about a kind of moves."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar, Protocol

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ...errors import InputError, flag
from ..action_formats import ActionFormat, Shape
from ..alliance_players import AllianceStrategy, OfferRule
from ..continuous import ContinuousStrategy
from ..network import Hearing
from ..open_rules import OpenRule
from ..paper_players import Routine
from ..strategy import Strategy
from ..trial_players import TrialRule

# These play inside the compiled core.
CorePlayer = (
    Strategy | ContinuousStrategy | OpenRule | Routine | OfferRule | AllianceStrategy | TrialRule
)
Neighbours = tuple[tuple[int, ...], ...]
# The rules of memories, and of the searches that start from them.
MEMORY_KEYWORDS = (
    "explore_range",
    "explore_attempts",
    "memory_size",
    "rechecks",
    "memory_starts",
    "waiting_visits",
)
PROBED_STEPS = 20


class GameSize(Protocol):
    """The part of the rules that spaces depend on."""

    @property
    def n(self) -> int: ...
    @property
    def agents(self) -> int: ...
    @property
    def steps(self) -> int: ...
    @property
    def hearing(self) -> Hearing: ...
    @property
    def widest_reading(self) -> int: ...


class Moves(ABC):
    """One kind of moves. Other code asks its description, and never tests which one it has."""

    name: ClassVar[str]  # the value of the keyword `moves`
    preset: ClassVar[str]  # one that plays it
    tasks: ClassVar[str]  # the presets that play it, as messages name them
    label: ClassVar[str]  # for a picture's heading

    built_in: ClassVar[Mapping[str, CorePlayer]]
    core_players: ClassVar[tuple[type, ...]]  # the kinds that can sit in this game
    kinds: ClassVar[tuple[str, ...]]  # `each` picks one of them
    deal: ClassVar[tuple[str, ...]]  # `mixed` deals them round the seats
    opponent_sets: ClassVar[tuple[str, ...]]
    hand_rules: ClassVar[tuple[str, ...]]  # the simple players that a learner is to beat
    hand_rule_word: ClassVar[str] = "hand rule"
    arena_players: ClassVar[tuple[str, ...]]
    short_rules: ClassVar[tuple[CorePlayer, ...]] = ()  # the arena tries them; if none, it evolves

    idle_keywords: ClassVar[tuple[str, ...]] = ()  # rules that have no meaning here
    threshold_is_idle: ClassVar[bool] = False  # whether no player reads it
    # What has a meaning here: "memories", "study", "pies", "notes", "heuristics", "training" by
    # `cmas train`, and a network that decides one action bit from each row ("neighbour rows").
    tools: ClassVar[frozenset[str]]
    turn_headings: ClassVar[tuple[str, str]]  # over the two phrases that describe a turn
    views: ClassVar[tuple[str, ...]] = ("sphere", "map")  # of pictures; the first is the default
    tries_points: ClassVar[bool] = True  # whether a seat may evaluate a point and not visit it
    true_values: ClassVar[int]  # the points of a seat whose true fitness the global state shows
    shown_choices: ClassVar[tuple[str, ...]] = ()  # all seats', in infos and the global state

    @property
    def own_names(self) -> list[str]:
        """The built-in players that were made for this game."""
        return [name for name, player in self.built_in.items() if self.caveat(player) is None]

    def check(self, size: GameSize) -> None:  # noqa: B027
        """Refuse a game beyond the limits of these moves."""

    def neighbours(self, size: GameSize) -> Neighbours:
        """By seat: the other seats that its observation has a row for, if it has such rows."""
        return ()

    @abstractmethod
    def observation_shape(self, size: GameSize) -> Shape: ...

    @abstractmethod
    def _action_format(self, size: GameSize, option: str | None) -> ActionFormat | None:
        """With the environment's argument of that name on; None if it has no meaning here."""

    @abstractmethod
    def recognises(self, observations: Shape, actions: spaces.Space[Any]) -> bool:
        """Whether a game of some size has these spaces."""

    def action_format(self, size: GameSize, **options: bool) -> ActionFormat:
        """`options` are an environment's arguments, such as `conditional_store`."""
        chosen = [name for name, is_on in options.items() if flag(name, is_on)]
        for name in chosen:
            if self._action_format(size, name) is None:
                raise InputError(f"{name} has no meaning on {self.tasks}")
        found = self._action_format(size, chosen[0] if chosen else None)
        assert found is not None
        return found

    def policy_format(self, size: GameSize, space: Any = None) -> ActionFormat | None:
        """How a policy with this action space, or with none, answers. None if it does not fit."""
        usual = self.action_format(size)
        return usual if space is None or space == usual.space() else None

    def flat_space(self, size: GameSize) -> spaces.Space[Any] | None:
        """The action space under `flat_actions`, if a game of this size has one."""
        try:
            return self.action_format(size, flat_actions=True).space()
        except InputError:
            return None

    def unfair_edge(self, player: object) -> str | None:
        """Why this player's score may not be ranked with those of the task's other players."""
        return None

    def caveat(self, player: object) -> str | None:
        """What to say of a player that can sit here, but was made for another game."""
        return None

    def probes(self, size: GameSize, random: np.random.RandomState) -> Iterator[NDArray[Any]]:
        """Made-up observations, step by step, by whose answers run folders tell policies apart."""
        for _ in range(PROBED_STEPS):
            values = random.random_sample((64, *self.observation_shape(size)))
            values[::2] = values[::2].round()
            yield values.astype(np.float32)
