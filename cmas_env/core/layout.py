"""From checked rules and players to the bytes of a `Game` and of an empty `World`."""

import math
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .counters import ROW, ball_tables
from .jumps import jump_tables
from .kernels import BY_SEED
from .landscape import CONTRIBUTION_BITS
from .lanes import LANES
from .packing import Bytes, pack
from .state import CASES, Game, Touch, World
from .visit_log import BLOCK

if TYPE_CHECKING:
    from ..rules import Rules

_LARGEST_LISTED_N = 12
_WIDEST_WINDOW = 9
_WIDEST_CHUNK = 5


def pack_game(
    rules: "Rules",
    kinds: NDArray[Any],
    s1: NDArray[Any],
    s2: NDArray[Any],
    lineups: NDArray[Any],
    outside_seats: NDArray[Any],
) -> Bytes:
    """kinds: (players,). s1: (players, 4, 4). s2: (players, 2, 2). lineups: (lineups, agents)."""
    players = {
        "kinds": kinds,
        "s1_bars": np.rint(np.cumsum(s1, axis=2)[:, :, :3] * 2**32).ravel(),
        "s2_bars": np.rint(s2[:, :, 0] * 2**32).ravel(),
        "outside_seats": outside_seats,
        "lineups": lineups.ravel(),
    }
    return pack(Game, {**_rule_fields(rules), **players})


@lru_cache(maxsize=8)
def pack_world(rules: "Rules", keeps_figures: bool) -> Bytes:
    """A world whose episode is over, so that its next step starts one."""
    terrain, counted = _terrain(rules), uses_counters(rules)
    blocks = 0 if counted else rules.agents * rules.steps // BLOCK + 1
    most_points = 1 << rules.n
    public = {"heap": min(rules.agents * (rules.steps + 1), most_points)}
    private = {"heap": min(rules.steps + 1, most_points)}
    is_nk = rules.landscape is None
    return pack(
        World,
        {
            "step": rules.steps,
            "next_lineup": BY_SEED,
            "seats": rules.agents,
            "survey": {
                "slots": terrain["chunks"],
                "order": 64,
                "hopefuls": min(rules.explore_attempts, 12),
                "first_ply": rules.n,
                "changes": rules.n,
                "best_changes": rules.n,
                "joint_changes": rules.n * rules.k,
                "near": blocks * LANES,
            },
            "latest": 0 if counted else rules.agents,
            "counters": max(most_points, ROW) if counted else 0,
            "log": blocks * _planes(rules) * LANES,
            "landscape": {
                "values": most_points if terrain["has_values"] and is_nk else 0,
                "tables": terrain["chunks"] << terrain["window"] if terrain["has_tables"] else 0,
                "draws": 2 << rules.k if terrain["has_tables"] else 0,
            },
            "memories": [public] + [private] * rules.agents,
            "buckets": 1 << _bucket_bits(rules),
            "entries": _most_entries(rules),
            "figures": {"states": 4, "trail": rules.steps if keeps_figures else 0},
        },
    )


def fastest_case(rules: "Rules") -> tuple[int, ...]:
    """The last of `CASES` whose assumptions hold, as the kernels take it."""
    fields = _rule_fields(rules)
    actual = {**fields, **fields["terrain"], **fields["jumps"]}
    fitting = (i for i, case in enumerate(CASES) if case.items() <= actual.items())
    return (0,) * max(fitting)


def uses_counters(rules: "Rules") -> bool:
    """Whether a counter for each point is both small enough and faster than a log of visits."""
    visits = rules.agents * rules.steps
    ball = sum(math.comb(rules.n, flips) for flips in range(rules.radius + 1))
    return 1 << rules.n <= max(4096, 16 * visits) and ball <= 200 + visits // 8


def gains(rules: "Rules") -> NDArray[np.float32]:
    """gain(c) for every count that an episode can reach."""
    visit = np.arange(rules.agents * rules.steps)
    last = rules.intensity_visits - 1
    progress = np.minimum(visit, last) / last if last else np.ones(len(visit))
    intensity = rules.intensity_start * (1 - progress) + rules.intensity_end * progress
    with np.errstate(all="ignore"):
        gain = np.nan_to_num(np.concatenate([[1.0], np.cumprod(intensity)]))
        return np.minimum(gain, np.finfo(np.float32).max).astype(np.float32)


@lru_cache(maxsize=8)
def _rule_fields(rules: "Rules") -> dict[str, Any]:
    gain, counted = gains(rules), uses_counters(rules)
    tree_evaluations = 1 + rules.n * (rules.n + 1) // 2
    first_bits = np.packbits(np.tri(BLOCK + 1, BLOCK, -1, np.uint8), axis=1, bitorder="little")
    return {
        "n": rules.n,
        "agents": rules.agents,
        "steps": rules.steps,
        "radius": min(rules.radius, rules.n),
        "intensity_visits": rules.intensity_visits,
        "explore_attempts": rules.explore_attempts,
        "memory_size": rules.memory_size or _most_entries(rules),
        "rechecks": rules.rechecks,
        "tree_evaluations": tree_evaluations,
        "tree_period": max(1, round(tree_evaluations / 8)),
        "has_counters": counted,
        "is_wide": rules.radius + 2 > 7,
        "planes": _planes(rules),
        "bucket_shift": 64 - _bucket_bits(rules),
        "threshold": rules.threshold,
        "peak_gain": gain.max(),
        "gain": gain,
        **(ball_tables(rules.n, rules.radius) if counted else {}),
        "bit_masks": -(np.arange(16)[:, None] >> np.arange(4) & 1).ravel(),
        "first_bits": first_bits.view("<i8").ravel(),
        "bits_in_order": np.arange(64),
        "jumps": jump_tables(rules.n, *rules.jump_flips),
        "terrain": _terrain(rules),
    }


def _terrain(rules: "Rules") -> dict[str, Any]:
    if rules.landscape is not None:
        return {"has_values": True, "has_tables": False, "chunks": 0, "given": rules.landscape.values}
    n, k = rules.n, rules.k
    width = max(1, min(_WIDEST_CHUNK, _WIDEST_WINDOW - k, n - k))
    window, chunks = width + k, -(-n // width)
    touched: list[list[tuple[int, int]]] = [[] for _ in range(n)]
    for chunk, first in enumerate(range(0, n, width)):
        for place in range(min(width, n - first) + k):
            touched[(first + place) % n].append((chunk, 1 << place))
    most = max(2, *map(len, touched))
    touches = [touch for row in touched for touch in row + [(0, 0)] * (most - len(row))]
    return {
        "k": k,
        "width": width,
        "window": window,
        "chunks": chunks,
        "plain_chunks": min(chunks, (64 - window) // width + 1),
        "touches_per_bit": most,
        "has_tables": window <= _WIDEST_WINDOW,
        "has_values": n <= _LARGEST_LISTED_N,
        "is_fixed": rules.landscape_seed is not None,
        "fixed_seed": rules.landscape_seed or 0,
        "scale": 1 / (n << CONTRIBUTION_BITS),
        "touches": np.array(touches, Touch.dtype),
    }


def _planes(rules: "Rules") -> int:
    return rules.n + -rules.n % 4


def _most_entries(rules: "Rules") -> int:
    """A seat adds two entries at the start, and at most one a step."""
    return min(rules.agents * (rules.steps + 2), rules.agents + 1 << rules.n)


def _bucket_bits(rules: "Rules") -> int:
    return _most_entries(rules).bit_length()
