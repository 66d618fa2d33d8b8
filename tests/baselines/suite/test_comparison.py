import dataclasses

import numpy as np
import pytest
import scipy.stats

from cmas_baselines import (
    Normalised,
    SeedsResult,
    SuiteResult,
    SuiteRow,
    WorstCaseResult,
    WorstCaseRow,
    WorstCaseSeeds,
    compare_methods,
    evaluate_suite,
)
from cmas_baselines.rl.network_policy import OfferPolicy
from cmas_baselines.suite import worst_case
from cmas_env import AllianceColumn, InputError

ROWS = np.linspace(0.8, 1.2, 8)
# Each gives the luck of training, for seeds of a given shape.
NOISE = {
    "normal": lambda random, shape: 0.05 * random.normal(size=shape),
    "skewed": lambda random, shape: -0.05 * random.exponential(size=shape),
    "slight": lambda random, shape: 0.005 * random.normal(size=shape),
    "collapses": lambda random, shape: (
        0.02 * random.normal(size=shape) - (random.random(shape) < 0.2)
    ),
}


def suite_of(table, sem=0.0):
    def row(value):
        return SuiteRow("dense", "", 0, 0, Normalised(value, sem, 1000), 0, "", 0, None)

    return SeedsResult(tuple(SuiteResult(tuple(map(row, each))) for each in table))


def worst_cases_of(table, sem=0.0):
    def run(worst):
        row = WorstCaseRow("hider", 0, 0, Normalised(worst, sem, 500), "", 0, None)
        return WorstCaseResult(worst, "hider", (0, 0), (row,), None)

    return WorstCaseSeeds(0, (0, 0), tuple(map(run, np.min(table, axis=1))), None)


TRUTHS = {
    suite_of: lambda table: scipy.stats.trim_mean(table.ravel(), 0.25),
    worst_cases_of: lambda table: table.min(axis=1).mean(),
}


def coverage(result_of, noises, seeds, trials=300):
    """The share of simulated comparisons whose interval holds the true difference."""
    random = np.random.default_rng(0)

    def draw(noise, count):
        return ROWS + NOISE[noise](random, (count, 1)) + 0.005 * random.normal(size=(count, 8))

    truth = np.subtract(*(TRUTHS[result_of](draw(noise, 100_000)) for noise in noises))
    results = (map(result_of, map(draw, noises, seeds)) for _ in range(trials))
    low, high = np.transpose([compare_methods(*pair).interval for pair in results])
    return np.mean((low <= truth) & (truth <= high))


@pytest.mark.parametrize("result_of", TRUTHS)
@pytest.mark.parametrize("seeds", [(3, 3), (3, 10), (5, 5)])
@pytest.mark.parametrize("noises", ["normal slight", "skewed skewed", "skewed slight"])
def test_the_interval_covers_the_true_difference(result_of, noises, seeds):
    assert coverage(result_of, noises.split(), seeds) >= 0.9


@pytest.mark.parametrize("result_of", TRUTHS)
def test_the_verdict_follows_the_interval(result_of):
    low, near, high = (
        result_of(ROWS + lead + np.linspace(-0.02, 0.02, 5)[:, None]) for lead in (0, 0.01, 0.06)
    )
    clear, turned, close = (
        compare_methods(high, low),
        compare_methods(low, high),
        compare_methods(near, low),
    )
    assert (clear.better, turned.better, close.better) == ("first", "second", None)
    assert (clear.difference, turned.difference) == pytest.approx((0.06, -0.06))
    span = "is better, by {:.3f} to {:.3f}.".format(*clear.interval)
    assert (
        clear.verdict == f"The first method {span}"
        and turned.verdict == f"The second method {span}"
    )
    assert "do not show" in close.verdict and close.interval[0] < 0 < close.interval[1]
    doubted = compare_methods(dataclasses.replace(high, doubt="one is given twice"), low)
    assert doubted.better is None and "given twice" in doubted.verdict


@pytest.mark.parametrize("result_of", TRUTHS)
def test_seeds_that_play_alike_still_carry_the_luck_of_the_episodes(result_of):
    one, other = (result_of([ROWS + lead] * 5, sem=0.01) for lead in (0.002, 0))
    assert compare_methods(one, other).better is None


def test_results_of_different_tests_or_of_one_player_are_refused():
    suite = suite_of([ROWS] * 3)
    with pytest.raises(InputError, match="different tests"):
        compare_methods(suite, worst_cases_of([ROWS] * 3))
    with pytest.raises(InputError, match="a list of trained seeds"):
        compare_methods(suite, suite.runs[0])


@pytest.fixture
def methods(tmp_path):
    """Files of three policies that play as tit-for-tat does, and of three silent ones."""
    weights = np.zeros((len(AllianceColumn), 1))
    weights[AllianceColumn.ITS_OFFER], weights[AllianceColumn.TIME] = 2000, -1000
    words = {"first": [], "second": []}
    for seed in range(3):
        for name, layer in ("first", (weights, [1 + seed])), ("second", (0 * weights, [-1 - seed])):
            words[name].append(str(tmp_path / f"{name}-{seed}.json"))
            OfferPolicy([layer], "relu").save(words[name][-1])
    return words


def test_the_command_compares_on_the_suite_and_gives_rliables_array(methods, cmas):
    report = cmas("compare --episodes 7 --json", *methods["first"], "vs", *methods["second"]).json
    first, second = (evaluate_suite({"alliance": each}, episodes=7) for each in methods.values())
    assert report["difference"] == first.overall().value - second.overall().value
    assert report["interval"] == list(compare_methods(first, second).interval)
    assert report["scores"]["second"] == second.score_matrix().tolist()
    assert second.score_matrix().shape == (3, 9) and report["rows"][-1] == "alliance/mixed"
    assert (report["players"], report["presets"]) == (methods, ["alliance"])


def test_the_command_compares_worst_cases(methods, cmas, monkeypatch):
    monkeypatch.setattr(worst_case, "REFERENCES", {"sceptic": "sharer", "copies": "tit-for-tat"})
    words = *methods["second"][:2], "vs", *methods["first"]
    last_line = cmas("compare --worst-case --episodes 7", *words).out.splitlines()[-1]
    assert last_line.startswith("The second method is better") and "at least three" in last_line


def test_a_player_with_an_unfair_edge_gets_no_verdict():
    fair = suite_of([ROWS] * 3)
    rows = [dataclasses.replace(row, comparable=False) for row in suite_of([ROWS + 1]).runs[0].rows]
    outcome = compare_methods(SeedsResult((SuiteResult(tuple(rows)),) * 3), fair)
    assert not outcome.comparable and outcome.better is None and "not comparable" in outcome.verdict


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("ppo neat", "put the word vs once"),
        ("ppo vs ppo neat", "the first method needs at least two"),
        ("ppo neat vs ppo missing.json", "missing.json"),
        ("ppo neat vs ppo neat --worst-case --preset open", "for alliance only"),
        ("ppo neat vs ppo neat --episodes 0", "episodes"),
    ],
)
def test_a_mistake_gets_one_line(words, cause, cmas):
    assert cause in cmas(f"compare {words}").mistake


def test_the_suite_names_its_lowest_row(cmas):
    words = "evaluate sharer --suite --preset alliance --episodes 7"
    report = cmas(words, "--json").json
    lowest = min(report["rows"], key=lambda row: row["normalised"])
    assert report["lowest"] == lowest and lowest["opponents"] in ("hider", "poacher")
    named = f"{lowest['normalised']:.3f}, on alliance against {lowest['opponents']}"
    assert named in cmas(words).out and named in cmas(words, "hider").out
