"""An evolution as a job for the engine."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..runs import Slice
from .run import Evolution
from .settings import EvolutionSettings


@dataclass(frozen=True)
class EvolutionJob:
    """A job whose result is the JSON of a `Champion`."""

    name: str
    settings: EvolutionSettings
    threads: int = 1
    progress: Callable[[int], None] | None = None  # only where it runs in the caller's process

    @property
    def episodes(self) -> int:
        return self.settings.total_episodes

    def advance(self, state: Any, seconds: float) -> Slice:
        deadline = time.monotonic() + seconds
        evolution = Evolution(self.settings, state, self.threads, self.progress)
        while (champion := evolution.step()) is None:
            if time.monotonic() >= deadline:
                played = evolution.generation * self.settings.generation_episodes
                return Slice(played, False, evolution.to_json())
        return Slice(self.episodes, True, champion.to_json())
