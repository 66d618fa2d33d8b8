"""What all the environments share: their arguments, their seeding and their errors."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import NeedsResetError
from ..game.players import Opponents
from ..game.roster import make_roster
from ..game.rules import TEAM_KEYWORDS, make_rules
from ..worlds import Worlds

_KEYWORDS = ("opponents", "conditional_store", "render_mode", *TEAM_KEYWORDS)


def make_worlds(
    preset: str,
    opponents: Opponents | None,
    keywords: Mapping[str, Any],
    *,
    many_learners: bool = False,
    count: int = 1,
    threads: int = 1,
    own_keywords: tuple[str, ...] = (),
) -> Worlds:
    rules = make_rules(preset, keywords, (*_KEYWORDS, *own_keywords))
    return Worlds(make_roster(opponents, rules, many_learners), count, threads)


def random_seeds(generator: np.random.Generator, count: int) -> Any:
    """Seeds for worlds whose first reset has none. Later episodes follow from these."""
    return generator.integers(2**63, size=count)


def needs_reset(has_started: bool, what: str = "step()") -> NeedsResetError:
    if has_started:
        return NeedsResetError(f"{what} was called after the episode's end; call reset() first")
    return NeedsResetError(f"{what} was called before the first reset()")
