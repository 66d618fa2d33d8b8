"""`evaluate_population`."""

import numpy as np
import pytest

from cmas_env import InputError, Strategy, evaluate, evaluate_population, simulate

FIGURES = ("states", "low_visits", "evaluations", "prior_self", "prior_others")


def tables(count):
    chance = np.random.default_rng(0)
    return [
        Strategy(chance.dirichlet([1] * 4, 4), chance.dirichlet([1] * 2, 2)) for _ in range(count)
    ]


def explorer(observations):
    return np.full(len(observations), 5)


@pytest.mark.parametrize("figures", [False, True])
@pytest.mark.parametrize("threads", [1, 2])
def test_each_row_is_what_evaluate_gives(figures, threads):
    players = [*tables(3), "rtts", explorer, "neat", "random", explorer]
    game = {"preset": "dense", "opponents": "each", "episodes": 9, "seed": 4, "steps": 20, "k": 2}
    result = evaluate_population(players, **game, threads=threads, figures=figures)
    for row, player in enumerate(players):
        alone = evaluate(player, **game)
        np.testing.assert_array_equal(result.scores[row], alone.scores)
        assert result.means[row] == pytest.approx(alone.mean)
        for name in FIGURES if figures else ():
            np.testing.assert_array_equal(getattr(result, name)[row], getattr(alone, name))
    assert (result.explored is None) != figures
    assert result.seeds.tolist() == alone.seeds.tolist() and result.opponents == "each"
    assert result.changed_rules == {"steps": 20, "k": 2}


def test_the_shares_of_exploring_and_sharing_follow_the_tables():
    mixed = Strategy([[0.35, 0.35, 0.15, 0.15]] * 4, [[0.8, 0.2]] * 2)
    players = ["explore-public", "exploit-private", mixed]
    result = evaluate_population(players, "dense", episodes=100, figures=True)
    assert result.explored.tolist() == [1, 0, pytest.approx(0.3, abs=0.02)]
    assert result.shared.tolist() == [1, 0, pytest.approx(0.8, abs=0.03)]


@pytest.mark.parametrize(
    ("task", "player"), [("open", "flip-public"), ("alliance", "coin"), ("classic", "copy-best")]
)
def test_the_share_of_sharing_is_that_of_the_table_of_steps(task, player):
    result = evaluate_population([player], task, player, 5, figures=True)
    table = simulate(player, task, 5)
    assert result.shared[0] == pytest.approx(table["shared"][table["seat"] == 0].mean())
    assert np.isnan(result.explored[0]) == (task != "open")


@pytest.mark.parametrize("players", ["random", [], None])
def test_what_is_no_population_is_refused(players):
    with pytest.raises(InputError, match="players"):
        evaluate_population(players)
