import itertools
import json

import numpy as np
import pytest
from made_up import made_up

from cmas_baselines.study import census
from cmas_baselines.study.census import Census, Round, entrants
from cmas_baselines.study.claims import judge_claims
from cmas_baselines.study.plan import make_plan
from cmas_baselines.study.summary import findings
from cmas_env import Strategy
from cmas_env.games.paper.players import MANUAL
from cmas_env.play.scoring import score_players
from cmas_env.rules import make_rules

JOB = Census("census", make_rules("sparse", {"steps": 20}), "mixed", 0)


@pytest.fixture
def calls(monkeypatch):
    """Makes the race short, and lists the players, seeds and scores of each call of the scorer."""
    monkeypatch.setattr(census, "ROUNDS", (Round(1020, 2), Round(8, 7), Round(3, 14)))
    monkeypatch.setattr(census, "FINAL_EPISODES", 21)
    made = []

    def noting(rules, players, opponents, seeds):
        made.append((players, seeds, score_players(rules, players, opponents, seeds)))
        return made[-1][2]

    monkeypatch.setattr(census, "score_players", noting)
    return made


def test_every_pure_table_and_manual_strategy_enters_once():
    pure = [each for each in entrants() if {*each.s1.flat, *each.s2.flat} == {0, 1}]
    assert len(set(pure)) == census.PURE_TABLES == 1024
    assert set(entrants()) == {*pure, *MANUAL.values()}
    assert len(entrants()) == len(MANUAL) + census.ROUNDS[0].challengers


def test_the_best_challengers_go_on_and_the_manual_strategies_always_do(calls):
    JOB.advance(None, np.inf)
    for (players, _, scores), (survivors, _, _) in itertools.pairwise(calls[:-1]):
        means = dict(zip(players, scores.mean(axis=1), strict=True))
        manual = set(MANUAL.values())
        assert manual < set(survivors)
        weakest = min(means[each] for each in set(survivors) - manual)
        assert weakest >= max(means[each] for each in set(players) - set(survivors))
        assert weakest > means[MANUAL["explore-public"]]  # which would have dropped out


def test_the_winner_meets_the_best_manual_strategy_on_fresh_episodes(calls):
    done = JOB.advance(None, np.inf)
    *_, (field, _, last_round), (finalists, _, (own, other)) = calls
    means, result = last_round.mean(axis=1), done.state
    assert finalists == [Strategy(**result["winner"]), MANUAL[result["rival"]]]
    assert finalists == [field[means.argmax()], field[means[: len(MANUAL)].argmax()]]
    assert (result["mean"], result["rival_mean"]) == (own.mean(), other.mean())
    assert result["difference"] == pytest.approx((own - other).mean())
    seeds = np.concatenate([each for _, each, _ in calls])
    assert len(set(seeds)) == len(seeds)
    assert done.episodes == JOB.episodes == sum(scores.size for _, _, scores in calls)


def test_a_manual_strategy_wins_a_tie(calls, monkeypatch):
    monkeypatch.setattr(census, "score_players", lambda *given: np.ones((len(given[1]), 2)))
    result = JOB.advance(None, np.inf).state
    assert Strategy(**result["winner"]) == MANUAL[result["rival"]]


def test_a_census_in_slices_ends_as_a_whole_one_does(calls):
    slices = [JOB.advance(None, 0)]
    while not slices[-1].is_finished:
        slices.append(JOB.advance(json.loads(json.dumps(slices[-1].state)), 0))
    assert [each.episodes for each in slices] == list(np.cumsum([each[2].size for each in calls]))
    assert len(slices) == 4 and slices[-1] == JOB.advance(None, np.inf)


@pytest.mark.parametrize(("scale", "cases"), [("quick", 0), ("laptop", 14), ("paper", 14)])
def test_a_study_takes_the_census_from_laptop_up_and_under_our_reading_only(scale, cases):
    plan = make_plan(scale, {}, None, 0, {})
    assert sum("census" in name for name in plan.episodes_by_job()) == cases


def test_the_census_gives_findings_and_changes_no_verdict():
    data = made_up(1, repeats=5)
    claims = judge_claims(data)
    sparse, dense = (each for each in findings(data, claims) if "census" in each)
    assert sparse.endswith("beats the best manual strategy in 1 of 7 environments, by 0.60%.")
    assert dense.startswith("On dense") and "found none" in dense
    data.censuses = {}
    assert judge_claims(data) == claims
