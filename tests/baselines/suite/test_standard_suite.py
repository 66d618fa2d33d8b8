import numpy as np
import pytest

import cmas_baselines
from cmas_baselines.scoring.statistics import paired_ratio
from cmas_baselines.suite.scale import Normalised
from cmas_baselines.suite.standard import BEST_MANUAL, episodes_in_all
from cmas_env import InputError
from cmas_env.games.paper.players import OPPONENT_SETS
from cmas_env.kit.seeds import episode_seeds
from cmas_env.play.evaluation import standard_error
from cmas_env.play.scoring import score_players
from cmas_env.rules import make_rules


@pytest.fixture(scope="module")
def manual_result():
    return cmas_baselines.evaluate_suite({"dense": "explore-private"}, episodes=30)


def test_random_scores_zero_everywhere_and_all_episodes_are_counted():
    done = []
    result = cmas_baselines.evaluate_suite("random", episodes=30, progress=done.append)
    assert [(row.preset, row.opponents) for row in result.rows] == [
        (preset, opponents) for preset in ("sparse", "dense") for opponents in OPPONENT_SETS
    ]
    assert {row.normalised.interval for row in result.rows} == {(0, 0)}
    assert sum(done) == episodes_in_all(["sparse", "dense"], 30)


def test_a_manual_strategy_scores_one_where_it_is_best_and_less_elsewhere(manual_result):
    for row in manual_result.rows:
        if row.best_manual == "explore-private":
            assert row.normalised.interval == (1, 1)
        else:
            assert row.normalised.interval[1] < 1
    values = [row.normalised.value for row in manual_result.rows]
    assert manual_result.overall("dense").value == pytest.approx(np.mean(values))
    with pytest.raises(InputError, match="sparse"):
        manual_result.overall("sparse")


def test_a_longer_run_of_a_policy_starts_with_the_same_episodes(manual_result):
    policy = {"dense": lambda observations: np.full(len(observations), 7)}
    longer = cmas_baselines.evaluate_suite(policy, episodes=35, threads=1)
    for row, short in zip(longer.rows, manual_result.rows, strict=True):
        np.testing.assert_array_equal(row.scores[:30], short.scores)


def test_the_interval_covers_the_truth_95_times_in_100():
    random, covered = np.random.default_rng(0), 0
    for _ in range(2000):
        landscapes = random.normal(0.5, 0.1, 200)
        own, zero, one = landscapes + random.normal([[0.06], [0], [0.04]], 0.02, (3, 200))
        low, high = Normalised(*paired_ratio(own, zero, one), len(own)).interval
        covered += low < 1.5 < high
    assert covered / 2000 == pytest.approx(0.95, abs=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("preset", BEST_MANUAL)
def test_no_manual_strategy_clearly_beats_the_top_of_the_scale(preset):
    rules, seeds = make_rules(preset, {}), episode_seeds(0, "top of the scale", 140)
    for opponents, best in BEST_MANUAL[preset].items():
        scores = dict(
            zip(
                rules.game.hand_rules,
                score_players(rules, rules.game.hand_rules, opponents, seeds),
                strict=True,
            )
        )
        for name, other in scores.items():
            lead = scores[best] - other
            assert lead.mean() >= -3 * standard_error(lead), (opponents, name)


def test_the_command_reports_the_python_forms_figures(cmas, manual_result):
    words = "evaluate explore-private --suite --preset dense --episodes 30"
    report, overall = cmas(f"{words} --json").json, manual_result.overall()
    assert (report["normalised"], *report["interval"]) == (overall.value, *overall.interval)
    assert [row["mean"] for row in report["rows"]] == [row.mean for row in manual_result.rows]
    assert f"{manual_result.rows[-1].mean:.4f}" in cmas(words).out.splitlines()[-2]


def test_a_bundled_name_stands_for_each_presets_own_player(cmas):
    rows = cmas("evaluate ppo --suite --episodes 30 --json").json["rows"]
    dense = cmas_baselines.evaluate_suite(
        {"dense": cmas_baselines.load("ppo", "dense")}, episodes=30
    )
    assert len(rows) == 16
    assert [row["mean"] for row in rows[8:]] == [row.mean for row in dense.rows]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--seed 0", "takes no --seed"),
        ("--opponents mixed", "takes no --opponents"),
        ("--memory-size 4", "takes no --memory-size"),
        ("--episodes 5", "episodes must be from 7"),
        ("--preset dens", "did you mean 'dense'"),
    ],
)
def test_options_that_would_change_the_test_are_refused(options, message, cmas):
    assert message in cmas(f"evaluate random --suite {options}").mistake


def test_open_rows_are_played_only_when_asked_for():
    default = cmas_baselines.evaluate_suite("random", episodes=7)
    assert {row.preset for row in default.rows} == {"sparse", "dense"}
    zero, top = (
        cmas_baselines.evaluate_suite({"open": each}, episodes=14)
        for each in ("random", "flip-in-turn")
    )
    assert [row.normalised.value for row in zero.rows] == [0] * 9
    assert (top.rows[-1].opponents, top.rows[-1].normalised.value) == ("mixed", 1)


def test_several_seeds_give_an_interquartile_mean(cmas):
    words = ["random", "flip-best", "flip-private", "flip-in-turn"]
    result = cmas_baselines.evaluate_suite({"open": words}, episodes=7)
    values = np.sort([row.normalised.value for run in result.runs for row in run.rows])
    iqm, (low, high) = result.overall()
    assert iqm == pytest.approx(values[9:27].mean())
    assert low < iqm < high
    alone = cmas_baselines.evaluate_suite({"open": "flip-best"}, episodes=7)
    assert result.runs[1].overall() == alone.overall()
    command = f"evaluate {' '.join(words)} --suite --preset open --episodes 7"
    assert cmas(command, "--json").json["iqm"] == iqm
    assert f"{low:.3f} to {high:.3f}" in cmas(command).out.splitlines()[-1]
    with pytest.raises(InputError, match="same number of trained seeds"):
        cmas_baselines.evaluate_suite({"open": words, "dense": "random"})
