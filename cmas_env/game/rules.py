"""The settings of a game. docs/rules.md says what each one means."""

import dataclasses
import functools
import logging
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, flag, one_of, real_number, shown, unknown, whole_number
from ..readers.landscapes import Landscape, as_landscape
from ..readers.landscapes.interactions import (
    InteractionMatrix,
    Interactions,
    as_interactions,
    check_sizes,
    most_read,
)
from .moves import MOVES, Moves
from .network import Hearing, as_network, clubs

PRESETS: dict[str, dict[str, Any]] = {
    "sparse": {"n": 20},
    "dense": {"n": 10},
    "open": {"n": 20, "moves": "open"},
    "alliance": {"n": 16, "moves": "scouted"},
    "classic": {
        "n": 15,
        "k": 7,
        "interactions": "random",
        "moves": "trial",
        "intensity_start": 1,
        "intensity_end": 1,
    },
}
PAPER_PRESETS = ("sparse", "dense")  # what is played where no preset is named
MOST_VISITS = 10_000_000
TEAM_KEYWORDS = ("team_reward", "global_state", "step_info")  # of environments; no rules
NK_KEYWORDS = ("k", "landscape_seed", "interactions")

_WHOLE_NUMBERS = {
    "n": (1, 64),
    "k": (0, 16),
    "agents": (1, 10_000),
    "steps": (1, 100_000),
    "radius": (0, 64),
    "intensity_visits": (1, MOST_VISITS),
    "explore_attempts": (1, 10_000),
    "memory_size": (1, 10**9),
    "rechecks": (0, 10**9),
    "landscape_seed": (0, 2**63 - 1),
    "memory_starts": (1, 1000),
    "shock_every": (1, 10**9),
}
_REAL_NUMBERS = {
    "intensity_start": (0, 10),
    "intensity_end": (0, 10),
    "threshold": (0, 1),
    "shock_share": (0, 1),
}
_OPTIONAL = ("memory_size", "landscape_seed", "memory_starts", "shock_every")


@dataclass(frozen=True)
class Rules:
    """Checked on creation, so that compiled code can trust them."""

    n: int = 20
    k: int = 3
    agents: int = 8
    steps: int = 100
    radius: int = 2
    intensity_start: float = 1.05
    intensity_end: float = 0.9
    intensity_visits: int = 10
    explore_range: tuple[float, float] = (0.5, 1.0)
    explore_attempts: int = 10
    threshold: float = 0.5
    memory_size: int | None = None
    rechecks: int = 1
    landscape_seed: int | None = None
    landscape: Landscape | None = None
    moves: str = "paper"
    network: Hearing | None = None  # given in any form that `as_network` takes
    memory_starts: int | None = None
    waiting_visits: bool = True
    swaps: bool = False
    interactions: Interactions = "adjacent"  # given in any form that `as_interactions` takes
    shock_every: int | None = None
    shock_share: float = 1.0
    # No rule: it only says which of a bundled player's versions a name stands for.
    preset: str = dataclasses.field(default="sparse", compare=False)

    def __post_init__(self) -> None:
        for name, limits in _WHOLE_NUMBERS.items():
            if getattr(self, name) is not None or name not in _OPTIONAL:
                object.__setattr__(self, name, whole_number(name, getattr(self, name), *limits))
        for name, limits in _REAL_NUMBERS.items():
            object.__setattr__(self, name, real_number(name, getattr(self, name), *limits))
        object.__setattr__(self, "explore_range", _checked_range(self.explore_range))
        flag("waiting_visits", self.waiting_visits)
        flag("swaps", self.swaps)
        one_of("kind of moves", self.moves, MOVES)
        if self.network is not None:
            network = as_network(self.network, self.agents)
            object.__setattr__(self, "network", None if network.is_full else network)
        if self.landscape is not None and self.landscape.n != self.n:
            raise InputError(f"the landscape has {self.landscape.n} bits, but n is {self.n}")
        if self.landscape is not None and self.shock_every is not None:
            raise InputError("a given landscape has no tables to draw anew, so it takes no shocks")
        object.__setattr__(self, "interactions", as_interactions(self.interactions))
        check_sizes(self.interactions, self.n, self.k)
        if (self.memory_starts or 0) > 1 << self.n:
            raise InputError(
                f"memory_starts is {self.memory_starts}, but {self.n} bits make only "
                f"{1 << self.n} points"
            )
        if self.agents * self.steps > MOST_VISITS:
            raise InputError(
                f"agents × steps must be at most {MOST_VISITS:,}, not {self.agents * self.steps:,}"
            )
        fewest, most = self.jump_flips
        if fewest > most:
            raise InputError(
                f"explore_range {self.explore_range} holds no whole number of the {self.n} bits"
            )
        for name in self.game.idle_keywords:
            if getattr(self, name) != getattr(Rules, name):
                raise InputError(f"{name} has no meaning on {self.task}")
        self.game.check(self)

    @property
    def game(self) -> Moves:
        """The description of its kind of moves."""
        return MOVES[self.moves]

    @property
    def task(self) -> str:
        """The preset, unless the rule `moves` has turned it into another task."""
        return self.preset if self.preset in presets_of(self.game) else self.game.preset

    @property
    def hearing(self) -> Hearing:
        """The network, also where it is the full one."""
        return self.network or clubs(self.agents, self.agents)

    @property
    def has_k(self) -> bool:
        """False for a user's own landscape or matrix of interactions."""
        return self.landscape is None and isinstance(self.interactions, str)

    @property
    def assumed_k(self) -> int:
        """The k that players' models assume: the rule's, or else the presets'."""
        return self.k if self.has_k else min(Rules.k, self.n - 1)

    @property
    def widest_reading(self) -> int:
        """The most bits that a contribution reads, in the landscape or in a model of it."""
        return most_read(self.interactions, self.assumed_k)

    @property
    def has_papers_landscape(self) -> bool:
        """Whether adjacent bits interact, and the landscape lasts."""
        return self.interactions == "adjacent" and self.shock_every is None

    @property
    def shocked(self) -> int:
        """The contributions whose tables a shock draws anew."""
        return max(1, math.floor(round(self.shock_share * self.n, 9) + 0.5))

    @property
    def observation_shape(self) -> tuple[int, ...]:
        return self.game.observation_shape(self)

    @property
    def observation_size(self) -> int:
        return math.prod(self.observation_shape)

    @property
    def jump_flips(self) -> tuple[int, int]:
        """The fewest and the most bits that a jump flips."""
        low, high = (round(share * self.n, 9) for share in self.explore_range)  # 0.28 · 25 is 7
        return math.ceil(low), math.floor(high)

    @property
    def tree_evaluations(self) -> int:
        """Of one tree search: its own point, and those one and two flips away."""
        return 1 + self.n * (self.n + 1) // 2

    @property
    def tree_period(self) -> int:
        """The steps between the moves of `rtts-matched`, which then evaluates about 8 a step."""
        return max(1, round(self.tree_evaluations / 8))

    def keywords(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in KEYWORDS}

    def changes(self) -> dict[str, Any]:
        """The rules that differ from the preset's, as plain values. A file is given by a name."""
        usual, given = _usual_rules(self.preset), self.keywords()
        if self.landscape is not None:  # it brings its own k
            given |= {"landscape": "your own", "k": usual.k, "interactions": usual.interactions}
        if isinstance(self.interactions, InteractionMatrix):
            given["k"] = usual.k
        return {
            name: getattr(value, "name", value)
            for name, value in given.items()
            if value != getattr(usual, name)
        }


KEYWORDS = tuple(field.name for field in dataclasses.fields(Rules) if field.compare)


def id_of(preset: str) -> str:
    return f"CMAS-{preset.title()}-v0"


def presets_of(moves: Moves) -> list[str]:
    return [
        name for name, rules in PRESETS.items() if rules.get("moves", Rules.moves) == moves.name
    ]


@functools.cache
def _usual_rules(preset: str) -> Rules:
    return Rules(**PRESETS[preset], preset=preset)


def make_rules(
    preset: str, keywords: Mapping[str, Any], others: tuple[str, ...] = (), seats: int | None = None
) -> Rules:
    """A preset with changes. `others` are the caller's own keywords, to suggest for a typo.

    `seats` is the number of agents, unless the keywords or a network's own size say otherwise.
    """
    settings = dict(PRESETS[one_of("preset", preset, PRESETS)], agents=seats or Rules.agents)
    settings |= keywords
    if "max_cycles" in settings:
        cycles = settings.pop("max_cycles")
        if settings.setdefault("steps", cycles) != cycles:
            raise InputError("max_cycles is another name for steps, but the two differ")
    for name in settings:
        if name in TEAM_KEYWORDS:
            raise InputError(f"{name} is an argument of an environment, and changes no score")
        if name in ("conditional_store", "flat_actions", "render_mode"):
            raise InputError(f"{name} is an argument of an environment; a player needs none")
        if name not in KEYWORDS:
            raise unknown("keyword", name, (*KEYWORDS, "preset", *others))
    if settings.get("landscape") is not None:
        landscape = as_landscape(settings["landscape"], keywords.get("n"))
        for name in NK_KEYWORDS:
            if keywords.get(name) is not None and not _is_idle(keywords[name]):
                logging.getLogger("cmas_env").warning(f"{name} has no effect on a given landscape.")
        n = keywords.get("n", landscape.n)
        settings |= {"landscape": landscape, "n": n, "k": 0, "landscape_seed": None}
        settings["interactions"] = Rules.interactions
    interactions = settings["interactions"] = as_interactions(
        settings.get("interactions", "adjacent")
    )
    if isinstance(interactions, InteractionMatrix):
        if keywords.get("k"):
            logging.getLogger("cmas_env").warning("k has no effect on a matrix of interactions.")
        settings |= {"n": keywords.get("n", len(interactions.reads)), "k": 0}
    if settings.get("network") is not None and "agents" not in keywords:
        network = as_network(
            settings["network"], settings.get("agents", Rules.agents), may_resize=True
        )
        settings |= {"network": network, "agents": len(network.group_of)}
    rules = Rules(**settings, preset=preset)
    for warning in _idle_changes(rules):
        logging.getLogger("cmas_env").warning(warning)
    return rules


def _idle_changes(rules: Rules) -> Iterator[str]:
    """Warnings of changed rules that do nothing, or not what they seem to say."""
    changed = rules.changes()
    if rules.shock_every is None and "shock_share" in changed:
        yield "shock_share has no effect without shock_every."
    elif (rules.shock_every or 0) >= rules.steps:
        yield f"With shock_every = {rules.shock_every}, no shock comes before the episode's end."
    elif rules.shock_every and rules.shock_share * rules.n < 0.5:
        yield f"With shock_share = {rules.shock_share:g}, a shock still changes one contribution."
    if rules.intensity_start == rules.intensity_end:
        is_still = rules.intensity_start == 1
        for name in sorted(changed.keys() & {"intensity_visits", *["radius"] * is_still}):
            yield f"{name} changes no fitness while both intensities are {rules.intensity_end:g}."
        if is_still and rules.shock_every is None and "rechecks" in changed:
            yield "rechecks has no effect on a landscape that does not change."
    if "threshold" in changed and rules.game.threshold_is_idle:
        yield f"On {rules.task}, threshold changes no score, but only the figure low_visits."
    if isinstance(changed.get("interactions"), str) and rules.k == 0 and rules.has_k:
        yield "interactions has no effect with k = 0."


def _is_idle(value: Any) -> bool:
    """Whether it is what `Rules.keywords` gives for an NK keyword beside a given landscape."""
    return isinstance(value, int | str) and value in (0, Rules.interactions)


def _checked_range(shares: Any) -> tuple[float, float]:
    try:
        low, high = shares
    except (TypeError, ValueError):
        raise InputError(f"explore_range must be a pair (low, high), not {shown(shares)}") from None
    low, high = (real_number("each end of explore_range", share, 0, 1) for share in (low, high))
    if low > high:
        raise InputError(f"explore_range must run from low to high, not {(low, high)}")
    return low, high
