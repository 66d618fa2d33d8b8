"""Users' policies in Python: whether they fit a game, and their checked answers."""

import functools
import logging
from collections.abc import Callable
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ..errors import InputError, whole_number
from .action_formats import ActionFormat
from .actions import observation_space
from .asking import Asker, is_predict
from .heuristics import MOST_BITS, Heuristic, ask_firms
from .moves import moves_with_spaces
from .rescaling import as_trained, check_bounds, is_sb3
from .rules import Rules


class Policy:
    """A policy under given rules. Its answers are checked, and its state is the caller's to keep.

    A source with a method `fitted_to(rules)` returns itself for those rules, or refuses them. One
    with `in_place()` has a faster twin, for a caller that never uses a state twice.
    """

    def __init__(self, source: Any, rules: Rules) -> None:
        self.source, self._format = _prepared(source, rules)
        has_twin = hasattr(type(self.source), "in_place")
        self._asker = Asker(self.source.in_place() if has_twin else self.source)
        self.may_remember = self._asker.may_remember

    @property
    def bytes_a_seat(self) -> int:
        return int(getattr(self.source, "bytes_a_seat", 0))

    def act(
        self,
        observations: NDArray[np.float32],
        state: Any,
        starts: NDArray[np.bool_],
        places: Callable[[], NDArray[np.int64]] | None = None,
    ) -> tuple[NDArray[Any], Any]:
        """Its actions, as the core takes them, and its next state.

        `places()` gives each row's episode's seed and its seat, from which heuristics draw.
        """
        answer, state = self._asker.ask(observations, state, starts)
        whose = f"the policy's answer to a batch of {len(observations)} observations"
        return self._format.for_core(answer, (len(observations),), whose), state


def misfit(what: str, shape: tuple[int, ...], actions: Any, rules: Rules) -> InputError:
    home = moves_with_spaces(shape, actions)
    advice = "" if home in (None, rules.game) else f"; choose the preset {home and home.preset}"
    return InputError(
        f"{what} was made for another game: it takes {_in_words(shape, actions)}, but "
        f"{rules.moves} moves with n = {rules.n} and {rules.agents} agents give "
        f"{_in_words(rules.observation_shape, rules.game.action_format(rules).space())}{advice}"
    )


def _in_words(shape: tuple[int, ...], actions: Any) -> str:
    is_discrete = isinstance(actions, spaces.Discrete)
    choices = f"{actions.n} actions" if is_discrete else f"the actions {actions}"
    return f"{' × '.join(map(str, shape)) or 'no array of'} values and {choices}"


def _prepared(source: Any, rules: Rules) -> tuple[Any, ActionFormat]:
    """A model is checked and fitted, also behind its `predict` or a partial of that."""
    if isinstance(source, functools.partial) and is_predict(source.func):
        model, answers = _prepared(source.func, rules)
        return functools.partial(model.predict, *source.args, **source.keywords), answers
    model = source.__self__ if is_predict(source) else source
    if hasattr(type(model), "fitted_to"):
        model = model.fitted_to(rules)
    answers = _checked_format(model, rules)
    return as_trained(model), answers


def _checked_format(model: Any, rules: Rules) -> ActionFormat:
    """A trained model knows its spaces. A plain function does not."""
    seen, chosen = (getattr(model, f"{name}_space", None) for name in ("observation", "action"))
    own = observation_space(*rules.observation_shape)
    answers = rules.game.policy_format(rules, chosen if isinstance(chosen, spaces.Space) else None)
    if is_sb3(model) and isinstance(seen, spaces.Space):
        shape = seen.shape or ()
        if "notes" in rules.game.tools and answers and len(shape) == 2:
            raise InputError(
                "the model was trained on notes; play cmas_baselines.with_notes(model)"
            )
        if shape != own.shape or answers is None:
            raise misfit("the model", shape, chosen, rules)
        check_bounds(seen)
    elif isinstance(seen, spaces.Space) and seen != own:
        logging.getLogger("cmas_env").warning(
            f"The policy names the observation space {seen}, but gets the game's own, {own}."
        )
    found = answers or rules.game.policy_format(rules)
    assert found is not None
    return found


class HeuristicPolicy(Policy):
    """Its state is its firms."""

    def __init__(self, source: Heuristic, rules: Rules) -> None:
        if "heuristics" not in rules.game.tools:
            raise InputError(
                f"{source!r} makes trial moves, not {rules.moves} ones; choose the preset classic"
            )
        whole_number("with a heuristic, n", rules.n, 1, MOST_BITS)
        self.source, self._steps, self.may_remember = source, rules.steps, True

    def act(
        self,
        observations: NDArray[np.float32],
        state: Any,
        starts: NDArray[np.bool_],
        places: Callable[[], NDArray[np.int64]] | None = None,
    ) -> tuple[NDArray[Any], Any]:
        seats = np.arange(len(starts))[:, None] if places is None or not starts.any() else places()
        return ask_firms(self.source, self._steps, observations, state, starts, seats)


def policy_of(source: Any, rules: Rules) -> Policy:
    return (HeuristicPolicy if isinstance(source, Heuristic) else Policy)(source, rules)
