"""How the core is to hold a game: its traits, its landscape's tables and its counts."""

import math
from typing import Any

from ..game.rules import Rules
from .lookups.counters import WIDE_FROM
from .lookups.random import CONTRIBUTION_BITS
from .state.cases import SCOUTED, TRIAL, WITH_MEMORIES

_LARGEST_LISTED_N = 12
_WIDEST_WINDOW = 9
_WIDEST_CHUNK = 5
_MOST_WIRED_ENTRIES = 8192  # more take longer to draw than to work out when they are needed
_MOST_TRIAL_ENTRIES = 1024  # a firm evaluates only one point a step
_TRAIT_OF_MOVES = {
    "paper": WITH_MEMORIES,
    "open": WITH_MEMORIES,
    "scouted": SCOUTED,
    "trial": TRIAL,
}


def traits_of(rules: Rules) -> dict[str, int]:
    return {"moves": _TRAIT_OF_MOVES[rules.moves], "is_wired": int(not rules.has_papers_landscape)}


def uses_counters(rules: Rules) -> bool:
    """Whether a counter for each point is both small enough and faster than a log of visits."""
    visits = rules.agents * rules.steps
    ball = sum(math.comb(rules.n, flips) for flips in range(rules.radius + 1))
    return 1 << rules.n <= max(4096, 16 * visits) and ball <= 200 + visits // 8


def has_wide_counters(rules: Rules) -> bool:
    return rules.agents * rules.steps >= WIDE_FROM


def terrain_of(rules: Rules) -> dict[str, Any]:
    if rules.landscape is not None:
        return {
            "has_values": True,
            "has_tables": False,
            "chunks": 0,
            "given": rules.landscape.values,
        }
    n, k = rules.n, rules.k
    common = {
        "has_values": n <= _LARGEST_LISTED_N,
        "is_fixed": rules.landscape_seed is not None,
        "fixed_seed": rules.landscape_seed or 0,
        "scale": 1 / (n << CONTRIBUTION_BITS),
    }
    if not rules.has_papers_landscape:
        is_trying = _TRAIT_OF_MOVES[rules.moves] == TRIAL
        most = _MOST_TRIAL_ENTRIES if is_trying else _MOST_WIRED_ENTRIES
        return common | {"has_tables": n << rules.widest_reading <= most}
    width = max(1, min(_WIDEST_CHUNK, _WIDEST_WINDOW - k, n - k))
    window, chunks = width + k, -(-n // width)
    return common | {
        "k": k,
        "width": width,
        "window": window,
        "chunks": chunks,
        "plain_chunks": min(chunks, (64 - window) // width + 1),
        "has_tables": window <= _WIDEST_WINDOW,
    }


def planes_of(rules: Rules) -> int:
    """All the bits, or enough that hardly any distant visit looks near."""
    return rounded_up(min(rules.n, 12 + 4 * rules.radius), 4)


def rounded_up(size: int, unit: int) -> int:
    return size + -size % unit
