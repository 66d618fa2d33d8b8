"""Notes for Stable-Baselines3's batches."""

from typing import Any

import numpy as np
from stable_baselines3.common.vec_env import VecEnv, VecEnvWrapper

from .kinds import notes_space, warn_of_assumptions
from .notebooks import Notebooks


class VecNotes(VecEnvWrapper):
    def __init__(self, env: VecEnv, kind: str) -> None:
        """The environments of a batch may have different rules, and each gets its own notes."""
        by_seat = env.get_attr("rules")
        self._groups = []
        for rules in dict.fromkeys(by_seat):
            warn_of_assumptions(rules)
            seats = np.flatnonzero([each == rules for each in by_seat])
            self._groups.append((seats, Notebooks(kind, rules, len(seats))))
        self._space = notes_space(kind, by_seat[0])
        super().__init__(env, self._space)

    def reset(self) -> Any:
        return self._read(np.asarray(self.venv.reset()))

    def step_wait(self) -> Any:
        observations, rewards, ended, infos = self.venv.step_wait()
        if ended.any():  # these games have started again already
            seats, last = np.flatnonzero(ended), np.array(observations)
            last[seats] = [infos[seat]["terminal_observation"] for seat in seats]
            for seat, notes in zip(seats, self._read(last)[seats], strict=True):
                infos[seat]["terminal_observation"] = notes
        return self._read(np.asarray(observations)), rewards, ended, infos

    def _read(self, observations: Any) -> Any:
        if len(self._groups) == 1:
            return self._groups[0][1].read(observations)
        notes = np.empty((self.num_envs, *self._space.shape), np.float32)
        for seats, notebooks in self._groups:
            notes[seats] = notebooks.read(observations[seats])
        return notes
