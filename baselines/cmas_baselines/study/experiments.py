"""The study's two stages: evolutions and fixed players, and then what the champions do."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from cmas_env import Strategy
from cmas_env.game.players import Player

from ..evolution import Champion
from ..runs import Job
from ..scoring.matches import Match
from .data import Data
from .plan import FIXED_PLAYERS, Contest, Plan, Run, Visit, job_name
from .trace import Trace

SLIVER = 0.05


def run_experiments(plan: Plan, run: Callable[[Sequence[Job]], list[Any]]) -> Data:
    """`run` gives the results of jobs, in their order."""

    def results_of(*groups: dict[Any, Job]) -> list[dict[Any, Any]]:
        results = iter(run([job for group in groups for job in group.values()]))
        return [{key: next(results) for key in group} for group in groups]

    evolved, fixed = results_of(
        {each: plan.evolution(each) for each in plan.runs()},
        {each: _fixed_match(plan, *each) for each in plan.environments()},
    )
    data = Data(plan, {key: Champion.from_json(each) for key, each in evolved.items()}, fixed)
    data.contests, data.traces, data.visits = results_of(
        {each: _contest(data, each) for each in plan.contests()},
        {each: _trace(data, each) for each in plan.contests()},
        {each: _visit(data, each) for each in plan.visits()},
    )
    return data


def without_slivers(strategy: Strategy) -> Strategy:
    tables = (np.where(table < SLIVER, 0, table) for table in (strategy.s1, strategy.s2))
    return Strategy(*(table / table.sum(axis=1, keepdims=True) for table in tables))


def _fixed_match(plan: Plan, preset: str, opponents: str) -> Match:
    name, players = job_name("fixed", preset, opponents), {each: each for each in FIXED_PLAYERS}
    episodes = plan.scale.fixed_episodes
    return Match(name, plan.games[preset], players, opponents, episodes, plan.seed_of(name))


def _contest(data: Data, contest: Contest) -> Match:
    """Each repeat has its own episodes, so that repeats are independent in every way."""
    plan, name, (preset, opponents, repeat) = data.plan, job_name("contest", *contest), contest

    def evolved(against: str, encoding: str = "cppn") -> Strategy:
        return data.champions[Run(preset, against, encoding, repeat)].strategy

    cast: dict[str, Player] = {
        "specialist": evolved(opponents),
        "rounded": without_slivers(evolved(opponents)),
        "each-trained": evolved("each"),
        "mixed-trained": evolved("mixed"),
        "best manual": data.best_manual(preset, opponents),
        "overall manual": data.overall_manual(preset),
    }
    if "table" in contest.roles:
        cast["table"] = evolved(opponents, "table")
    players = {role: cast.get(role, role) for role in contest.roles}
    episodes = plan.scale.test_episodes
    return Match(name, plan.games[preset], players, opponents, episodes, plan.seed_of(name))


def _trace(data: Data, contest: Contest) -> Trace:
    plan, name, (preset, opponents, repeat) = data.plan, job_name("trace", *contest), contest
    strategy = data.champions[Run(preset, opponents, "cppn", repeat)].strategy
    episodes = plan.scale.traced_episodes
    return Trace(name, plan.games[preset], strategy, opponents, episodes, plan.seed_of(name))


def _visit(data: Data, visit: Visit) -> Match:
    plan, name = data.plan, job_name("visit", *visit)
    players = {visit.end: data.champions[data.visitor(visit)].strategy}
    rules, episodes = plan.games[visit.preset], plan.scale.test_episodes
    return Match(name, rules, players, visit.opponents, episodes, plan.seed_of(name))
