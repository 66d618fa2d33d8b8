"""Verdicts follow the data: each claim is judged on made-up results for and against it."""

import dataclasses
import functools

import numpy as np
import pytest
import scipy.linalg
from made_up import data_of, fixed_result, made_up

from cmas_baselines.study.claims import CLAIMS, judge_claims
from cmas_baselines.study.data import Data
from cmas_baselines.study.summary import findings, label_of, tally
from cmas_env import Strategy

BY_ID = {claim.id: claim for claim in CLAIMS}
WITHOUT_EVOLUTION = [
    *list(BY_ID)[:6],
    "rtts",
    "rtts-matched",
    "wave-riding",
]
shared = functools.cache(made_up)


def label(name, data):
    return label_of(BY_ID[name].judge(data))


def labels(data):
    return {claim["id"]: label_of(claim) for claim in judge_claims(data)}


def change_champions(data, **changes):
    """Each change is a function of the run."""
    for run, champion in data.champions.items():
        changed = {name: change(run) or getattr(champion, name) for name, change in changes.items()}
        data.champions[run] = dataclasses.replace(champion, **changed)


def always(private):
    private = float(private)
    return Strategy([[1 - private, private, 0, 0]] * 4, [[1 - private, private]] * 2)


@pytest.mark.parametrize("name", [name for name in BY_ID if name != "pca"])
def test_results_like_the_papers_hold(name):
    assert label(name, shared(1)) == "holds"


@pytest.mark.parametrize("name", BY_ID)
def test_results_against_the_paper_differ(name):
    assert label(name, shared(-1)) == "differs"


@pytest.mark.parametrize(("first_on_dense", "verdict"), [(83, "holds"), (75, "differs")])
def test_the_components_are_held_to_sampling_error_and_not_to_ten_points(first_on_dense, verdict):
    plan, random = shared(1).plan, np.random.default_rng(0)
    # Directions that keep each row's sum, at right angles. The first is public against private.
    basis = scipy.linalg.null_space(scipy.linalg.block_diag(*[[1] * 4] * 4, [1, 1], [1, 1]))
    axes = np.linalg.qr(np.column_stack([np.tile([-1, 1], 10), basis]))[0][:, :7]
    champions = dict(shared(1).champions)
    for preset, leading in {"dense": (first_on_dense, 8), "sparse": (39, 16)}.items():
        runs, shares = shared(1).cppns(preset), [*leading, *[(100 - sum(leading)) / 5] * 5]
        noise = random.normal(size=(len(runs), 7))
        spread = np.linalg.qr(noise - noise.mean(axis=0))[0] * np.sqrt(shares) / 4
        for run, moved in zip(runs, spread @ axes.T, strict=True):
            table = Strategy(0.25 + moved[:16].reshape(4, 4), 0.5 + moved[16:].reshape(2, 2))
            champions[run] = dataclasses.replace(champions[run], strategy=table)
    assert label("pca", Data(plan, champions, {})) == verdict


def test_a_run_that_learns_nothing_has_no_plateau():
    data = made_up(1)
    change_champions(data, curve=lambda run: [{"best": 0.5}] * 8)
    assert label("plateau", data) == "differs"


@pytest.mark.parametrize(
    "private",
    [
        lambda run: run.opponents == "exploit-private",  # two camps only when they are pooled
        lambda run: run.repeat % 2,  # two camps everywhere
    ],
)
def test_two_camps_must_be_in_each_private_environment_and_nowhere_else(private):
    data = made_up(1)
    change_champions(data, strategy=lambda run: always(private(run)))
    assert label("bimodal", data) == "differs"


def test_pure_champions_have_no_slivers_to_thank():
    data = made_up(1)
    change_champions(data, strategy=lambda run: always(1))
    assert label("slivers", data) == "differs"


def set_score(data, role, score, opponents=None):
    for contest, result in data.contests.items():
        for row in result["players"]:
            if row["player"] == role and opponents in (None, contest.opponents):
                row["mean"] = score


def test_the_order_of_specialists_has_no_margin_but_counts_in_each_environment():
    data = made_up(1)
    set_score(data, "specialist", 0.5102)  # 0.04% ahead
    assert label("specialists", data) == "holds"
    set_score(data, "specialist", 0.52)
    set_score(data, "specialist", 0.509, "exploit-either")
    assert label("specialists", data) == "differs"


def test_claims_leave_out_players_of_whom_the_paper_does_not_say_them():
    data = made_up(1)
    for role in ("mixed-trained", "table", "rounded"):
        set_score(data, role, 0.4 if role == "mixed-trained" else 0.6)
    assert {label(name, data) for name in ("generalists", "cppn-vs-table", "slivers")} == {"holds"}


@pytest.mark.parametrize(
    ("score", "sizes", "verdict", "counts"),
    [
        (0.5001, {}, "holds", (7, 0)),
        (0.4999, {}, "differs", (6, 1)),
        (0.5, {}, "too close to call", (6, 0)),
        (0.5001, {"episodes": 20}, "holds", (7, 0)),
        (0.4999, {"episodes": 20}, "needs a larger scale", (6, 1)),
    ],
)
def test_evolutions_gains_and_losses_meet_one_standard(score, sizes, verdict, counts):
    data = made_up(1, **sizes)
    set_score(data, "specialist", score, "mixed")
    judged = BY_ID["evolved-vs-manual"].judge(data)
    assert label_of(judged) == verdict
    remark = "On sparse, evolution is ahead in {} of 7 environments, and behind in {}."
    assert judged["remarks"][0] == remark.format(*counts)


@pytest.mark.parametrize("preset", ["sparse", "dense"])
@pytest.mark.parametrize("kind", ["manual", "evolved"])
def test_one_kind_of_player_on_one_preset_can_refute_the_count_of_evaluations(kind, preset):
    data = made_up(1)
    for (place, *_), result in (data.fixed if kind == "manual" else data.contests).items():
        for row in result["players"] if place == preset else ():
            row["evaluations"] = 10.5  # a mean over both presets would stay under 10
    assert label("evaluations", data) == "differs"


def test_without_champions_a_close_count_of_evaluations_needs_a_larger_scale():
    data = made_up(1, repeats=4)
    for result in data.fixed.values():
        for row in result["players"]:
            row["evaluations"] = 10
    assert label("evaluations", data) == "needs a larger scale"


@pytest.mark.parametrize(("gap", "verdict"), [(0.0005, "holds"), (0.0013, "differs")])
def test_a_tie_is_what_200_episodes_would_miss(gap, verdict):
    data = made_up(1)  # a standard error of 0.0001 over 4,000 episodes puts the limit at 0.00088
    place = ("sparse", "exploit-private")
    data.fixed[place] = fixed_result(*place, 1, **{"exploit-public": 0.55 + gap})
    assert label("sparse-tie", data) == verdict


@pytest.mark.parametrize(("sign", "verdict"), [(1, "holds"), (-1, "differs")])
@pytest.mark.parametrize("sizes", [{"repeats": 4}, {"population": 4, "episodes": 1}])
def test_too_little_evolution_decides_all_that_needs_none(sign, verdict, sizes):
    expected = dict.fromkeys(BY_ID, "needs a larger scale")
    expected |= dict.fromkeys(WITHOUT_EVOLUTION, verdict)
    if verdict == "holds":  # it speaks of champions too
        expected["evaluations"] = "needs a larger scale"
    assert labels(made_up(sign, **sizes)) == expected


def test_a_close_result_is_told_from_a_small_study():
    data = made_up(1)
    set_score(data, "direct", 0.515)
    assert label("cppn-vs-table", data) == "too close to call"


def test_short_runs_do_not_refute_claims_about_long_ones():
    data = made_up(-1, generations=100)
    found = [label(name, data) for name in ("plateau", "network-size", "rtts")]
    assert found == ["needs a larger scale", "needs a larger scale", "differs"]


def test_one_preset_does_not_prove_a_claim_about_both():
    data = made_up(1)
    data.plan = dataclasses.replace(data.plan, games={"dense": data.plan.games["dense"]})
    found = [label(name, data) for name in ("dense-explore", "rtts", "sparse-tie")]
    assert found == ["holds", "needs another preset", "needs another preset"]


def test_an_older_folder_says_which_claims_lack_their_runs():
    found = labels(made_up(1, is_complete=False))
    lacking = [name for name in found if found[name] == "needs runs that this folder lacks"]
    assert lacking == ["dense-sinks", "cppn-vs-table", "wave-riding"]


@pytest.mark.parametrize(
    ("signs", "explore", "matched"),
    [((1, 1, 1), True, True), ((1, -1, 1), False, False), ((1, 1, -1), True, False)],
)
def test_a_verdict_is_robust_if_every_reading_that_can_touch_it_agrees(signs, explore, matched):
    data = made_up(1)
    data.readings = list(map(data_of, data.plan.readings(), signs))
    claims = {each["id"]: each for each in judge_claims(data)}
    assert (claims["dense-explore"]["robust"], claims["rtts-matched"]["robust"]) == (
        explore,
        matched,
    )
    assert list(claims["specialists"]["readings"]) == ["memory_starts", "rechecks"]
    said = " ".join(findings(data, list(claims.values())))
    assert ("differs with waiting_visits=False" in said) == (signs[2] < 0)


def test_without_the_other_readings_nothing_is_called_robust():
    claims = judge_claims(shared(1))
    assert {each["robust"] for each in claims} == {None}
    assert tally(claims) == "21 hold and 1 differs"
