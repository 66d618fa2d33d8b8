"""A score that could be taken for another comes with a line that says what it is."""

import pytest


@pytest.mark.parametrize(
    ("words", "notice"),
    [
        ("rtts --preset open --suite", "searches in the paper's way"),
        ("flip-in-turn", "--preset open would play"),
        ("ppo --n 10", "trained on sparse under the default rules"),
        ("random --network star", "the score is seat 0's"),
        ("random rtts --network line", "the score is seat 0's"),
    ],
)
def test_it_is_said_once(cmas, words, notice):
    assert cmas(f"evaluate {words} --episodes 7").err.count(notice) == 1


@pytest.mark.parametrize("words", ["ppo", "flip-in-turn --preset open", "random --network ring"])
def test_a_usual_score_needs_none(cmas, words):
    cmas(f"evaluate {words} --episodes 1")  # may compile
    assert cmas(f"evaluate {words} --episodes 1").err == ""


def test_a_score_names_its_changed_rules(cmas):
    words = "evaluate random --preset dense --k 6 --network ring --episodes 1"
    assert "on dense with k = 6, network = ring against mixed" in cmas(words).out
    assert cmas(words, "--json").json["rules"]["k"] == 6


def test_a_warning_is_not_repeated(cmas, tmp_path):
    (tmp_path / "values.csv").write_text("0.1,0.2,0.3,0.4\n")
    outcome = cmas("evaluate random --k 1 --episodes 1 --landscape", tmp_path / "values.csv")
    assert outcome.err.count("k has no effect") == 1
