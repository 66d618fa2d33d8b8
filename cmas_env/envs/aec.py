"""PettingZoo's turn-by-turn (AEC) form. The step happens once the last learner has chosen."""

from typing import Any

from pettingzoo.utils.conversions import parallel_to_aec_wrapper

from ..errors import InputError, shown
from .common import needs_reset


class TurnGame(parallel_to_aec_wrapper):  # type: ignore[misc]
    """Checks each action on its own turn, so that a refused one leaves the turn where it was."""

    _has_started = False

    @property
    def max_cycles(self) -> int:
        return int(self.env.max_cycles)

    @max_cycles.setter
    def max_cycles(self, steps: int) -> None:
        self.env.max_cycles = steps

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> None:
        super().reset(seed=seed, options=options)
        self._has_started = True

    def observe(self, agent: str) -> Any:
        if not self._has_started:
            raise needs_reset(False, "observe()")
        return super().observe(agent)

    def last(self, observe: bool = True) -> Any:
        self._require_episode("last()")
        return super().last(observe)

    def agent_iter(self, max_iter: int = 2**63) -> Any:
        if not self._has_started:
            raise needs_reset(False, "agent_iter()")
        return super().agent_iter(max_iter)

    def step(self, action: Any) -> None:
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
