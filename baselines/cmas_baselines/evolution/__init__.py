"""Evolving strategies, as CPPNs or plain tables, by NEAT or CMA-ES."""

from typing_extensions import Unpack

from cmas_env.files import FilePath
from cmas_env.game.keywords import RuleKeywords
from cmas_env.game.players import Opponents
from cmas_env.game.rules import make_rules
from cmas_env.threads import thread_count

from .candidate import Evolved
from .in_folder import evolve_in_folder
from .network import Network
from .run import Champion, Evolution
from .settings import EvolutionSettings

__all__ = ["Champion", "Network", "evolve"]


def evolve(
    preset: str = "sparse",
    opponents: Opponents = "mixed",
    *,
    population: int = EvolutionSettings.population,
    generations: int = EvolutionSettings.generations,
    episodes: int = EvolutionSettings.episodes,
    encoding: str = EvolutionSettings.encoding,
    seed: int = 0,
    test_episodes: int = EvolutionSettings.test_episodes,
    threads: int | None = None,
    out: FilePath | None = None,
    speciation: str = EvolutionSettings.speciation,
    **rules: Unpack[RuleKeywords],
) -> Champion[Evolved]:
    """What `cmas evolve` does. The default sizes are the paper's: ten million episodes.

    `opponents` are as in `cmas_env.evaluate`, or "self" to coevolve them. With `out`, the run
    keeps its checkpoint and results in that folder, and the same call resumes it.
    """
    sizes = ("population", "generations", "episodes", "test_episodes")
    others = ("opponents", "encoding", "seed", "threads", "out", "speciation")
    checked = make_rules(preset, rules, (*sizes, *others))
    settings = EvolutionSettings(
        checked,
        opponents,
        population,
        generations,
        episodes,
        encoding,
        seed,
        test_episodes,
        speciation=speciation,
    )
    if out is not None:
        return evolve_in_folder(settings, out, thread_count(threads))
    return Evolution(settings, threads=thread_count(threads)).finish()
