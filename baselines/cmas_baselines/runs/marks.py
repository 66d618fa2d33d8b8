"""How a run folder knows a Python policy again."""

import contextlib
import copy
import functools
import hashlib
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from cmas_env.kit.seeds import episode_seeds
from cmas_env.kit.wrapping import FunctionWrapper
from cmas_env.players.kinds import label_of
from cmas_env.players.policies import Policy
from cmas_env.players.rescaling import is_sb3
from cmas_env.players.roster import make_roster
from cmas_env.players.user_modules import is_users_own
from cmas_env.rules import Rules

from .contents import Contents

_TRIAL_EPISODES, _TRIAL_STEPS = 7, 128
_ENOUGH_PROBES = 2000  # in one batch, for a policy without memory
_MARK = re.compile(r"(policy|player) [0-9a-f]{16}")
_RELEASED = "policy "  # starts the marks that versions up to 0.3 wrote


class PolicyMark(str):
    """A digest of a policy's code and bound values, and of its play in a few real episodes."""

    name: str
    held: str  # a digest of its other values, which may change without making it another player
    _policy: Policy
    _rules: Rules

    @classmethod
    def of(cls, policy: Policy, rules: Rules) -> "PolicyMark":
        contents = Contents(policy.given)
        mark = cls(f"player {digest_of(contents.fixed.encode() + _trial(policy, rules))}")
        mark.name, mark.held = label_of(policy, rules), contents.held[:16]
        mark._policy, mark._rules = policy, rules
        return mark

    @functools.cached_property
    def as_released(self) -> str:
        """The mark of versions up to 0.3, from the policy's answers to made-up observations."""
        policy, rules, content, state = _stand_in(self._policy, self._rules), self._rules, b"", None
        try:
            for step, probes in enumerate(rules.game.probes(rules, np.random.RandomState(0))):
                actions, state = policy.act(probes, state, np.full(len(probes), step == 0))
                content += actions.astype(np.int8).tobytes()
                if state is None and len(probes) >= _ENOUGH_PROBES:
                    break
        except Exception:  # those versions would have failed too, so no folder holds this policy
            return self
        source = policy.given if isinstance(policy.given, FunctionWrapper) else policy.source
        module = sys.modules.get(getattr(source, "__module__", ""))
        if module and is_users_own(module):
            content += Path(str(module.__file__)).read_bytes()
        return _RELEASED + digest_of(content)


def marks_in(settings: Any) -> Iterator[PolicyMark]:
    if isinstance(settings, PolicyMark):
        yield settings
    elif isinstance(settings, dict | list):
        for each in settings.values() if isinstance(settings, dict) else settings:
            yield from marks_in(each)


def respelled(settings: Any, spell: Callable[[Any], str]) -> Any:
    """The settings with `spell(mark)` in place of each mark, stored or new."""
    if isinstance(settings, dict):
        return {key: respelled(value, spell) for key, value in settings.items()}
    if isinstance(settings, list | tuple):
        return [respelled(each, spell) for each in settings]
    return spell(settings) if isinstance(settings, str) and _MARK.fullmatch(settings) else settings


def as_stored(wanted: dict[str, Any], stored: dict[str, Any]) -> dict[str, Any]:
    """`wanted` with the earlier versions' marks, if `stored` has those and differs in no more."""
    found: list[str] = []
    blank = respelled(stored, lambda mark: found.append(mark) or "")  # type: ignore[func-returns-value]
    if not any(mark.startswith(_RELEASED) for mark in found):
        return wanted
    if blank != respelled(wanted, lambda mark: ""):
        return dict(respelled(wanted, lambda mark: found.pop(0) if found else mark))
    return dict(respelled(wanted, lambda mark: getattr(mark, "as_released", mark)))


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _trial(policy: Policy, rules: Rules) -> bytes:
    """The policy's actions in seat 0, which show what it reads from outside its own code."""
    from cmas_env.play.worlds import Worlds  # loads Numba

    actions = []
    # The run itself may never meet an error of these episodes, and if it does, it reports it.
    with contextlib.suppress(Exception):
        roster, (lead,) = make_roster("mixed", rules).with_players([_stand_in(policy, rules)])
        worlds = Worlds(roster, _TRIAL_EPISODES)
        worlds.begin(episode_seeds(0, "recognise", _TRIAL_EPISODES), lead)
        for _ in range(min(rules.steps, _TRIAL_STEPS)):
            worlds.step()
            actions.append(worlds.actions[:, 0].tobytes())
    return b"".join(actions)


def _stand_in(policy: Policy, rules: Rules) -> Policy:
    """A copy, so that the run finds the policy's own counters and generators untouched."""
    if not is_sb3(policy.source):  # such a model keeps nothing, and may hold large buffers
        with contextlib.suppress(Exception):  # copying can raise anything
            return Policy(copy.deepcopy(policy.given), rules)
    return policy
