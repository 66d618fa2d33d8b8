"""Made-up results of a study: as the paper has them if `sign` is 1, and against it if −1."""

import dataclasses

import numpy as np

from cmas_baselines.evolution import Champion
from cmas_baselines.evolution.network import Network
from cmas_baselines.scoring.matches import STATE_COLUMNS
from cmas_baselines.study.data import Data
from cmas_baselines.study.plan import FIXED_PLAYERS, make_plan
from cmas_baselines.study.trace import COLUMNS
from cmas_env import Strategy
from cmas_env.kit.cppn import Link, Node

ROLES = {"specialist": 1.03, "each-trained": 1.02, "mixed-trained": 1.015}
OCCUPANCY = {"dense": (0.34, 0.2, 0.2, 0.26, 0.69), "sparse": (1e-4, 0, 0.01, 0.9899, 0.006)}


def fixed_result(preset, opponents, sign, **changed):
    winners = {"exploit-private"} if preset == "sparse" else {"explore-private"}
    if preset == "sparse" and opponents.endswith("private"):
        winners = {"exploit-private", "exploit-public"} if sign > 0 else {"exploit-public"}
    if (preset, opponents) == ("dense", "explore-public"):
        winners = {"explore-public"}
    means = {name: 0.5 + 0.05 * sign * (name in winners) for name in FIXED_PLAYERS}
    if sign > 0:
        means |= {"rtts": 0.53, "rtts-matched": 0.1}
    else:
        means |= {"exploit-either": 0.6, "rtts": 0.7, "rtts-matched": 0.59}
    means |= changed
    noise = {"sem": 1e-4, "episodes": 4000, "evaluations": 8 if sign > 0 else 12}
    return {
        "players": [{"player": name, "mean": mean, **noise} for name, mean in means.items()],
        "pairs": [
            {"player": one, "rival": other, "difference": means[one] - means[other], **noise}
            for one in means
            for other in means
            if one < other
        ],
    }


def champion(run, sign, random):
    is_public = (run.preset, run.opponents) == ("dense", "explore-public")
    is_public |= run.opponents.endswith("private") and run.repeat % 2 == 0
    private = 0.1 + 0.8 * (not is_public) if sign > 0 else 0.4
    s1 = np.array([[1 - private, private, 0, 0]] * 4)
    if (run.preset == "sparse") == (sign > 0):  # rare rows drift, apart from their memory
        for row in range(3):
            explores = random.random()
            s1[row] = np.outer([1 - explores, explores], [1 - private, private]).ravel()
    size = 23 if sign > 0 else 100
    network = Network((Node(0, 0, "sine"),) * size, (Link(-1, 0, 1),) * 75)
    best = np.minimum(np.linspace(0.4, 0.6, 8), 0.45 if sign > 0 else 1)
    curve = [{"best": score} for score in best]
    return Champion(Strategy(s1, [[1 - private, private]] * 2), network, 0.5, 0, curve)


def trace(sign):
    row = dict.fromkeys(COLUMNS, 0.5 + 0.3 * sign) | {"low_points": 0.9997 if sign > 0 else 0.9}
    return row | {f"{name}_sem": 1e-4 for name in COLUMNS}


def made_up(sign, is_complete=True, **sizes):
    plan = make_plan("paper", {"repeats": 24, **sizes}, None, 0, {})
    return data_of(dataclasses.replace(plan, is_complete=is_complete), sign)


def data_of(plan, sign):
    random = np.random.default_rng(0)
    champions = {run: champion(run, sign, random) for run in plan.runs()}
    data = Data(plan, champions, {each: fixed_result(*each, sign) for each in plan.environments()})
    data.walks = {each: trace(sign) for each in plan.walks()}
    for place in plan.censuses():
        gain = 0.003 if place == ("sparse", "mixed") else 0
        figures = {"episodes": 14_000, "rival_mean": 0.5, "difference_sem": 1e-4}
        data.censuses[place] = figures | {"difference": gain}
    for contest in plan.contests():
        shares = OCCUPANCY[contest.preset] if sign > 0 else (0.25,) * 5
        figures = dict(zip((*STATE_COLUMNS, "low_visits"), shares, strict=True))
        figures["evaluations"] = 8 if sign > 0 else 12
        scores = {
            role: ROLES.get(role, 1) ** sign + random.normal(0, 1e-4)
            for role in plan.roles(contest)
        }
        rows = [{"player": role, "mean": score / 2, **figures} for role, score in scores.items()]
        data.contests[contest], data.traces[contest] = {"players": rows}, trace(sign)
    for visit in plan.visits():
        is_usual = (visit.preset, visit.opponents) != ("dense", "explore-public")
        others = 5 + sign * ((visit.end == "public") == is_usual) + random.normal(0, 0.01)
        data.visits[visit] = {"players": [{"prior_self": 2, "prior_others": others}]}
    return data
