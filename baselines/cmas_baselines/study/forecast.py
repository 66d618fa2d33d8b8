"""How long a study will take, from a short trial on this machine."""

import time

from cmas_env.game.rules import Rules
from cmas_env.game.seeds import episode_seeds
from cmas_env.scoring import score_players

from ..evolution.neat_search import NeatSearch
from .plan import Plan

_TRIAL_SECONDS = 0.25
_TRIAL_POPULATION = 20
_GENERATIONS_TO_DOUBLE = 125  # the cost of breeding, averaged over a run, as its networks grow
_REPORT_SECONDS = 15


def seconds_needed(plan: Plan, episodes: int, cores: int) -> float:
    """For that many of the plan's episodes, if every core is free and as fast as this one."""
    scale, total = plan.scale, sum(plan.episodes_by_job().values())
    playing = total * sum(map(_seconds_an_episode, plan.games.values())) / len(plan.games)
    genomes = len(plan.runs()) * scale.population * scale.generations
    breeding = genomes * _seconds_a_genome() * (1 + scale.generations / _GENERATIONS_TO_DOUBLE)
    return (playing + breeding) * episodes / total / min(cores, len(plan.runs())) + _REPORT_SECONDS


def spoken(seconds: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.0f} seconds"


def _seconds_an_episode(rules: Rules) -> float:
    score_players(rules, ["random"], "each", episode_seeds(0, "forecast", 1))  # compiles
    players, count = ["exploit-private", "explore-private"], 7
    while True:
        start = time.thread_time()
        score_players(rules, players, "each", episode_seeds(0, "forecast", count))
        if (spent := time.thread_time() - start) > _TRIAL_SECONDS / 2:
            return spent / (count * len(players))
        count *= 3


def _seconds_a_genome() -> float:
    search, start = NeatSearch(_TRIAL_POPULATION, 0), time.thread_time()
    search.ask(0)
    search.tell(0, range(_TRIAL_POPULATION))
    return (time.thread_time() - start) / _TRIAL_POPULATION
