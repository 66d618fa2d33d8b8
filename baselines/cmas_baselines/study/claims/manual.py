"""Claims about the manual strategies. Their unit is the episode."""

import math
from collections.abc import Iterator

from cmas_env.game.players import MANUAL

from ..data import Data
from ..evidence import Check
from .claim import GAIN, TIE, claim

PRIVATE_ONLY = tuple(name for name in MANUAL if name.endswith("private"))
USING_PUBLIC = tuple(name for name in MANUAL if name not in PRIVATE_ONLY)


def _lead(
    data: Data, preset: str, opponents: str, player: str, rival: str, is_tie: bool = False
) -> Check:
    lead = data.fixed_lead(preset, opponents, player, rival)
    low, high = (-TIE, TIE) if is_tie else (GAIN, math.inf)
    return Check(f"{player} over {rival}, against {opponents}", lead, low, high)


@claim(
    "sparse-exploit-private",
    "On sparse, exploit-private leads the manual strategies if opponents use public memory.",
    "In each of those four environments, it is better than the best of the other five.",
    presets=("sparse",),
    is_fitted=True,
)
def sparse_exploit_private(data: Data, preset: str) -> Iterator[Check]:
    others = [name for name in MANUAL if name != "exploit-private"]
    for opponents in USING_PUBLIC:
        rival = data.best_manual(preset, opponents, others)
        yield _lead(data, preset, opponents, "exploit-private", rival)


@claim(
    "sparse-tie",
    "On sparse, exploit-public does as well as exploit-private if opponents never share.",
    "The two are level in both of those environments.",
    presets=("sparse",),
    is_fitted=True,
)
def sparse_tie(data: Data, preset: str) -> Iterator[Check]:
    for opponents in PRIVATE_ONLY:
        yield _lead(data, preset, opponents, "exploit-public", "exploit-private", is_tie=True)


@claim(
    "dense-explore",
    "On dense, an explorer is the best of the manual strategies.",
    "In each of the six manual environments, the best explorer is better than the best exploiter.",
    presets=("dense",),
    is_fitted=True,
)
def dense_explore(data: Data, preset: str) -> Iterator[Check]:
    for opponents in MANUAL:
        explorer, exploiter = (
            data.best_manual(preset, opponents, [name for name in MANUAL if name.startswith(kind)])
            for kind in ("explore", "exploit")
        )
        yield _lead(data, preset, opponents, explorer, exploiter)


@claim(
    "dense-memory",
    "On dense, explorers should share among public explorers, and hide among public exploiters.",
    "explore-public is better than explore-private against explore-public, and the other way "
    "round against exploit-public.",
    presets=("dense",),
    is_fitted=True,
)
def dense_memory(data: Data, preset: str) -> Iterator[Check]:
    yield _lead(data, preset, "explore-public", "explore-public", "explore-private")
    yield _lead(data, preset, "exploit-public", "explore-private", "explore-public")
