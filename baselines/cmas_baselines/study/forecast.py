"""How long a study will take, from a short trial on this machine."""

import time
from collections.abc import Callable

from cmas_env import evaluate
from cmas_env.rules import Rules

from ..evolution.run import Evolution
from ..evolution.settings import EvolutionSettings
from .plan import Plan

_TRIAL_GENERATIONS = 4
_TRIAL_TURNS = 6400  # of a genome
# Tables share more of their episodes as they converge, and grow. These are fitted to whole runs.
_SHARING_GENERATIONS, _LEAST_PLAYED = 12, 0.14
_GENERATIONS_TO_DOUBLE = 125  # the cost of breeding, averaged over a run
_PLAYED_IN_A_CENSUS = 0.2  # measured, of the time that its tables would take one by one
_REPORT_SECONDS = 15


def seconds_needed(plan: Plan, episodes: int, cores: int) -> float:
    """For that many of the plan's episodes, if every core is free and as fast as this one."""
    scale, total, parts = plan.scale, sum(plan.episodes_by_job().values()), (plan, *plan.readings())
    runs = [part.evolution(run).settings for part in parts for run in part.runs()]
    shared = sum(run.total_episodes for run in runs)
    young = _SHARING_GENERATIONS / (_SHARING_GENERATIONS + scale.generations)
    played = _LEAST_PLAYED + (1 - _LEAST_PLAYED) * young
    breeding = len(runs) * scale.generations * (1 + scale.generations / _GENERATIONS_TO_DOUBLE)
    raced = sum(plan.census(*each).episodes for each in plan.censuses())
    unshared = total - shared - (1 - _PLAYED_IN_A_CENSUS) * raced
    seconds = 0.0
    for rules in plan.games.values():
        an_episode, a_generation = _evolution_costs(rules, scale.population)
        alone = unshared * _seconds_an_episode(rules)
        seconds += (alone + shared * played * an_episode + breeding * a_generation) / len(
            plan.games
        )
    return seconds * episodes / total / min(cores, len(runs)) + _REPORT_SECONDS


def spoken(seconds: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.0f} seconds"


def _timed(work: Callable[[], object]) -> float:
    start = time.thread_time()
    work()
    return time.thread_time() - start


def _seconds_an_episode(rules: Rules) -> float:
    def play(player: str, episodes: int) -> float:
        return _timed(lambda: evaluate(player, "dense", "each", episodes, 0, 1, **rules.keywords()))

    play("random", 1)  # compiles
    count = 7 * max(1, _TRIAL_TURNS // (rules.agents * rules.steps))
    return (play("exploit-private", count) + play("explore-private", count)) / (2 * count)


def _evolution_costs(rules: Rules, population: int) -> tuple[float, float]:
    """The seconds for a genome's episode in a young population, and for breeding that."""
    genomes, episodes = min(population, 100), 7
    Evolution(EvolutionSettings(rules, "each", 4, 2, 1)).step()  # compiles
    run = Evolution(EvolutionSettings(rules, "each", genomes, _TRIAL_GENERATIONS, 1))
    generation = _timed(run.step)
    breeding = _timed(lambda: run.optimiser.ask(1)) + _timed(
        lambda: run.optimiser.tell(1, range(genomes))
    )
    return max(generation - breeding, 0) / (genomes * episodes), breeding * population / genomes
