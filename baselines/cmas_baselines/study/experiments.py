"""The study's two stages: evolutions, fixed players and the census; then what the winners do."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from cmas_env import Strategy
from cmas_env.games.paper.players import MANUAL
from cmas_env.players.kinds import Player

from ..evolution import Champion
from ..runs import Job
from ..scoring.matches import Match
from .data import Data
from .plan import TIED, Contest, Plan, Run, Visit
from .readings import WAITING
from .trace import Trace

SLIVER = 0.05

Runner = Callable[[Sequence[Job]], list[Any]]  # gives the results of jobs, in their order


def run_experiments(plan: Plan, run: Runner) -> Data:
    data = _run_stages(plan, run)
    for other in plan.readings():
        if other.reading == WAITING:
            matches = {each: _waiting_match(other, data, *each) for each in other.environments()}
            data.readings.append(Data(other, {}, *_results_of(run, matches)))
        else:
            data.readings.append(_run_stages(other, run))
    return data


def without_slivers(strategy: Strategy) -> Strategy:
    tables = (np.where(table < SLIVER, 0, table) for table in (strategy.s1, strategy.s2))
    return Strategy(*(table / table.sum(axis=1, keepdims=True) for table in tables))


def _run_stages(plan: Plan, run: Runner) -> Data:
    players, episodes = plan.fixed_players(), plan.fixed_episodes
    evolved, fixed, rematches, censuses = _results_of(
        run,
        {each: plan.evolution(each) for each in plan.runs()},
        {each: _match(plan, "fixed", each, players, episodes) for each in plan.environments()},
        {
            each: _match(plan, "rematch", each, TIED, plan.rematch_episodes)
            for each in plan.rematches()
        },
        {each: plan.census(*each) for each in plan.censuses()},
    )
    data = Data(plan, {key: Champion.from_json(each) for key, each in evolved.items()}, fixed)
    data.rematches, data.censuses = rematches, censuses
    data.contests, data.traces, data.walks, data.visits = _results_of(
        run,
        {each: _contest(data, each) for each in plan.contests()},
        {each: _trace(plan, each, _specialist(data, each)) for each in plan.contests()},
        {each: _trace(plan, each, MANUAL[data.best_manual(*each)]) for each in plan.walks()},
        {each: _visit(data, each) for each in plan.visits()},
    )
    return data


def _results_of(run: Runner, *groups: Mapping[Any, Job]) -> list[dict[Any, Any]]:
    results = iter(run([job for group in groups for job in group.values()]))
    return [{key: next(results) for key in group} for group in groups]


def _match(
    plan: Plan,
    kind: str,
    key: tuple[Any, ...],
    players: Iterable[str] | dict[str, Player],
    episodes: int,
) -> Match:
    """`key` starts with a preset and the opponents. Each has its own episodes."""
    cast = players if isinstance(players, dict) else {each: each for each in players}
    name, seed = plan.name_of(kind, *key), plan.seed_of(kind, *key)
    return Match(name, plan.games[key[0]], cast, key[1], episodes, seed)


def _waiting_match(plan: Plan, ours: Data, preset: str, opponents: str) -> Match:
    players = ours.best_manual(preset, opponents), "rtts-matched"
    return _match(plan, "fixed", (preset, opponents), players, plan.fixed_episodes)


def _specialist(data: Data, contest: Contest) -> Any:
    return data.champions[Run(contest.preset, contest.opponents, "cppn", contest.repeat)].strategy


def _contest(data: Data, contest: Contest) -> Match:
    plan, (preset, opponents, repeat) = data.plan, contest
    runs = {
        "specialist": Run(preset, opponents, "cppn", repeat),
        "each-trained": Run(preset, "each", "cppn", repeat),
        "mixed-trained": Run(preset, "mixed", "cppn", repeat),
        **{each: Run(preset, opponents, each, repeat) for each in plan.table_encodings},
    }
    cast: dict[str, Player] = {
        **{
            role: data.champions[run].strategy
            for role, run in runs.items()
            if run in data.champions
        },
        "rounded": without_slivers(_specialist(data, contest)),
        "best manual": data.best_manual(preset, opponents),
        "overall manual": data.overall_manual(preset),
    }
    players = {role: cast.get(role, role) for role in plan.roles(contest)}
    return _match(plan, "contest", contest, players, plan.scale.test_episodes)


def _trace(plan: Plan, key: tuple[Any, ...], strategy: Strategy) -> Trace:
    name, seed = plan.name_of("trace", *key), plan.seed_of("trace", *key)
    return Trace(name, plan.games[key[0]], strategy, key[1], plan.scale.traced_episodes, seed)


def _visit(data: Data, visit: Visit) -> Match:
    players = {visit.end: data.champions[data.visitor(visit)].strategy}
    return _match(data.plan, "visit", visit, players, data.plan.scale.test_episodes)
