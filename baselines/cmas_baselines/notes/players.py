"""Players that keep notes, with Stable-Baselines3's recurrent `predict`."""

import copy
import logging
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cmas_env import Column
from cmas_env.errors import InputError
from cmas_env.games.paper.spaces import checked_observations
from cmas_env.kit.spaces import Store
from cmas_env.players.asking import Asker
from cmas_env.rules import Rules

from .kinds import NoteColumn, checked_size, warn_of_assumptions
from .notebooks import Notebooks

Self = TypeVar("Self", bound="NoteKeeper")


class NoteKeeper:
    """A player whose state is its notes. A call leaves the state that it is given as it was."""

    _has_warned = _writes_in_place = False
    _knows_rules = True

    def __init__(self, kind: str, rules: Rules, knows_rules: bool = True) -> None:
        self.kind, self.rules, self.bytes_a_seat = kind, rules, checked_size(kind, rules)
        self._knows_rules = knows_rules
        warn_of_assumptions(rules)

    def fitted_to(self: Self, rules: Rules) -> Self:
        fitted = copy.copy(self)
        NoteKeeper.__init__(fitted, self.kind, rules)
        return fitted

    def in_place(self: Self) -> Self:
        """A twin that spares the copy of its state, for a caller that uses none twice."""
        twin = copy.copy(self)
        twin._writes_in_place = True
        return twin

    def predict(
        self,
        observation: ArrayLike,
        state: Notebooks | None = None,
        episode_start: ArrayLike | None = None,
        deterministic: bool = True,
    ) -> tuple[Any, Notebooks]:
        """The action for one observation, or for each of a batch, and the state to pass back."""
        batch = checked_observations(observation, np.float32, self.rules.observation_shape)
        seats = batch.reshape(-1, batch.shape[-1])
        starts = np.ravel(False if episode_start is None else episode_start)
        if state is None:
            state = Notebooks(self.kind, self.rules, len(seats))
            if not self._knows_rules:
                self._warn(
                    "This player keeps notes, and takes the rules for the open preset's. Say so "
                    'with preset="open" in load() or with_notes(), beside any changed rules.'
                )
            elif not starts.all() and seats[:, Column.TIME].any():
                self._warn("In mid-episode, predict() needs the state that it returned last.")
        elif not self._writes_in_place:
            state = state.copy()
        if state.seats != len(seats) or len(starts) not in (1, len(seats)):
            raise InputError(f"state and episode_start must be those of these {len(seats)} seats")
        actions = self._choose(state.read(seats, starts), state, deterministic)
        return np.reshape(actions, batch.shape[:-1])[()], state

    def _warn(self, text: str) -> None:
        if not self._has_warned:
            self._has_warned = True
            logging.getLogger("cmas_env").warning(text)

    def _choose(
        self, notes: NDArray[np.float32], notebooks: Notebooks, is_greedy: bool
    ) -> NDArray[Any]:
        raise NotImplementedError


class Modeller(NoteKeeper):
    """Learns the landscape's tables as it goes, and visits the most promising point in reach."""

    __name__ = "modeller"
    # Tuned against `mixed`, on other episodes than those reported.
    _CURIOSITY, _FORESIGHT, _SHYNESS = 2.2, 0.45, 0.004

    def __init__(self, rules: Rules) -> None:
        super().__init__("model", rules)

    def _choose(
        self, notes: NDArray[np.float32], notebooks: Notebooks, is_greedy: bool
    ) -> NDArray[Any]:
        rows, left = notebooks.rows(), 1 - notes[:, :1, NoteColumn.TIME]
        hoped = rows["mean"] + self._CURIOSITY * left * rows["deviation"]
        crowd = rows["own_count"] + rows["others_count"]
        level = rows["mean"][:, self.rules.n, None]  # a jump's; crowding costs in proportion to it
        later = self._FORESIGHT * (rows["mean"] + rows["ahead"]) - self._SHYNESS * 2 * level * crowd
        value = np.minimum(hoped * rows["gain"], 1) + np.minimum(1, 20 * left) * later
        return np.asarray(2 * value.argmax(axis=1) + Store.PRIVATE)


class NotedModel(NoteKeeper):
    """A model that was trained on notes, for the game's own observations."""

    def __init__(self, model: Any, kind: str, rules: Rules, knows_rules: bool) -> None:
        super().__init__(kind, rules, knows_rules)
        self.model, self._asker = model, Asker(model, expects_state=True)

    def fitted_to(self, rules: Rules) -> "NotedModel":
        fitted = super().fitted_to(rules)
        if rules.n != self.rules.n:
            raise InputError(f"the model was made for n = {self.rules.n}, not {rules.n}")
        return fitted

    def _choose(
        self, notes: NDArray[np.float32], notebooks: Notebooks, is_greedy: bool
    ) -> NDArray[Any]:
        # A recurrent model's own state travels with the notes.
        starts = notes[:, 0, NoteColumn.TIME] == 0
        actions, notebooks.model_state = self._asker.ask(
            notes, notebooks.model_state, starts, is_greedy
        )
        return np.asarray(actions)
