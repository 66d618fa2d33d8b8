"""Evolving strategies, as CPPNs or plain tables, by NEAT or CMA-ES."""

from typing_extensions import TypeAliasType, Unpack

from cmas_env.aliases import FilePath
from cmas_env.kit.keywords import RuleKeywords
from cmas_env.players.kinds import Opponents
from cmas_env.rules import make_rules
from cmas_env.threads import thread_count

from ..runs.records import Evolved
from .in_folder import evolve_in_folder
from .network import Network
from .run import Champion, Evolution
from .settings import EvolutionSettings, sizes_for

AnyChampion = TypeAliasType("AnyChampion", Champion[Evolved])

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
) -> AnyChampion:
    """Evolve a strategy, as `cmas evolve` does, and return the best one that was found.

    On sparse and dense the default sizes are the paper's, and take ten million episodes.

    Args:
        preset: "sparse", "dense", "alliance" or "open". On "open", choose the encoding "notes". The
            others search with the paper's free evaluations, so their scores are not comparable.
        opponents: Those of `cmas_env.evaluate`, or "self" to let the opponents evolve too.
        population: The number of candidates in a generation. The default is 100, or 50 on alliance.
        generations: The number of generations. The default is 500, or 50 on alliance.
        episodes: The episodes that each candidate plays in each generation. The default is 200, or
            56 on alliance.
        encoding: What evolves. With "cppn", NEAT evolves a network that fills the tables of a
            `Strategy`. "direct" evolves those tables by NEAT, and "table" by CMA-ES. "continuous"
            evolves a `ContinuousStrategy`. Alliance takes only "cppn", which there evolves an
            `AllianceStrategy`. "notes" evolves a network that rates the open task's notes, by
            default with 50 candidates, 120 generations, 28 episodes and 1,400 test episodes.
        seed: The same seed gives the same result.
        test_episodes: The episodes that each finalist plays, and then the champion. The default is
            4,000, or 1,400 on alliance.
        threads: The number of threads, which changes no result. The default is one for each core.
        out: A folder for the run's checkpoint and results. The same call then resumes the run.
        speciation: "fixed" keeps the paper's threshold between NEAT's species, and "adaptive" moves
            it so that several species survive.
        **rules: Changes to the preset's rules, such as `k=5`. See `cmas_env.RuleKeywords`.

    Example:
        >>> from cmas_baselines.evolution import evolve
        >>> champion = evolve("dense", population=8, generations=2, episodes=7, test_episodes=7)
        >>> champion.strategy.save("strategy.json")
    """
    sizes = ("population", "generations", "episodes", "test_episodes")
    others = ("opponents", "encoding", "seed", "threads", "out", "speciation")
    checked = make_rules(preset, rules, (*sizes, *others))
    chosen = sizes_for(
        checked,
        encoding,
        population=population,
        generations=generations,
        episodes=episodes,
        test_episodes=test_episodes,
    )
    settings = EvolutionSettings(
        checked, opponents, encoding=encoding, seed=seed, speciation=speciation, **chosen
    )
    settings.warn_if_unfair()
    if out is not None:
        return evolve_in_folder(settings, out, thread_count(threads))
    return Evolution(settings, threads=thread_count(threads)).finish()
