"""Evolving strategies, as CPPNs or plain tables, by NEAT or CMA-ES."""

from typing_extensions import Unpack

from cmas_env.files import FilePath
from cmas_env.game.keywords import RuleKeywords
from cmas_env.game.players import Opponents
from cmas_env.game.rules import make_rules
from cmas_env.threads import thread_count

from ..runs.records import Evolved
from .in_folder import evolve_in_folder
from .network import Network
from .run import Champion, Evolution
from .settings import EvolutionSettings, sizes_for

__all__ = ["Champion", "Network", "evolve"]


def evolve(
    preset: str = "sparse",
    opponents: Opponents = "mixed",
    *,
    population: int | None = None,
    generations: int | None = None,
    episodes: int | None = None,
    encoding: str = EvolutionSettings.encoding,
    seed: int = 0,
    test_episodes: int | None = None,
    threads: int | None = None,
    out: FilePath | None = None,
    speciation: str = EvolutionSettings.speciation,
    **rules: Unpack[RuleKeywords],
) -> Champion[Evolved]:
    """What `cmas evolve` does. The default sizes are the paper's: ten million episodes.

    They are 100 genomes, 500 generations, 200 episodes and 4,000 test episodes. On alliance they
    are 50, 50, 56 and 1,400.

    `opponents` are as in `cmas_env.evaluate`, or "self" to coevolve them. With `out`, the run
    keeps its checkpoint and results in that folder, and the same call resumes it.
    """
    sizes = ("population", "generations", "episodes", "test_episodes")
    others = ("opponents", "encoding", "seed", "threads", "out", "speciation")
    checked = make_rules(preset, rules, (*sizes, *others))
    chosen = sizes_for(
        checked,
        population=population,
        generations=generations,
        episodes=episodes,
        test_episodes=test_episodes,
    )
    settings = EvolutionSettings(
        checked, opponents, encoding=encoding, seed=seed, speciation=speciation, **chosen
    )
    if out is not None:
        return evolve_in_folder(settings, out, thread_count(threads))
    return Evolution(settings, threads=thread_count(threads)).finish()
