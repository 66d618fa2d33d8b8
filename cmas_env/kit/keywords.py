"""The rule keywords. Each is declared once, and its checks, option and help follow from that."""

import dataclasses
import math
import os
import textwrap
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypedDict, get_args

from numpy.typing import ArrayLike

from ..errors import InputError, flag, real_number, shown, whole_number
from ..readers.landscapes.interactions import (
    MOST_K,
    MOST_N,
    Interactions,
    as_interactions,
    check_sizes,
    most_read,
)
from .landscape import Landscape
from .network import SeatNetwork, as_network, clubs

MOST_VISITS = 10_000_000


class Keyword(NamedTuple):
    default: Any
    help: str
    limits: tuple[float, float]  # of a number
    unset: str  # what None means, in words
    kind: Any = None  # int, float, bool, a pair of floats, or str for a name or a file


def rule(default: Any, help: str, low: float = 0, high: float = 1, unset: str = "") -> Any:
    """Declare a keyword. A number must lie from `low` to `high`."""
    return dataclasses.field(
        default=default, metadata={"rule": Keyword(default, help, (low, high), unset)}
    )


@dataclass(frozen=True)
class RuleValues:
    """The rules, checked on creation so that compiled code can trust them.

    Add a new keyword at the end, and to `RuleKeywords` below.
    """

    n: int = rule(20, "The number of bits of a point.", 1, MOST_N)
    k: int = rule(3, "The other bits that each bit interacts with. It is below n.", 0, MOST_K)
    agents: int = rule(8, "The number of seats, the opponents' included.", 1, 10_000)
    steps: int = rule(100, "The length of an episode.", 1, 100_000)
    radius: int = rule(2, "A visit changes the fitness of points up to so many bits away.", 0, 64)
    intensity_start: float = rule(1.05, "What the first nearby visit multiplies fitness by.", 0, 10)
    intensity_end: float = rule(0.9, "What a late visit multiplies fitness by.", 0, 10)
    intensity_visits: int = rule(10, "The visit that first has intensity_end.", 1, MOST_VISITS)
    explore_range: tuple[float, float] = rule(
        (0.5, 1.0), "The smallest and the largest share of the bits that a jump flips."
    )
    explore_attempts: int = rule(10, "The most jumps that an explorer tries in a step.", 1, 10_000)
    threshold: float = rule(0.5, "The least fitness that counts as high.")
    memory_size: int | None = rule(
        None, "The most points that a memory holds.", 1, 10**9, unset="no limit"
    )
    rechecks: int = rule(1, "How often a used memory reads its best point again a step.", 0, 10**9)
    landscape_seed: int | None = rule(
        None, "A seed that fixes one landscape.", 0, 2**63 - 1, unset="a new one each episode"
    )
    landscape: Landscape | None = rule(
        None,
        "Your own fitness values, as a file, an array or a Landscape. They set n, replace k and "
        "interactions, and cannot be shocked.",
        unset="an NK landscape",
    )
    moves: str = rule("paper", "What an action means. Each task has its own kind of moves.")
    network: SeatNetwork | None = rule(
        None,
        "Who hears whom: full, line, ring, star, clubs such as clubs:4, a file, a matrix of 0 and "
        "1, a pandas table of edges, or a NetworkX graph. The last four set agents.",
        unset="full",
    )
    memory_starts: int | None = rule(
        None, "Random points that each memory starts with.", 1, 1000, unset="the agents' own points"
    )
    waiting_visits: bool = rule(True, "Whether rtts-matched leaves visits while it waits.")
    swaps: bool = rule(False, "Whether a report passes only if both agents made an offer.")
    interactions: Interactions = rule(
        "adjacent", "Which bits interact: adjacent, random, blocks, an n × n matrix, or its file."
    )
    shock_every: int | None = rule(
        None, "The steps between shocks, which change the landscape.", 1, 10**9, unset="no shocks"
    )
    shock_share: float = rule(1.0, "The share of the contributions that a shock draws anew.")

    def __post_init__(self) -> None:
        for name, keyword in KEYWORDS.items():
            object.__setattr__(self, name, _checked(name, keyword, getattr(self, name)))
        if self.network is not None:
            network = as_network(self.network, self.agents)
            object.__setattr__(self, "network", None if network.is_full else network)
        if self.landscape is not None and self.landscape.n != self.n:
            raise InputError(f"the landscape has {self.landscape.n} bits, but n is {self.n}")
        if self.landscape is not None and self.shock_every is not None:
            raise InputError("a given landscape has no tables to draw anew, so it takes no shocks")
        object.__setattr__(self, "interactions", as_interactions(self.interactions))
        check_sizes(self.interactions, self.n, self.k)
        if self.agents * self.steps > MOST_VISITS:
            raise InputError(
                f"agents × steps must be at most {MOST_VISITS:,}, not {self.agents * self.steps:,}"
            )

    @property
    def seat_network(self) -> SeatNetwork:
        """The network, also where it is the full one."""
        return self.network or clubs(self.agents, self.agents)

    @property
    def has_k(self) -> bool:
        """False for a user's own landscape or matrix of interactions."""
        return self.landscape is None and isinstance(self.interactions, str)

    @property
    def assumed_k(self) -> int:
        """The k that players' models assume: the rule's, or else the default."""
        return self.k if self.has_k else min(RuleValues.k, self.n - 1)

    @property
    def widest_reading(self) -> int:
        """The most bits that a contribution reads, in the landscape or in a model of it."""
        return most_read(self.interactions, self.assumed_k)

    @property
    def has_papers_landscape(self) -> bool:
        """Whether adjacent bits interact, and the landscape lasts."""
        return self.interactions == "adjacent" and self.shock_every is None

    @property
    def is_still(self) -> bool:
        """Whether visits leave every fitness as it is."""
        return self.intensity_start == self.intensity_end == 1

    @property
    def shocked(self) -> int:
        """The number of contributions whose tables a shock draws anew."""
        return max(1, math.floor(round(self.shock_share * self.n, 9) + 0.5))

    def keywords(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in KEYWORDS}


def _kind_of(annotation: Any) -> Any:
    plain = (int, float, bool, tuple[float, float])
    return next((kind for kind in (annotation, *get_args(annotation)) if kind in plain), str)


KEYWORDS: dict[str, Keyword] = {
    field.name: field.metadata["rule"]._replace(kind=_kind_of(field.type))
    for field in dataclasses.fields(RuleValues)
}


def _checked(name: str, keyword: Keyword, value: Any) -> Any:
    low, high = keyword.limits
    if keyword.kind is str or (value is None and keyword.default is None):
        return value
    if keyword.kind is bool:
        return flag(name, value)
    if keyword.kind is int:
        return whole_number(name, value, int(low), high)
    if keyword.kind is float:
        return real_number(name, value, low, high)
    try:
        first, last = value
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a pair (low, high), not {shown(value)}") from None
    pair = tuple(real_number(f"each end of {name}", end, low, high) for end in (first, last))
    if pair[0] > pair[1]:
        raise InputError(f"{name} must run from low to high, not {pair}")
    return pair


def _in_docstring(name: str, keyword: Keyword) -> str:
    default = keyword.unset or repr(keyword.default)
    low, high = keyword.limits
    is_bounded = keyword.kind in (int, float) and high < 10**9
    most = f" It is from {low:,} to {high:,}." * is_bounded
    text = f"{name}: {keyword.help}{most} Default: {default}."
    return textwrap.fill(text, 100, initial_indent=" " * 8, subsequent_indent=" " * 12) + "\n"


class _Graph(Protocol):
    def is_directed(self) -> bool: ...


class _SparseMatrix(Protocol):
    def toarray(self) -> Any: ...


class RuleKeywords(TypedDict, total=False):
    """The rules: the keywords with which environments and functions change a preset's settings.

    Pass them directly, as in `cmas_env.evaluate("random", k=5, agents=16)`. A preset replaces some
    of these defaults, and an environment's `rules` shows the values that hold. A task refuses the
    rules that have no meaning there, such as those of memories on alliance and classic.

    Attributes:
        max_cycles: PettingZoo's name for `steps`.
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


RuleKeywords.__module__ = "cmas_env"  # as signatures are to name it
RuleKeywords.__doc__ = (RuleKeywords.__doc__ or "").replace(
    "Attributes:\n", "Attributes:\n" + "".join(map(_in_docstring, KEYWORDS, KEYWORDS.values()))
)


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
    """The keywords of a batch of games."""

    threads: int | None
    max_episode_steps: int | None
