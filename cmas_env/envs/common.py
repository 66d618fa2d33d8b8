"""What all the environments share: their arguments, their seeding and their errors."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, NeedsResetError, shown, unknown, whole_number
from ..games import GAMES
from ..kit.seeds import world_seed
from ..labels import by_labels
from ..play.worlds import Worlds
from ..players.kinds import Opponents
from ..players.results import warn_of_absent_players
from ..players.roster import make_roster
from ..rules import TEAM_KEYWORDS, make_rules

Seeds = int | Sequence[int | None] | None
Class = TypeVar("Class", bound=type)
_TASKS = """\
Agents search a landscape of points, which are strings of n bits. In each step every agent
visits one point, and its reward is that point's fitness, from 0 to 1. Except on classic, visits
first raise and then lower the fitness of nearby points. An episode terminates after 100 steps,
and its last info holds `score`, the mean reward. These are the tasks, with one agent's action
space and the shape of its observation, whose values lie in [0, 1]:

"""
_KEYWORDS = ("opponents", "conditional_store", "flat_actions", "render_mode", *TEAM_KEYWORDS)


def make_worlds(
    preset: str,
    opponents: Opponents | None,
    keywords: Mapping[str, Any],
    *,
    many_learners: bool = False,
    count: int = 1,
    threads: int = 1,
    watched: bool = True,
    own_keywords: tuple[str, ...] = (),
) -> Worlds:
    rules = make_rules(preset, keywords, (*_KEYWORDS, *own_keywords))
    roster = make_roster(opponents, rules, many_learners)
    warn_of_absent_players(rules, roster.players)
    return Worlds(roster, count, threads, watched=watched)


def random_seeds(generator: np.random.Generator, count: int) -> Any:
    """Seeds for worlds whose first reset has none. Later episodes follow from these."""
    return generator.integers(2**63, size=count)


def checked_seeds(seed: Seeds, count: int) -> list[int | None]:
    """One for each world, or an empty list if none is given."""
    if seed is None:
        return []
    if not isinstance(seed, list | tuple | np.ndarray):
        first = whole_number("seed", seed, 0)
        return [world_seed(first + row) for row in range(count)]
    if np.shape(seed) != (count,):
        raise InputError(f"expected one seed or a list of {count}, not {shown(seed)}")
    return [None if each is None else world_seed(each) for each in seed]


def checked_mask(reset_mask: Any, count: int) -> NDArray[np.bool_]:
    mask = np.asarray(by_labels(reset_mask, "reset_mask", range(count), once=True))
    if mask.dtype != bool or mask.shape != (count,):
        raise InputError(f"reset_mask must be {count} booleans, not {shown(mask)}")
    return mask


def agent_names(learners: int) -> list[str]:
    return [f"agent_{seat}" for seat in range(learners)]


def check_agents(actions: Any, agents: Mapping[str, Any]) -> None:
    """Refuse anything but a dict with an action for each of these agents."""
    if not isinstance(actions, dict | Mapping):
        raise InputError(f"actions must be a dict from agent to action, not {shown(actions)}")
    if actions.keys() != agents.keys():
        for agent in actions:
            if agent not in agents:
                raise unknown("agent", agent, agents)
        missing = [agent for agent in agents if agent not in actions]
        raise InputError(f"no action for {', '.join(missing)}")


def needs_reset(has_started: bool, what: str = "step()") -> NeedsResetError:
    if has_started:
        return NeedsResetError(f"{what} was called after the episode's end; call reset() first")
    return NeedsResetError(f"{what} was called before the first reset()")


def with_task_summary(kind: Class) -> Class:
    """Put a summary of the tasks in the place that the class's docstring marks."""
    items = []
    for game in GAMES:
        rules = make_rules(game.preset, {})
        spaces = f"`{game.action_format(rules).space()}`, `{rules.observation_shape}`"
        text = f"- {' and '.join(game.presets)}: {game.summary}. {spaces}."
        items.append(textwrap.fill(text, 96, subsequent_indent="  "))
    summary = _TASKS + "\n".join(items)
    kind.__doc__ = re.sub(
        r"^( *)\{the tasks}",
        lambda found: textwrap.indent(summary, found[1]),
        kind.__doc__ or "",
        flags=re.MULTILINE,
    )
    return kind
