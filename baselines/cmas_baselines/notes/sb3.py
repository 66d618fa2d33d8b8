"""Notes for Stable-Baselines3's batches."""

from typing import Any

import numpy as np
from stable_baselines3.common.vec_env import VecEnv, VecEnvWrapper

from .kinds import notes_space
from .notebooks import Notebooks


class VecNotes(VecEnvWrapper):
    def __init__(self, env: VecEnv, kind: str) -> None:
        (rules,) = env.get_attr("rules", [0])
        self._notebooks = Notebooks(kind, rules, env.num_envs)
        super().__init__(env, notes_space(kind, rules))

    def reset(self) -> Any:
        return self._notebooks.read(np.asarray(self.venv.reset()))

    def step_wait(self) -> Any:
        observations, rewards, ended, infos = self.venv.step_wait()
        if ended.any():  # these games have started again already
            seats, last = np.flatnonzero(ended), np.array(observations)
            last[seats] = [infos[seat]["terminal_observation"] for seat in seats]
            for seat, notes in zip(seats, self._notebooks.read(last)[seats], strict=True):
                infos[seat]["terminal_observation"] = notes
        return self._notebooks.read(np.asarray(observations)), rewards, ended, infos
