"""The keywords of the entry points, with their types, for editors and type checkers."""

import os
from typing import Any, Protocol, TypedDict

from numpy.typing import ArrayLike

from ..landscapes import Landscape


class _Graph(Protocol):
    def is_directed(self) -> bool: ...


class _SparseMatrix(Protocol):
    def toarray(self) -> Any: ...


class RuleKeywords(TypedDict, total=False):
    """The keywords that change a preset's rules. docs/rules.md gives their meanings and limits."""

    n: int
    k: int
    agents: int
    steps: int
    max_cycles: int
    radius: int
    intensity_start: float
    intensity_end: float
    intensity_visits: int
    explore_range: tuple[float, float]
    explore_attempts: int
    threshold: float
    memory_size: int | None
    rechecks: int
    landscape_seed: int | None
    landscape: Landscape | os.PathLike[str] | ArrayLike | None
    moves: str
    network: os.PathLike[str] | ArrayLike | _Graph | _SparseMatrix | None
    memory_starts: int | None
    waiting_visits: bool
    swaps: bool
    interactions: os.PathLike[str] | ArrayLike | _SparseMatrix
    shock_every: int | None
    shock_share: float


class FeedbackKeywords(RuleKeywords, total=False):
    """The rules, and what an environment tells its learners."""

    team_reward: float
    global_state: bool
    step_info: bool


class EnvKeywords(FeedbackKeywords, total=False):
    """The keywords of every environment."""

    conditional_store: bool
    flat_actions: bool
    render_mode: str | None


class BatchKeywords(EnvKeywords, total=False):
    """Those of a batch of games."""

    threads: int | None
    max_episode_steps: int | None
