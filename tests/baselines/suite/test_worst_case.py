import itertools

import numpy as np
import pytest

from cmas_baselines import evaluate_worst_case, sampled
from cmas_baselines.scoring.offers import offer_chances
from cmas_baselines.scoring.statistics import interval_of_lowest
from cmas_baselines.suite import scenarios, worst_case
from cmas_env import AllianceColumn, InputError, evaluate, evaluate_group
from cmas_env.kit.seeds import episode_seeds
from cmas_env.rules import make_rules

RULES = make_rules("alliance", {})


def gullible(rows):
    """Offers in the first step, and then for ever to anyone who has offered once."""
    is_first = rows[..., AllianceColumn.TIME] == 0
    return (is_first | (rows[..., AllianceColumn.ITS_OFFER_SHARE] > 0)).astype(np.int8)


def only(monkeypatch, *companies):
    references = {each: worst_case.REFERENCES[each] for each in (*companies, "copies")}
    monkeypatch.setattr(worst_case, "REFERENCES", references)


# From a separate simulator, on 196 episodes.
@pytest.mark.parametrize(
    ("player", "worst", "company"),
    [
        ("forgiver", 0.80, "bluffer"),
        ("tit-for-tat", 0.75, "sceptic"),
        (gullible, 0.04, "teaser"),
        ("grudger", -0.11, "sceptic"),
        ("sharer", -0.24, "hider"),
    ],
)
def test_a_separate_simulator_agrees_on_a_players_worst_row(player, worst, company, monkeypatch):
    only(monkeypatch, company)
    result = evaluate_worst_case(player, episodes=100)
    assert result.company == company
    assert abs(result.worst - worst) < 3 * result.rows[0].normalised.sem * (1 + 100 / 196) ** 0.5


def test_the_command_gives_the_functions_lowest_of_fourteen_rows(cmas, tmp_path):
    result = evaluate_worst_case("ppo", episodes=4, threads=2)
    report = cmas("evaluate ppo --worst-case --episodes 4 --threads 1 --json --out", tmp_path).json
    values = {row["company"]: row["normalised"] for row in report["rows"]}
    assert len(values) == 14 and list(values) == [row.company for row in result.rows]
    assert report["worst"] == result.worst == min(values.values()) == values[result.company]
    assert (report["company"], report["preset"]) == (result.company, "alliance")
    assert report["interval"][0] < report["worst"] < report["interval"][1] and report["comparable"]
    for row in report["rows"]:
        assert row["normalised"] == pytest.approx(1 + (row["mean"] - row["reference_mean"]) / 0.08)
    assert report["offers"]["first"] == 0
    assert (tmp_path / "offers.png").read_bytes().startswith(b"\x89PNG")
    last_line = cmas("evaluate ppo --worst-case --episodes 4").out.splitlines()[-1]
    assert f"is {result.worst:.3f}, in the company of {result.company}." in last_line


def test_seeds_are_scored_alone_and_share_the_seats_in_turn(monkeypatch, cmas):
    only(monkeypatch, "hider")
    monkeypatch.setattr(worst_case, "episode_seeds", lambda *_: episode_seeds(0, "evaluate", 3))
    names, done = ["ppo-team", "ppo", "ppo-selfish"], []
    result = evaluate_worst_case(names, episodes=3, progress=done.append)
    alone = [evaluate_worst_case(name, episodes=3).worst for name in names]
    assert [run.worst for run in result.runs] == alone == result.score_matrix().min(1).tolist()
    assert result.mean == pytest.approx(np.mean(alone))
    assert sum(done) == worst_case.episodes_in_all(3, 3)
    for episode, score in enumerate(result.together.scores):
        group = evaluate_group((names * 4)[episode : episode + 8], "alliance", episodes=3)
        assert score == pytest.approx(group.scores[episode].mean())

    words = "evaluate --worst-case --episodes 3", *names
    report, printed = cmas(*words, "--json").json, cmas(*words)
    assert [run["worst"] for run in report["runs"]] == alone and report["doubt"] == result.doubt
    assert report["together"]["mean"] == result.together.mean
    assert result.doubt in printed.err and "not of one method" in printed.out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("hider --preset dense", "for alliance only"),
        ("hider --swaps", "--worst-case is a fixed test, and takes no --swaps"),
        ("hider --suite", "takes no --worst-case"),
        ("hider --episodes 1", "episodes"),
        ("rtts", "choose the preset"),
    ],
)
def test_a_mistake_gets_one_line(words, cause, cmas):
    assert cause in cmas(f"evaluate --worst-case {words}").mistake


def test_a_list_needs_two_seeds():
    with pytest.raises(InputError, match="at least two"):
        evaluate_worst_case(["hider"])


@pytest.mark.parametrize("tied", [1, 3, 14])
def test_the_interval_covers_the_lowest_true_mean_however_many_rows_tie_for_it(tied):
    samples = np.random.default_rng(0).normal(size=(1000, 14, 30)) * np.linspace(1, 2, 14)[:, None]
    samples[:, tied:] += 10
    means, sems = samples.mean(2), samples.std(2, ddof=1) / 30**0.5
    low, high = np.transpose(list(map(interval_of_lowest, means, sems, itertools.repeat(30))))
    assert 0.95 <= np.mean((low <= 0) & (high >= 0)) < 0.995


@pytest.mark.parametrize(
    ("player", "chances"),
    [
        ("tit-for-tat", [1, 1, 1, 0, 0, 0.2, 0.8]),
        ("sceptic", [0, 1, 1, 0, 0, 0.2, 0.8]),
        ("grudger", [1, 1, 0, 0, 0, 0.01, 0.05]),
        ("sharer", [1, 1, np.nan, 1, np.nan, 1, 1]),
        ("teaser", [1, 0, 0, 0, 0, 0.01, 0.01]),
    ],
)
@pytest.mark.parametrize("network", [None, "ring"])
def test_the_chances_of_an_offer_follow_the_players_rule(player, chances, network):
    measured = offer_chances(player, make_rules("alliance", {"network": network, "n": 8}))
    np.testing.assert_allclose(measured, chances, atol=0.02)


def test_a_sampled_policy_shows_its_doubts_and_a_lone_agent_has_no_chances():
    assert 0 < offer_chances(sampled("ppo-shaped"), RULES).to_stingy < 0.5
    assert np.isnan(offer_chances("sharer", make_rules("alliance", {"agents": 1}))).all()


def test_the_teaser_is_in_no_released_test():
    teaser = RULES.game.built_in["teaser"]
    assert teaser not in RULES.game.short_rules and len(RULES.game.short_rules) == 18
    assert "teaser" not in {*RULES.game.opponent_sets, *scenarios.ALLIANCE_BACKGROUNDS.values()}


def test_the_shaped_player_shares_with_its_copies_and_makes_hiding_a_loss():
    assert evaluate_group(["ppo-shaped"] * 8, "alliance", episodes=100).mean >= 0.7
    assert evaluate("hider", "alliance", "ppo-shaped", 100).mean <= 0.62
    assert evaluate_worst_case("ppo-shaped", episodes=50).worst >= 0.7
