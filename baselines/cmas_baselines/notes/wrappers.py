"""Notes in place of observations, for any trainer."""

from typing import TYPE_CHECKING, Any, TypeAlias, overload

import gymnasium
import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from cmas_env import Predictor, RuleKeywords
from cmas_env.errors import InputError, shown
from cmas_env.players.rescaling import as_trained, check_bounds, is_sb3
from cmas_env.rules import Rules, make_rules

from .kinds import LARGEST_NOTE, are_notes, kind_of_notes, notes_space, warn_of_assumptions
from .notebooks import Notebooks
from .players import NotedModel

if TYPE_CHECKING:
    from stable_baselines3.common.vec_env import VecEnv

Array = NDArray[Any]
_Batch: TypeAlias = "gymnasium.vector.VectorEnv[Any, Any, Any]"


@overload
def with_notes(
    wrapped: gymnasium.Env[Any, Any], kind: str | None = None
) -> gymnasium.Env[Array, Any]: ...
@overload
def with_notes(wrapped: _Batch, kind: str | None = None) -> _Batch: ...
@overload
def with_notes(
    wrapped: Predictor,
    kind: str | None = None,
    *,
    preset: str | None = None,
    **rules: Unpack[RuleKeywords],
) -> Predictor: ...
@overload
def with_notes(wrapped: "VecEnv", kind: str | None = None) -> "VecEnv": ...
def with_notes(
    wrapped: Any, kind: str | None = None, *, preset: str | None = None, **rules: Any
) -> Any:
    """Replace the open task's observations by notes, which sum up what the agent has seen.

    Notes are a table with a row for each point that the agent could visit next, worked out from its
    past observations alone. Row r belongs to the actions 2r and 2r + 1, so one small network can
    rate every row. `NoteColumn` explains the columns.

    Args:
        wrapped: A Gymnasium environment, a batch or `cmas_env.sb3`'s `VecEnv`. It may also be a
            model that was trained on notes.
        kind: "points" gives notes of shape (3 · (n + 2), 16), and is the default for an
            environment. "model" adds four columns from a model of the landscape.
        preset: Only for a model in a loop of your own: the task whose rules it should assume. By
            default it takes the rules of the environment that it holds. `evaluate` and the
            environments tell it the rules by themselves.
        **rules: Changes to that preset's rules.

    Returns:
        For an environment, one of the same kind that shows notes. For a model, a player that takes
        the task's own observations.

    Example:
        >>> env = cmas_baselines.with_notes(gymnasium.make("CMAS-Open-v0"))
        >>> env.observation_space.shape
        (66, 16)
    """
    if hasattr(wrapped, "predict"):
        return _noted_model(wrapped, kind, preset, rules)
    if preset or rules:
        raise InputError(
            "an environment knows its rules, so with_notes takes them only for a model"
        )
    kind = "points" if kind is None else kind
    if isinstance(wrapped, gymnasium.Env):
        return Notes(wrapped, kind)
    if isinstance(wrapped, gymnasium.vector.VectorEnv):
        return VectorNotes(wrapped, kind)
    if hasattr(wrapped, "step_wait"):
        from .sb3 import VecNotes  # loads torch

        return VecNotes(wrapped, kind)
    raise InputError(
        "with_notes takes a Gymnasium environment, a batch or a model, and for several learners "
        f"cmas_v0.batch_env, not {shown(wrapped)}"
    )


class Notes(gymnasium.ObservationWrapper[Array, Any, Array], gymnasium.utils.RecordConstructorArgs):
    def __init__(self, env: gymnasium.Env[Array, Any], kind: str = "points") -> None:
        gymnasium.utils.RecordConstructorArgs.__init__(self, kind=kind)
        super().__init__(env)
        rules = _rules_of(env.unwrapped)
        self._notebooks = Notebooks(kind, rules, 1)
        self.observation_space = notes_space(kind, rules)

    def observation(self, observation: Array) -> Array:
        return np.asarray(self._notebooks.read(observation)[0])


class VectorNotes(gymnasium.vector.VectorWrapper):
    def __init__(self, env: gymnasium.vector.VectorEnv[Any, Any, Any], kind: str) -> None:
        super().__init__(env)
        rules, self._seats = _rules_of(env.unwrapped), (env.observation_space.shape or ())[:-1]
        self._notebooks = Notebooks(kind, rules, int(np.prod(self._seats)))
        self.single_observation_space = notes_space(kind, rules)
        self.observation_space = notes_space(kind, rules, self._seats)

    def reset(self, **keywords: Any) -> tuple[Any, dict[str, Any]]:
        observations, info = self.env.reset(**keywords)
        return self._read(observations), info

    def step(self, actions: Any) -> Any:
        observations, rewards, terminated, truncated, info = self.env.step(actions)
        if "final_obs" in info:  # these worlds have started again already
            ended, last = np.flatnonzero(info["_final_obs"]), observations.copy()
            last[ended] = np.stack(info["final_obs"][ended])
            for world, notes in zip(ended, self._read(last)[ended], strict=True):
                info["final_obs"][world] = notes
        return self._read(observations), rewards, terminated, truncated, info

    def _read(self, observations: Array) -> Array:
        notes = self._notebooks.read(observations)
        return notes.reshape(*self._seats, *notes.shape[1:])


def _rules_of(env: Any) -> Rules:
    rules = getattr(env, "rules", None)
    if not isinstance(rules, Rules):
        raise InputError(
            f"{shown(env)} is none of this package's; wrap each of its environments instead"
        )
    warn_of_assumptions(rules)
    return rules


def _noted_model(
    model: Any, kind: str | None, preset: str | None, keywords: dict[str, Any]
) -> NotedModel:
    space: Any = getattr(model, "observation_space", None)
    if (found := kind_of_notes(space)) is None or kind not in (None, found):
        shape = getattr(space, "shape", None) or ()
        raise InputError(
            f"a model with observations of shape {shape} was not trained on such notes"
        )
    n = space.shape[0] // 3 - 2
    assumed = make_rules("open", {"n": n, "k": min(Rules.k, n - 1)})
    if is_sb3(model):
        check_bounds(space, -LARGEST_NOTE, LARGEST_NOTE)
    player = NotedModel(as_trained(model, are_notes), found, assumed, knows_rules=False)
    known = make_rules(preset or "open", keywords) if preset or keywords else _held_rules(model)
    return player if known is None else player.fitted_to(known)


def _held_rules(model: Any) -> Rules | None:
    """The rules of the environments that an SB3 model holds, if they agree."""
    try:
        held = set(model.get_env().get_attr("rules"))
    except (AttributeError, EOFError, OSError):  # it has none, or their processes have ended
        return None
    rules = held.pop()
    return rules if not held and isinstance(rules, Rules) else None
