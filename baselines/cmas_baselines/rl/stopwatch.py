"""How much of training's time the environment takes."""

import collections
import contextlib
import time
from collections.abc import Iterator
from typing import Any

from stable_baselines3.common.vec_env import VecEnv, VecEnvWrapper


class Stopwatch(VecEnvWrapper):
    """Adds all calls into the wrapped batch to `seconds["environment"]`."""

    def __init__(self, env: VecEnv) -> None:
        super().__init__(env)
        self.seconds: dict[str, float] = collections.defaultdict(float)

    @contextlib.contextmanager
    def timing(self, name: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.seconds[name] += time.perf_counter() - start

    def reset(self) -> Any:
        with self.timing("environment"):
            return self.venv.reset()

    def step_async(self, actions: Any) -> None:
        with self.timing("environment"):
            self.venv.step_async(actions)

    def step_wait(self) -> Any:
        with self.timing("environment"):
            return self.venv.step_wait()
