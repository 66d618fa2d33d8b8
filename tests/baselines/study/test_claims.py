"""Verdicts follow the data: each claim is judged on made-up results for and against it."""

import dataclasses

import numpy as np
import pytest

from cmas_baselines.evolution import Champion
from cmas_baselines.evolution.network import Link, Network, Node
from cmas_baselines.scoring.matches import STATE_COLUMNS
from cmas_baselines.study.claims import CLAIMS, judge_claims
from cmas_baselines.study.data import Data
from cmas_baselines.study.plan import FIXED_PLAYERS, make_plan
from cmas_env import Strategy

ROLES = {"specialist": 1.03, "each-trained": 1.02, "mixed-trained": 1.015, "rtts-matched": 0.3}
OCCUPANCY = {"dense": (0.34, 0.2, 0.2, 0.26, 0.69), "sparse": (1e-4, 0, 0.01, 0.9899, 0.006)}


def fixed_result(preset, opponents, sign):
    winners = {"exploit-private"} if preset == "sparse" else {"explore-private"}
    if preset == "sparse" and opponents.endswith("private"):
        winners = {"exploit-private", "exploit-public"} if sign > 0 else {"exploit-public"}
    if (preset, opponents) == ("dense", "explore-public"):
        winners = {"explore-public"}
    means = {name: 0.5 + 0.05 * sign * (name in winners) for name in FIXED_PLAYERS}
    if sign < 0:
        means["exploit-either"] = 0.6
    noise = {"sem": 1e-4, "episodes": 4000}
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
    if (run.preset == "sparse") == (
        sign > 0
    ):  # rare rows drift, apart from the memory that they use
        for row in range(3):
            explores = random.random()
            s1[row] = np.outer([1 - explores, explores], [1 - private, private]).ravel()
    size = 23 if sign > 0 else 100
    network = Network((Node(0, 0, "sine"),) * size, (Link(-1, 0, 1),) * 75)
    best = np.minimum(np.linspace(0.4, 0.6, 8), 0.45 if sign > 0 else 1)
    curve = [{"best": score} for score in best]
    return Champion(Strategy(s1, [[1 - private, private]] * 2), network, 0.5, 0, curve)


def made_up(sign, **sizes):
    """Results as the paper has them if `sign` is 1, and against it if −1."""
    plan, random = (
        make_plan("paper", {"repeats": 24, **sizes}, None, 0, {}),
        np.random.default_rng(0),
    )
    champions = {run: champion(run, sign, random) for run in plan.runs()}
    data = Data(plan, champions, {each: fixed_result(*each, sign) for each in plan.environments()})
    for contest in plan.contests():
        shares = OCCUPANCY[contest.preset] if sign > 0 else (0.25,) * 5
        figures = dict(zip((*STATE_COLUMNS, "low_visits"), shares, strict=True))
        figures["evaluations"] = 8 if sign > 0 else 12
        scores = {
            role: ROLES.get(role, 1) ** sign + random.normal(0, 1e-4) for role in contest.roles
        }
        rows = [{"player": role, "mean": score / 2, **figures} for role, score in scores.items()]
        data.contests[contest] = {"players": rows}
        riding = (
            "one_bit_moves",
            "boosted_visits",
            "sunken_trail",
            "low_points",
            "count_on_arrival",
        )
        data.traces[contest] = dict.fromkeys(riding, 0.5 + 0.3 * sign) | {
            "any_high_point": sign < 0
        }
    for visit in plan.visits():
        is_usual = (visit.preset, visit.opponents) != ("dense", "explore-public")
        others = 5 + sign * ((visit.end == "public") == is_usual) + random.normal(0, 0.01)
        data.visits[visit] = {"players": [{"prior_self": 2, "prior_others": others}]}
    return data


def verdicts(data):
    return {claim["id"]: claim["verdict"] for claim in judge_claims(data)}


def test_results_like_the_papers_hold():
    data = made_up(1)
    found = verdicts(data)
    assert found.pop("pca") == "differs"  # these tables have other shares of variance
    assert found == dict.fromkeys(found, "holds") and len(found) == len(CLAIMS) - 1


def test_results_against_the_paper_differ():
    found = verdicts(made_up(-1))
    assert found == dict.fromkeys(found, "differs")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("sizes", [{"repeats": 4}, {"population": 4, "episodes": 1}])
def test_too_little_evolution_decides_only_the_manual_claims(sign, sizes):
    decided = [
        name for name, each in verdicts(made_up(sign, **sizes)).items() if each != "undecided"
    ]
    assert decided == [claim.id for claim in CLAIMS[:4]]


def test_short_runs_do_not_refute_claims_about_long_ones():
    found = verdicts(made_up(-1, generations=100))
    assert (found["plateau"], found["network-size"], found["rtts"]) == (
        "undecided",
        "undecided",
        "differs",
    )


def test_one_preset_does_not_prove_a_claim_about_both():
    data = made_up(1)
    data.plan = dataclasses.replace(data.plan, games={"dense": data.plan.games["dense"]})
    found = verdicts(data)
    assert (found["dense-explore"], found["rtts"], found["sparse-tie"]) == (
        "holds",
        "undecided",
        "undecided",
    )
