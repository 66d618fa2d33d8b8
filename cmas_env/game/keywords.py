"""The keywords of the entry points, with their types, for editors and type checkers."""

import os
from typing import Any, Protocol, TypedDict

from numpy.typing import ArrayLike

from ..readers.landscapes import Landscape


class _Graph(Protocol):
    def is_directed(self) -> bool: ...


class _SparseMatrix(Protocol):
    def toarray(self) -> Any: ...


class RuleKeywords(TypedDict, total=False):
    """The rules: the keywords with which environments and functions change a preset's settings.

    Pass them directly, as in `cmas_env.evaluate("random", k=5, agents=16)`. The rules about
    memories and jumps have no meaning on alliance and classic.

    Attributes:
        n: The number of bits of a point, up to 64. It is 20 on sparse and open, 10 on dense, 16 on
            alliance and 15 on classic.
        k: The number of other bits that each bit interacts with. A higher k makes the landscape
            more rugged. It is below n and at most 16. The default is 3, or 7 on classic.
        agents: The number of seats, the opponents' included. The default is 8.
        steps: The length of an episode. The default is 100.
        max_cycles: PettingZoo's name for `steps`.
        radius: A visit changes the fitness of all points that differ from the visited one in at
            most this many bits. The default is 2.
        intensity_start: The factor by which the first nearby visit multiplies a point's fitness.
            The default is 1.05, or 1 on classic.
        intensity_end: The factor of a late visit. The default is 0.9, or 1 on classic.
        intensity_visits: The visit at which the factor reaches `intensity_end`. The default is 10.
        explore_range: The smallest and the largest share of the bits that a jump flips. The default
            is (0.5, 1.0).
        explore_attempts: The most jumps that an exploring agent tries in a step. The default is 10.
        threshold: The least fitness that counts as high. The default is 0.5.
        memory_size: The most points that a memory holds. The default, None, sets no limit.
        rechecks: How often a memory that was used in a step reads the fitness of its best point
            again. The default is 1.
        landscape_seed: A seed that fixes one landscape. By default each episode has a new one.
        landscape: Your own fitness values in place of an NK landscape, as a `Landscape`, an array
            or a file. It sets n, replaces `k` and `interactions`, and cannot be shocked.
        moves: What an action means: "paper" on sparse and dense, "open" on open, "scouted" on
            alliance, and "trial" on classic.
        network: Who hears whom: "full" (the default), "line", "ring", "star", clubs such as
            "clubs:4", a matrix of 0 and 1, a NetworkX graph or a file.
        memory_starts: The number of random points with which each memory starts. By default the
            memories start with the agents' starting points.
        waiting_visits: Whether the player "rtts-matched" leaves visits while it waits between its
            moves. The default is True.
        swaps: On alliance, True lets a report pass only if both agents made an offer to each other.
            The default is False.
        interactions: Which bits interact: "adjacent", "random", "blocks", or an n × n matrix of 0
            and 1 or its file. The default is "adjacent", or "random" on classic.
        shock_every: With a number s, the landscape changes after every s steps, which is called a
            shock. By default there are no shocks.
        shock_share: The share of the bits whose contributions to fitness a shock draws anew. The
            default is 1.
    """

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
