"""The record of a game: all that shared code may ask about it without compiling anything."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, ClassVar

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ..errors import InputError, flag
from ..files import JsonKind
from .keywords import RuleValues
from .spaces import ActionFormat, Shape

Neighbours = tuple[tuple[int, ...], ...]
NOTHING = -1  # the search of a seat that used no memory, and the store of one that stored no point
PROBED_STEPS = 20


class BuiltIn:
    """The base of every player that runs inside the compiled code. Equal ones must hash alike."""


class Game(ABC):
    """Shared code asks a game's record, and never tests which game it has."""

    name: ClassVar[str]  # in messages, and of its folder
    moves: ClassVar[str]  # a word of its own: the value of the rule `moves` that chooses the game
    presets: ClassVar[Mapping[str, Mapping[str, Any]]]  # changed rules; "dense" is CMAS-Dense-v0
    summary: ClassVar[str]  # what an agent decides, for `help()`
    engine_folder: ClassVar[str | None] = None  # if it runs on another game's engine
    keywords: ClassVar[tuple[str, ...]] = ()  # rules, such as `network`, that only some games take

    built_in: ClassVar[Mapping[str, BuiltIn]]  # by name; "random" must be one
    player_types: ClassVar[tuple[type[BuiltIn], ...]]  # the classes that can sit in this game
    player_files: ClassVar[tuple[JsonKind[BuiltIn], ...]] = ()
    kinds: ClassVar[tuple[str, ...]]  # of opponent; `each` picks one of them for an episode
    short_rules: ClassVar[tuple[BuiltIn, ...]] = ()  # the arena tries them as best responses
    hand_rule_word: ClassVar[str] = "hand rule"

    has_memories: ClassVar[bool] = False
    has_bit_for_each_row: ClassVar[bool] = False  # of the observation, in the action
    true_values: ClassVar[int] = 1  # the points of a seat whose true fitness the global state shows
    shown_choices: ClassVar[tuple[str, ...]] = ()  # of `between_seats`, in infos and that state
    turn_headings: ClassVar[tuple[str, str]] = ("move", "store")  # over `turn_in_words`
    views: ClassVar[tuple[str, ...]] = ("sphere", "map")  # of pictures; the first is the default
    tries_points: ClassVar[bool] = False  # whether a seat may evaluate a point and not visit it

    @abstractmethod
    def observation_shape(self, rules: RuleValues) -> Shape: ...

    @abstractmethod
    def action_formats(self, rules: RuleValues, option: str | None) -> ActionFormat | None:
        """The usual format for None, or the one under an environment's argument, if it has one."""

    def check(self, rules: RuleValues) -> None:  # noqa: B027
        """Refuse rules beyond the limits of this game."""

    def neighbours(self, rules: RuleValues) -> Neighbours:
        """By seat: the other seats that the compiled `neighbour` gives, row by row."""
        return ()

    @property
    def deal(self) -> tuple[str, ...]:
        """The players that `mixed` deals round the seats."""
        return self.kinds

    @property
    def opponent_sets(self) -> tuple[str, ...]:
        return (*self.kinds, "each", "mixed")

    @property
    def hand_rules(self) -> tuple[str, ...]:
        """The simple players that a learner is to beat."""
        return self.kinds

    @property
    def arena_players(self) -> tuple[str, ...]:
        return self.kinds

    @property
    def own_names(self) -> list[str]:
        """The built-in players that were made for this game."""
        return [name for name, player in self.built_in.items() if self.caveat(player) is None]

    @property
    def preset(self) -> str:
        """The first of its presets."""
        return next(iter(self.presets))

    def action_format(self, rules: RuleValues, **options: bool) -> ActionFormat:
        """`options` are an environment's arguments, such as `conditional_store`."""
        chosen = [name for name, is_on in options.items() if flag(name, is_on)]
        for name in chosen:
            if self.action_formats(rules, name) is None:
                raise InputError(f"{name} has no meaning on {' and '.join(self.presets)}")
        found = self.action_formats(rules, chosen[0] if chosen else None)
        assert found is not None
        return found

    def flat_space(self, rules: RuleValues) -> spaces.Space[Any] | None:
        """The action space under `flat_actions`, if a game of this size has one."""
        try:
            return self.action_format(rules, flat_actions=True).space()
        except InputError:
            return None

    def policy_format(self, rules: RuleValues, space: Any = None) -> ActionFormat | None:
        """How a policy with this action space, or with none, answers. None if it does not fit."""
        usual = self.action_format(rules)
        return usual if space is None or space == usual.space() else None

    def recognises(self, observations: Shape, actions: spaces.Space[Any]) -> bool:
        """Whether a game of some size has these spaces. By default only the presets' are known."""
        sizes = (RuleValues(**rules) for rules in self.presets.values())
        return any(
            observations == self.observation_shape(rules) and self.policy_format(rules, actions)
            for rules in sizes
        )

    def misfit_advice(self, observations: Shape) -> str | None:
        """What to tell the user of a model that takes such observations, in place of a refusal."""
        return None

    def unfair_edge(self, player: object) -> str | None:
        """Why this player's score may not be ranked with those of the task's other players."""
        return None

    def caveat(self, player: object) -> str | None:
        """What to say of a player that can sit here, but was made for another game."""
        return None

    def idle_changes(self, rules: RuleValues, changed: Collection[str]) -> Iterable[str]:
        """Warnings of changed rules that do nothing in this game."""
        return ()

    def idle_among(self, rules: RuleValues, players: Collection[object]) -> Iterable[str]:
        """Warnings of changed rules that do nothing among these players."""
        return ()

    def probes(self, rules: RuleValues, random: np.random.RandomState) -> Iterator[NDArray[Any]]:
        """The made-up observations by which run folders of versions up to 0.3 know a policy."""
        for _ in range(PROBED_STEPS):
            values = random.random_sample((64, *self.observation_shape(rules)))
            values[::2] = values[::2].round()
            yield values.astype(np.float32)
