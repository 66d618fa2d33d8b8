"""What a result says of itself: its task, its changed rules, its opponents, and its standing."""

import itertools
import logging
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ..rules import Rules
from .kinds import Opponents, Player, label_of
from .lookup import resolve
from .policies import Policy

NOT_COMPARABLE = "not comparable"


@dataclass(frozen=True)
class Conditions:
    """Under which a score was earned. `opponents` is None where all seats are scored."""

    preset: str
    changed_rules: Mapping[str, Any]
    opponents: str | None = None

    @classmethod
    def of(
        cls, rules: Rules, opponents: str | None = None, varied: Iterable[str] = ()
    ) -> "Conditions":
        """The rules in `varied` are left out, since the result lists their values."""
        changes = {name: value for name, value in rules.changes().items() if name not in varied}
        return cls(rules.preset, changes, opponents)

    @property
    def changes_in_words(self) -> str:
        return ", ".join(f"{name} = {value}" for name, value in self.changed_rules.items())

    def __str__(self) -> str:
        changes = f" with {self.changes_in_words}" if self.changed_rules else ""
        against = f" against {self.opponents}" if self.opponents else ""
        return f"on {self.preset}{changes}{against}"

    def to_json(self) -> dict[str, Any]:
        against = {} if self.opponents is None else {"opponents": self.opponents}
        return {"preset": self.preset, "changed_rules": dict(self.changed_rules), **against}

    def cells(self) -> dict[str, str]:
        """Columns for each row of a CSV file."""
        return self.to_json() | {"changed_rules": self.changes_in_words}


def opponents_in_words(given: Opponents, rules: Rules, resolved: Opponents | None = None) -> str:
    """As the user named them. `resolved` are the same opponents, to spare finding them again."""
    found: Any = given if resolved is None else resolved
    if not isinstance(given, list | tuple):
        is_word = isinstance(given, str | os.PathLike)
        return os.fspath(given) if is_word else label_of(resolve(found, rules), rules)  # type: ignore[arg-type]
    names = (opponents_in_words(one, rules, found[at]) for at, one in enumerate(given))
    runs = [(name, len(list(seats))) for name, seats in itertools.groupby(names)]
    return ", ".join(f"{count} × {name}" if count > 1 else name for name, count in runs) or "nobody"


def is_comparable(player: Player, rules: Rules) -> bool:
    """Whether its score may be ranked with those of the task's other players.

    A firm may look at the landscape at any step, so ask this of a resolved player that has played.
    """
    seated = resolve(player, rules)
    has_looked = isinstance(seated, Policy) and seated.has_looked
    return not has_looked and rules.game.unfair_edge(seated) is None


def marked(text: str, comparable: bool) -> str:
    """A score or a name, with the mark that must stand beside it."""
    return text if comparable else f"{text} ({NOT_COMPARABLE})"


def warn_of_absent_players(rules: Rules, players: Iterable[object]) -> None:
    """Warn of a changed rule that concerns only a player who takes no part."""
    for warning in rules.game.idle_among(rules, list(players)):
        logging.getLogger("cmas_env").warning(warning)
