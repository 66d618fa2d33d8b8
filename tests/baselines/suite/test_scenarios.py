import numpy as np
import pytest

import cmas_env
from cmas_baselines import evaluate_scenarios
from cmas_baselines.suite.scenarios import BACKGROUNDS, SCENARIOS
from cmas_env.games.paper.players import constant


def test_the_scale_runs_from_random_to_the_best_constant_action():
    assert [row.normalised.value for row in evaluate_scenarios("random", episodes=5).rows] == [
        0
    ] * 11
    rows = evaluate_scenarios(lambda seen: np.full(len(seen), 4), episodes=5).rows
    assert [row.normalised.value == 1 for row in rows] == [row.best_action == 4 for row in rows]
    with_sharers, among_themselves = rows[0], rows[-1]
    assert with_sharers.background_mean == pytest.approx(with_sharers.mean, abs=0.02)
    assert among_themselves.background_mean is None


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario.name)
def test_no_constant_action_clearly_beats_the_top_of_the_scale(scenario):
    def scores(player):
        field = BACKGROUNDS.get(scenario.background, [])
        return cmas_env.evaluate_group([player] * scenario.copies, "dense", field, 150).scores.mean(
            1
        )

    top = scores(constant(scenario.best_action))
    assert top.mean() > scores("random").mean() + 0.01
    assert max(scores(constant(action)).mean() for action in range(8)) < top.mean() + 0.003


def test_no_constant_action_is_best_in_every_scenario():
    assert len({scenario.best_action for scenario in SCENARIOS}) > 1


def test_the_command_gives_the_same_figures(cmas):
    result, printed = (
        evaluate_scenarios("ppo-team", episodes=3),
        cmas("evaluate ppo-team --scenarios --episodes 3 --json").json,
    )
    assert (printed["scenarios"], printed["normalised"]) == (1, result.overall().value)
    assert [row["background_mean"] for row in printed["rows"]] == [
        row.background_mean for row in result.rows
    ]
    assert "minority with free riders" in cmas("evaluate rtts --scenarios --episodes 2").out
    for more, cause in (
        ("--k 2", "takes no --k"),
        ("--preset open", "dense and alliance only"),
        ("rtts", "one player"),
        ("--suite", "--scenarios"),
    ):
        assert cause in cmas(f"evaluate random --scenarios {more}").mistake
