"""What the learner sees of the game: whitened observations, and rewards less a baseline.

Good and bad play differ by a few percent, while rewards follow mostly from the landscape and the
time step. A baseline that no action of the learner changes takes those out, and leaves the best
policy as it was.
"""

import statistics
from dataclasses import dataclass
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray
from stable_baselines3.common.vec_env import VecEnv, VecEnvWrapper

Array = NDArray[Any]
_LEAST_SPREAD = 0.05  # or a value that random play hardly moves would be blown up
_RIDGE = 0.03  # likewise for a combination of values
_REWARD_SCALE = 5.0


@dataclass(frozen=True)
class Calibration:
    """Measured once, on random play."""

    centre: Array  # (observation,)
    whitening: Array  # (observation, observation)
    mean_rewards: Array  # (steps,)

    @classmethod
    def measure(cls, env: VecEnv, steps: int, seed: int) -> "Calibration":
        random = np.random.default_rng(seed)
        env.reset()
        actions = int(env.action_space.n)  # type: ignore[attr-defined]
        played = [env.step(random.integers(actions, size=env.num_envs)) for _ in range(steps)]
        seen = np.array([step[0] for step in played], np.float64).reshape(steps * env.num_envs, -1)
        spread = np.maximum(seen.std(axis=0), _LEAST_SPREAD)
        variances, axes = np.linalg.eigh(np.cov((seen / spread).T))
        whitening = (axes / np.sqrt(variances + _RIDGE)) @ axes.T / spread[:, None]
        mean_rewards = np.array([step[1].mean() for step in played])
        arrays = seen.mean(axis=0), whitening, mean_rewards
        return cls(*(array.astype(np.float32) for array in arrays))

    @classmethod
    def centring(cls, columns: int) -> "Calibration":
        """For rows whose values each run from 0 to 1, and which random play would not spread."""
        return cls(
            np.full(columns, 0.5, np.float32), 2 * np.eye(columns, dtype=np.float32), np.empty(0)
        )

    def whiten(self, observations: Array) -> Array:
        return np.asarray((observations - self.centre) @ self.whitening)

    def folded(self, weights: Array, biases: Array) -> tuple[Array, Array]:
        """A first layer, (outputs, inputs), that does to raw observations what this did to ours."""
        weights = weights.astype(float) @ self.whitening.T
        return weights.astype(np.float32), (biases - weights @ self.centre).astype(np.float32)


class Conditioned(VecEnvWrapper):
    """Each run of `twins` games must share a seed. `mean_score` is the last episodes'.

    Notes are scaled already, and come without a calibration.
    """

    def __init__(
        self, env: VecEnv, calibration: Calibration | None, twins: int, learners: int
    ) -> None:
        shape = env.observation_space.shape
        super().__init__(env, spaces.Box(-np.inf, np.inf, shape, np.float32))
        self.calibration, self.twins, self._learners = calibration, twins, learners
        self.mean_score = np.nan
        self._step = 0

    def reset(self) -> Array:
        self._step = 0
        return self._whiten(np.asarray(self.venv.reset()))

    def step_wait(self) -> tuple[Array, Array, Array, list[dict[str, Any]]]:
        observations, rewards, ended, infos = self.venv.step_wait()
        rewards = (rewards - self._baseline(rewards)) * _REWARD_SCALE
        self._step += 1
        if ended[0]:
            self._step, self.mean_score = 0, statistics.fmean(info["score"] for info in infos)
            for info in infos:
                info["terminal_observation"] = self._whiten(info["terminal_observation"])
        return self._whiten(np.asarray(observations)), rewards, ended, infos

    def _whiten(self, observations: Array) -> Array:
        return self.calibration.whiten(observations) if self.calibration else observations

    def _baseline(self, rewards: Array) -> Any:
        if self.calibration and self.twins == 1:
            return self.calibration.mean_rewards[self._step]
        groups = rewards.reshape(-1, self.twins, self._learners)
        return ((groups.sum(axis=1, keepdims=True) - groups) / (self.twins - 1)).ravel()
