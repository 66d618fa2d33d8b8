import numpy as np
import pytest

from cmas_env import InputError, evaluate
from cmas_env.games.paper.game import PaperGame

FIELDS = ("scores", "seeds", "states", "low_visits", "evaluations", "prior_self", "prior_others")


def assert_same(one, other):
    for name in FIELDS:
        assert np.array_equal(getattr(one, name), getattr(other, name)), name


@pytest.mark.parametrize("preset", ["sparse", "dense"])
def test_threads_change_no_result(preset):
    assert_same(*(evaluate("random", preset, episodes=90, threads=count) for count in (1, 3)))


def test_a_policy_gets_batches_and_scores_as_its_table():
    sizes = []

    def policy(observations):
        sizes.append(len(observations))
        return np.full(len(observations), 7)

    assert_same(evaluate(policy, episodes=30), evaluate("explore-private", episodes=30))
    assert sizes == [30] * 100


def test_each_takes_the_kinds_in_turn():
    scores = evaluate("random", "dense", "each", episodes=14).scores
    for index, kind in enumerate(PaperGame.kinds):
        against_it = evaluate("random", "dense", kind, episodes=14).scores
        assert np.array_equal(scores[index::7], against_it[index::7])


def test_neighbouring_seeds_share_no_world_and_more_episodes_extend_a_run():
    first, second = (evaluate("random", "dense", steps=1, episodes=500, seed=s) for s in (0, 1))
    assert len({*first.seeds, *second.seeds}) == 1000
    assert np.array_equal(evaluate("random", "dense", steps=1, episodes=9).scores, first.scores[:9])


MISTAKES = [
    ({"player": "exploit-privat"}, "did you mean 'exploit-private'"),
    ({"player": 3}, "a player is"),
    ({"player": "lost.json"}, "cannot read lost.json"),
    ({"player": lambda observations: 16 + np.zeros(len(observations))}, "from 0 to 15"),
    ({"player": lambda observations: 0}, "array of shape"),
    ({"opponents": "mixd"}, "did you mean 'mixed'"),
    ({"opponents": ["rtts"]}, "has 7 entries, not 1"),
    ({"preset": "spars"}, "did you mean 'sparse'"),
    ({"radios": 1}, "did you mean 'radius'"),
    ({"episode": 1}, "did you mean 'episodes'"),
    ({"n": 10, "k": 10}, "k must be below n"),
    ({"k": 17}, "k must be from 0 to 16"),
    ({"n": 65}, "n must be from 1 to 64"),
    ({"n": 10.5}, "whole number"),
    ({"threshold": float("nan")}, "threshold must be from 0 to 1"),
    ({"intensity_end": -1}, "intensity_end"),
    ({"explore_range": (0.9, 0.5)}, "from low to high"),
    ({"explore_range": (0.51, 0.52)}, "no whole number"),
    ({"explore_range": 0.5}, "a pair"),
    ({"agents": 10_000, "steps": 100_000}, "agents × steps"),
    ({"memory_size": 0}, "memory_size"),
    ({"episodes": 0}, "episodes must be"),
    ({"seed": -1}, "seed must be"),
    ({"threads": 0}, "threads must be"),
]


@pytest.mark.parametrize(("keywords", "cause"), MISTAKES)
def test_a_mistake_names_its_cause(keywords, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(**{"player": "random", "episodes": 2, **keywords})


def test_the_command_line_gives_the_same_figures(cmas):
    printed = cmas("evaluate rtts --preset dense --opponents each --k 5 --seed 3 --json").json
    result = evaluate("rtts", "dense", "each", seed=3, k=5)
    assert (printed["mean"], printed["sem"], printed["evaluations"]) == (
        result.mean,
        result.sem,
        56,
    )
    assert cmas("evaluate rtts --episodes 1 --json").json["sem"] is None


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("evaluate rtss", "did you mean 'rtts'"),
        ("evaluate random --k 30", "k must be"),
        ("evaluate random --episodes many", "--episodes"),
        ("evaluate random --radios 1", "--radius"),
        ("evaluate", "Missing argument"),
        ("evalute random", "evalute"),
    ],
)
def test_a_mistake_on_the_command_line_gets_one_line(cmas, words, cause):
    assert cause in cmas(words).mistake
