"""PettingZoo's turn-by-turn (AEC) form. The step happens once the last learner has chosen."""

from typing import Any

from pettingzoo.utils.conversions import parallel_to_aec_wrapper

from ..errors import InputError, shown
from ..rules import Rules
from .common import needs_reset


class TurnGame(parallel_to_aec_wrapper):  # type: ignore[misc]
    """The PettingZoo game that `cmas_v0.env` gives, in which the learners choose in turn.

    The step is played once the last learner has chosen, and no learner sees an earlier choice. The
    tasks, spaces and rewards are those of `cmas_v0.ParallelGame`.

    Args:
        parallel_env: The `ParallelGame` to play in turns.
    """

    _has_started = False

    @property
    def rules(self) -> Rules:
        """The game's settings, as read-only attributes such as `rules.n` and `rules.steps`."""
        rules: Rules = self.env.rules
        return rules

    @property
    def max_cycles(self) -> int:
        """The length of an episode, which is the rule `steps`. A new value holds after a reset."""
        return int(self.env.max_cycles)

    @max_cycles.setter
    def max_cycles(self, steps: int) -> None:
        self.env.max_cycles = steps

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> None:
        """Start an episode. `seed` fixes it, and `options` are ignored."""
        super().reset(seed=seed, options=options)
        self._has_started = True

    def observe(self, agent: str) -> Any:
        """Return the current observation of `agent`."""
        if not self._has_started:
            raise needs_reset(False, "observe()")
        return super().observe(agent)

    def last(self, observe: bool = True) -> Any:
        """Return the current agent's observation, reward, termination, truncation and info.

        With `observe=False` the observation is None.
        """
        self._require_episode("last()")
        return super().last(observe)

    def agent_iter(self, max_iter: int = 2**63) -> Any:
        """Yield the agent whose turn it is, until the episode ends or `max_iter` turns pass."""
        if not self._has_started:
            raise needs_reset(False, "agent_iter()")
        return super().agent_iter(max_iter)

    def step(self, action: Any) -> None:
        """Take the current agent's `action`, which must be None once that agent has terminated.

        An action that is not valid raises `InputError`, and the turn stays with the same agent.
        """
        self._require_episode("step()")
        agent = self.agent_selection
        if not self.terminations[agent]:
            action = self.env.checked_action(agent, action)
        elif action is not None:
            raise InputError(f"{agent} has finished, so its action is None, not {shown(action)}")
        super().step(action)

    def _require_episode(self, what: str) -> None:
        if not self._has_started or not self.agents:
            raise needs_reset(self._has_started, what)
