"""From the specialists at the paper's size to their evidence, and to the docs."""

import numpy as np
import pytest
import specialists
from places import ROOT
from specialists import SPECIALIST, TABLE, best_manual, lead

from cmas_baselines.runs import driver
from cmas_baselines.study import census
from cmas_env import Strategy, evaluate

CASES = specialists.stored_cases()


def clear_leads(player, rival_in, sign=1):
    """The sizes of those whose 95% interval lies on that side of 0."""
    leads = (lead(case, player, rival_in(case)) for case in CASES)
    return sorted(abs(each.value) for each in leads if all(np.sign(each.interval()) == sign))


def test_the_docs_give_what_the_evidence_holds():
    page = " ".join((ROOT / "docs" / "study.md").read_text("utf-8").split())
    assert [(case["preset"], case["opponents"]) for case in CASES] == specialists.PLAN.censuses()
    gains, losses = (clear_leads(SPECIALIST, best_manual, sign) for sign in (1, -1))
    assert f"in {len(gains)} of the 14 cases, by {gains[0]:.1f} to {gains[-1]:.1f}%" in page
    assert f"behind in {len(losses)} cases, by {losses[0]:.2f} to {losses[-1]:.2f}%" in page
    assert f"In the other {14 - len(clear_leads(TABLE, best_manual))}, the census finds no" in page
    assert f"by at most {clear_leads(SPECIALIST, lambda case: TABLE)[-1]:.2f}%" in page
    sizes = [(case["champion"]["nodes"], case["champion"]["links"]) for case in CASES]
    assert "{:.0f} nodes and {:.0f} links on average".format(*np.mean(sizes, axis=0)) in page


@pytest.mark.slow
def test_a_stored_specialist_earns_its_stored_score():
    case = CASES[-1]
    strategy = Strategy(case["champion"]["s1"], case["champion"]["s2"])
    episodes = specialists.FRESH_EPISODES
    again = evaluate(strategy, case["preset"], case["opponents"], episodes, case["seed"], threads=1)
    assert again.mean == pytest.approx(specialists.score(case, SPECIALIST), rel=1e-12)


def test_a_case_uses_the_folder_of_cmas_evolve_and_is_played_once(cmas, tmp_path, monkeypatch):
    monkeypatch.setattr(specialists, "SIZES", {"population": 4, "generations": 1, "episodes": 1})
    monkeypatch.setitem(specialists.SIZES, "test_episodes", 7)
    monkeypatch.setattr(specialists, "FRESH_EPISODES", 7)
    monkeypatch.setattr(census, "ROUNDS", (census.Round(4, 7),))
    monkeypatch.setattr(census, "FINAL_EPISODES", 7)
    words = "evolve --preset dense --population 4 --generations 1 --episodes 1 --test-episodes 7"
    evolved = cmas(words, "--json", "--out", tmp_path / "dense-mixed").json
    case = specialists.measure("dense", "mixed", tmp_path)
    assert case["champion"]["s1"] == evolved["s1"] and case.keys() == CASES[0].keys()
    monkeypatch.delattr(driver, "_advance")
    assert specialists.measure("dense", "mixed", tmp_path) == case
