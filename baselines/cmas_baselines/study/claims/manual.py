"""Claims about the manual strategies. Their unit is the episode."""

from collections.abc import Iterator

from cmas_env.games.paper.players import MANUAL

from ..data import PAPER_EPISODES, Data
from ..evidence import Check
from ..plan import PRIVATE_ONLY, TIED
from .claim import claim

USING_PUBLIC = tuple(name for name in MANUAL if name not in PRIVATE_ONLY)


def fixed_lead(
    data: Data, preset: str, opponents: str, player: str, rival: str, **bounds: float
) -> Check:
    """By default, it is to be ahead."""
    what = f"{preset}: {player} over {rival}, against {opponents}"
    lead = data.fixed_lead(preset, opponents, player, rival)
    return Check(what, lead, **(bounds or {"low": 0}))  # type: ignore[arg-type]


@claim(
    "sparse-exploit-private",
    "On sparse, exploit-private leads the manual strategies if opponents use public memory.",
    "In each of those four environments, it is ahead of the best of the other five.",
    presets=("sparse",),
    is_fitted=True,
    needs_evolution=False,
    version=2,
)
def sparse_exploit_private(data: Data, preset: str) -> Iterator[Check]:
    others = [name for name in MANUAL if name != "exploit-private"]
    for opponents in USING_PUBLIC:
        rival = data.best_manual(preset, opponents, others)
        yield fixed_lead(data, preset, opponents, "exploit-private", rival)


@claim(
    "sparse-tie",
    "On sparse, exploit-public does as well as exploit-private if opponents never share.",
    f"In both of those environments they are level: a test over the paper's {PAPER_EPISODES} "
    "episodes would miss their gap.",
    presets=("sparse",),
    is_fitted=True,
    needs_evolution=False,
    version=2,
)
def sparse_tie(data: Data, preset: str) -> Iterator[Check]:
    for opponents in PRIVATE_ONLY:
        level = data.level(preset, opponents)
        yield fixed_lead(data, preset, opponents, *TIED, low=-level, high=level)


@claim(
    "dense-explore",
    "On dense, an explorer is the best of the manual strategies.",
    "In each of the six manual environments, the best explorer is ahead of the best exploiter.",
    presets=("dense",),
    is_fitted=True,
    needs_evolution=False,
    version=2,
)
def dense_explore(data: Data, preset: str) -> Iterator[Check]:
    for opponents in MANUAL:
        explorer, exploiter = (
            data.best_manual(preset, opponents, [name for name in MANUAL if name.startswith(kind)])
            for kind in ("explore", "exploit")
        )
        yield fixed_lead(data, preset, opponents, explorer, exploiter)


@claim(
    "dense-memory",
    "On dense, explorers should share among public explorers, and hide among public exploiters.",
    "explore-public is ahead of explore-private against explore-public, and the other way "
    "round against exploit-public.",
    presets=("dense",),
    is_fitted=True,
    needs_evolution=False,
    version=2,
)
def dense_memory(data: Data, preset: str) -> Iterator[Check]:
    yield fixed_lead(data, preset, "explore-public", "explore-public", "explore-private")
    yield fixed_lead(data, preset, "exploit-public", "explore-private", "explore-public")
