"""Users' policies in Python: whether they fit a game, and how they are asked."""

import functools
import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ..errors import InputError
from .actions import ALL_ACTIONS, PLAIN_ACTIONS, checked_actions
from .rescaling import Rescaled, as_trained
from .rules import Rules

_UNKNOWN = "?"  # in place of a function's keywords


class Policy:
    """A policy under given rules. Its answers are checked, and its state is the caller's to keep.

    A source with a method `fitted_to(rules)` returns itself for those rules, or refuses them.
    """

    def __init__(self, source: Any, rules: Rules) -> None:
        self.source = _prepared(source, rules)
        self._actions = rules.action_count() if rules.has_open_moves else ALL_ACTIONS
        self._keywords = _keywords_of(self._function)
        self._is_made_greedy = self._takes_deterministic()

    @property
    def may_remember(self) -> bool:
        """If so, each row of its batches must stay the same seat."""
        return "state" in self._keywords or "**" in self._keywords

    @property
    def bytes_a_seat(self) -> int:
        return int(getattr(self.source, "bytes_a_seat", 0))

    def act(
        self, observations: NDArray[np.float32], state: Any, starts: NDArray[np.bool_]
    ) -> tuple[NDArray[Any], Any]:
        """Its actions and its next state."""
        is_recurrent = {"state", "episode_start"} <= self._keywords
        has_predict = hasattr(self.source, "predict")
        keywords: dict[str, Any] = {}
        if self._is_made_greedy:
            keywords["deterministic"] = True
        # One that takes any keyword may pass them on, so it gets these only once it has a state.
        if is_recurrent or state is not None:
            keywords |= {"state": state, "episode_start": starts}
        answer, state = self._function(observations, **keywords), None
        if isinstance(answer, tuple) and (has_predict or is_recurrent):
            answer, *rest = answer
            state = rest[0] if rest and self.may_remember else None
        if state is not None and not is_recurrent and "**" not in self._keywords:
            raise InputError(
                "the policy returns a state, so its predict() must take episode_start too"
            )
        whose = f"the policy's answer to a batch of {len(observations)} observations"
        return checked_actions(answer, (len(observations),), self._actions, whose), state

    def _takes_deterministic(self) -> bool:
        """Unless the user has bound that keyword already."""
        function = self._function
        if isinstance(function, functools.partial) and "deterministic" in function.keywords:
            return False
        if hasattr(self.source, "predict"):
            return bool({"deterministic", "**", _UNKNOWN} & self._keywords)
        return {"deterministic", "state", "episode_start"} <= self._keywords

    @property
    def _function(self) -> Callable[..., Any]:
        function: Callable[..., Any] = getattr(self.source, "predict", self.source)
        return function


def misfit(what: str, shape: tuple[int, ...], actions: object, rules: Rules) -> InputError:
    return InputError(
        f"{what} was made for another game: it takes {math.prod(shape)} values and has {actions} "
        f"actions, but {rules.moves} moves with n = {rules.n} give {rules.observation_size} values "
        f"and {rules.action_count()} actions"
    )


def _prepared(source: Any, rules: Rules) -> Any:
    """A model is checked and fitted, also behind its `predict` or a partial of that."""
    if isinstance(source, functools.partial) and _is_predict(source.func):
        model = _prepared(source.func, rules)
        return functools.partial(model.predict, *source.args, **source.keywords)
    model = source.__self__ if _is_predict(source) else source
    if hasattr(type(model), "fitted_to"):
        return as_trained(model.fitted_to(rules))
    _check_spaces(model, rules)
    return as_trained(model)


def _is_predict(function: Any) -> bool:
    return getattr(function, "__name__", None) == "predict" and hasattr(function, "__self__")


def _check_spaces(source: Any, rules: Rules) -> None:
    """A trained model knows its spaces. A plain function does not."""
    seen, chosen = (getattr(source, f"{name}_space", None) for name in ("observation", "action"))
    is_model = (
        hasattr(source, "policy_kwargs")
        or hasattr(source, "features_extractor_class")
        or isinstance(source, Rescaled)
    )
    if not (is_model and isinstance(seen, spaces.Box) and isinstance(chosen, spaces.Discrete)):
        return
    counts = (rules.action_count(),) if rules.has_open_moves else (PLAIN_ACTIONS, ALL_ACTIONS)
    if len(seen.shape) == 2 and rules.has_open_moves and chosen.n in counts:
        raise InputError("the model was trained on notes; play cmas_baselines.with_notes(model)")
    if (
        seen.shape != (rules.observation_size,)
        or chosen.n > max(counts)
        or (rules.has_open_moves and chosen.n not in counts)
    ):
        raise misfit("the model", seen.shape, chosen.n, rules)


def _keywords_of(function: Callable[..., Any]) -> set[str]:
    try:
        parameters = list(inspect.signature(function).parameters.values())[1:]
    except (TypeError, ValueError):  # compiled functions may have no signature
        return {_UNKNOWN}
    return {"**" if each.kind is each.VAR_KEYWORD else each.name for each in parameters}
