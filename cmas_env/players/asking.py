"""How a user's function or `predict` is called, going by its signature."""

import functools
import inspect
import logging
import re
from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

from ..errors import InputError

_SUPPLIED = {"state", "episode_start", "deterministic"}
_UNKNOWN, _ANY = "?", "**"  # in place of a function's keywords
_LIKE_A_RULE = re.compile(r"firm|rng|random|generator| r$")  # in the names of two arguments
_LIKE_A_STATE = re.compile(r"state|hidden|memory|carry|lstm|rnn|^h[cx]?$")


class Asker:
    """An argument that we cannot supply is refused or pointed out, and so is a lost state.

    A function that takes any keyword may pass them on, so it gets a state only once it has
    returned one, unless it `expects_state`.
    """

    def __init__(self, source: Any, expects_state: bool = False) -> None:
        self._function: Callable[..., Any] = getattr(source, "predict", source)
        parameters = _parameters_of(self._function)
        bound = set(getattr(self._function, "keywords", ()) if _is_partial(self._function) else ())
        self._keywords = keywords = {_UNKNOWN} if parameters is None else set(parameters)
        self._is_recurrent = {"state", "episode_start"} <= keywords or (
            expects_state and bool({_ANY, _UNKNOWN} & keywords)
        )
        has_predict = hasattr(source, "predict")
        self._may_give_pair = has_predict or self._is_recurrent or is_predict(_bare(source))
        self._takes_deterministic = "deterministic" not in bound and (
            bool({"deterministic", _ANY, _UNKNOWN} & keywords)
            if has_predict
            else _SUPPLIED.issubset(keywords)
        )
        self._gets_starts = "episode_start" in keywords - bound
        supplied = {_ANY, *bound} | {"episode_start"} | ({"state"} if self._is_recurrent else set())
        supplied |= {"deterministic"} if self._takes_deterministic else set()
        self._left_out = self._checked_rest(parameters or {}, supplied, source)

    @property
    def may_remember(self) -> bool:
        """Whether each row of the batches must stay the same seat."""
        return self._is_recurrent or bool({"state", "episode_start", _ANY} & self._keywords)

    @property
    def keeps_own_state(self) -> bool:
        """Whether the function is told of new episodes, though it cannot be handed a state."""
        return self._gets_starts and not self._is_recurrent

    def ask(
        self, observations: NDArray[Any], state: Any, starts: NDArray[Any], is_greedy: bool = True
    ) -> tuple[Any, Any]:
        """The function's answer, unchecked, and its next state."""
        keywords: dict[str, Any] = {"deterministic": is_greedy} if self._takes_deterministic else {}
        if self._is_recurrent or state is not None:
            keywords |= {"state": state, "episode_start": starts}
        elif self._gets_starts:
            keywords["episode_start"] = starts
        answer = self._function(observations, **keywords)
        if not (isinstance(answer, tuple) and self._may_give_pair):
            return answer, None
        answer, state, *_ = *answer, None
        return answer, state if state is None or self._can_hand_back() else None

    def _can_hand_back(self) -> bool:
        """False where the second answer is no state, but values or the like."""
        if self._is_recurrent:
            return True
        for name in filter(_LIKE_A_STATE.search, self._left_out):
            if name != "state" or _ANY not in self._keywords:
                raise InputError(
                    f"the policy returns a state, but cannot get it back as {name}; its predict() "
                    "must take the arguments state and episode_start, as Stable-Baselines3's does"
                )
        return _ANY in self._keywords

    def _checked_rest(
        self, parameters: dict[str, inspect.Parameter], supplied: set[str], source: Any
    ) -> list[str]:
        rest = [name for name in parameters if name not in supplied]
        if rest and _is_for_a_firm(self._function, parameters[rest[0]]):
            raise InputError(
                f"the policy needs the argument {rest[0]}; if it is a rule for one firm of the "
                "classic task, put @cmas_env.heuristic above it, and otherwise bind that argument "
                "with functools.partial"
            )
        for name in rest:
            if parameters[name].default is inspect.Parameter.empty:
                raise InputError(
                    f"the policy needs the argument {name}, which only you can supply; bind it "
                    "with functools.partial, or call the policy from a function of the observations"
                )
            # A plain function's other defaults are its author's way to bind values.
            is_suspect = "mask" in name or hasattr(source, "predict") or is_predict(_bare(source))
            if is_suspect and name not in _SUPPLIED and not _LIKE_A_STATE.search(name):
                logging.getLogger("cmas_env").warning(
                    f"The policy plays without its argument {name}, so this may not be the score "
                    "that it was trained for. To supply it, pass a function of the observations."
                )
        return rest


def is_predict(function: Any) -> bool:
    return getattr(function, "__name__", None) == "predict" and hasattr(function, "__self__")


def _is_for_a_firm(function: Callable[..., Any], second: inspect.Parameter) -> bool:
    first = next(iter(inspect.signature(function).parameters))
    return second.default is second.empty and bool(_LIKE_A_RULE.search(f"{first} {second.name}"))


def _is_partial(function: Any) -> bool:
    return isinstance(function, functools.partial)


def _bare(function: Any) -> Any:
    return function.func if _is_partial(function) else function


def _parameters_of(function: Callable[..., Any]) -> dict[str, inspect.Parameter] | None:
    """The parameters after the observations."""
    try:
        parameters = list(inspect.signature(function).parameters.values())[1:]
    except (TypeError, ValueError):  # compiled functions may have no signature
        return None
    return {
        _ANY if each.kind is each.VAR_KEYWORD else each.name: each
        for each in parameters
        if each.kind is not each.VAR_POSITIONAL
    }
