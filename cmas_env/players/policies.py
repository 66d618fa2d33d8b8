"""Users' policies in Python: whether they fit a game, and their checked answers."""

import functools
import logging
from collections.abc import Callable
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ..errors import InputError
from ..games import game_with_spaces
from ..kit.spaces import ActionFormat, observation_space, plain_action_space
from ..kit.wrapping import FunctionWrapper
from ..rules import Rules
from .asking import Asker, is_predict
from .neat_networks import NeatPlayer, is_neat_network
from .rescaling import Flattened, as_trained, check_bounds, is_sb3


class Policy:
    """A policy under given rules. Its answers are checked, and its state is the caller's to keep.

    A source with a method `fitted_to(rules)` returns itself for those rules, or refuses them. One
    with `in_place()` has a faster twin, for a caller that never uses a state twice. One with
    `act_at(observations, state, starts, places)` draws its luck from its rows' places.
    """

    _flat_space: spaces.Space[Any] | None = None
    packed: Any = None  # the network that the compiled code plays in its place, if any

    def __init__(self, source: Any, rules: Rules) -> None:
        self.given = source
        self.source, self._format = _prepared(source, rules)
        self._flat_space = rules.game.flat_space(rules)
        self.packed = self.source.packed if isinstance(self.source, NeatPlayer) else None
        has_twin = hasattr(type(self.source), "in_place")
        self._asker = Asker(self.source.in_place() if has_twin else self.source)
        self.may_remember = self._asker.may_remember

    @property
    def keeps_own_state(self) -> bool:
        return self._asker.keeps_own_state

    @property
    def has_looked(self) -> bool:
        """Whether it has so far read what no observation shows, as `Firm.landscape`."""
        return bool(hasattr(type(self.source), "has_looked") and self.source.has_looked)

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
        """The policy's actions, as the core takes them, and its next state.

        `places()` gives each row's episode's seed, its seat and the steps played so far.
        """
        if places and hasattr(type(self.source), "act_at"):
            acted: tuple[NDArray[Any], Any] = self.source.act_at(
                observations, state, starts, places
            )
            return acted
        answer, state = self._asker.ask(observations, state, starts)
        whose = f"the policy's answer to a batch of {len(observations)} observations"
        try:
            return self._format.for_core(answer, (len(observations),), whose), state
        except InputError as error:
            if advice := self._advice_on(answer, len(observations)):
                raise InputError(f"{error}; {advice}") from None
            raise

    def _advice_on(self, answer: Any, rows: int) -> str | None:
        """One number a row may be a flat action, or that of another task, so it is not guessed."""
        if self._flat_space is None or getattr(answer, "shape", None) != (rows,):
            return None
        return (
            "if it numbers its actions as flat_actions=True does, set its attribute action_space "
            f"to gymnasium.spaces.{self._flat_space}"
        )


def misfit(what: str, shape: tuple[int, ...], actions: Any, rules: Rules) -> InputError:
    home = game_with_spaces(shape, actions)
    advice = "" if home in (None, rules.game) else f"; choose the preset {home and home.preset}"
    return InputError(
        f"{what} was made for another game: it takes {_in_words(shape, actions)}, but "
        f"on {rules.task} with n = {rules.n} and {rules.agents} agents there are "
        f"{_in_words(rules.observation_shape, rules.game.action_format(rules).space())}{advice}"
    )


def _in_words(shape: tuple[int, ...], actions: Any) -> str:
    is_discrete = isinstance(actions, spaces.Discrete)
    choices = f"{actions.n} actions" if is_discrete else f"the actions {actions}"
    return f"{' × '.join(map(str, shape)) or 'no array of'} values and {choices}"


def _prepared(source: Any, rules: Rules) -> tuple[Any, ActionFormat]:
    """A model is checked and fitted, also behind its `predict` or a partial of that."""
    if is_neat_network(source):
        player = NeatPlayer(source, rules)
        return player, player.format
    if isinstance(source, functools.partial) and isinstance(source.func, FunctionWrapper):
        source = type(source.func)(source, source.func.__name__)
    if isinstance(source, FunctionWrapper):
        return source._asker(rules, rules.task), rules.game.action_format(rules)
    if isinstance(source, functools.partial) and is_predict(source.func):
        model, answers = _prepared(source.func, rules)
        if not (source.args or source.keywords):
            return model, answers
        return functools.partial(model.predict, *source.args, **source.keywords), answers
    model = source.__self__ if is_predict(source) else source
    if hasattr(type(model), "fitted_to"):
        model = model.fitted_to(rules)
    answers = _checked_format(model, rules)
    trained = as_trained(model)
    return Flattened(trained) if _is_flattened(model, rules) else trained, answers


def _is_flattened(model: Any, rules: Rules) -> bool:
    shape = getattr(getattr(model, "observation_space", None), "shape", None)
    return is_sb3(model) and shape == (rules.observation_size,) != rules.observation_shape


def _checked_format(model: Any, rules: Rules) -> ActionFormat:
    """A trained model knows its spaces. A plain function does not."""
    seen, chosen = (getattr(model, f"{name}_space", None) for name in ("observation", "action"))
    own = observation_space(*rules.observation_shape)
    chosen = plain_action_space(chosen)
    answers = rules.game.policy_format(rules, chosen if isinstance(chosen, spaces.Space) else None)
    if is_sb3(model) and isinstance(seen, spaces.Space):
        shape = seen.shape or ()
        if answers and (advice := rules.game.misfit_advice(shape)):
            raise InputError(advice)
        if shape not in (own.shape, (rules.observation_size,)) or answers is None:
            raise misfit("the model", shape, chosen, rules)
        check_bounds(seen)
    elif isinstance(seen, spaces.Space) and seen != own:
        logging.getLogger("cmas_env").warning(
            f"The policy names the observation space {seen}, but gets the game's own, {own}."
        )
    found = answers or rules.game.policy_format(rules)
    assert found is not None
    return found
