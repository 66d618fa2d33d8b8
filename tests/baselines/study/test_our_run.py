"""From the evidence of our large run to the package's verdicts, and to the docs."""

import dataclasses
import json
import re
from pathlib import Path

import judge_again
import pytest
from made_up import data_of, made_up
from places import ROOT, SAMPLES

from cmas_baselines.study import ours
from cmas_baselines.study.claims import CLAIMS, judge_claims
from cmas_baselines.study.summary import label_of, tally

OUR_RUN = judge_again.our_run()


def test_the_package_ships_what_the_evidence_gives(tmp_path):
    ours.write_our_claims(OUR_RUN, tmp_path / "ours.json")
    shipped = Path(ours.__file__).with_name("ours.json")
    assert shipped.read_text() == (tmp_path / "ours.json").read_text()
    assert list(ours.our_claims()) == [each.id for each in CLAIMS]


def test_verdicts_by_other_criteria_are_not_shown(monkeypatch):
    monkeypatch.setattr(ours, "CRITERIA", ours.CRITERIA + 1)
    assert ours.our_claims() == {}


@pytest.mark.parametrize(("sign", "episodes"), [(1, 200), (-1, 200), (-1, 20)])
def test_stored_measurements_are_judged_as_the_run_itself_would_be(sign, episodes):
    data = made_up(sign, episodes=episodes)
    data.readings = list(map(data_of, data.plan.readings(), (1, -1, 1)))
    for claim in (each for each in CLAIMS if each.version > 2):
        live = claim.judge(data)
        again = claim.judge(judge_again.StoredData(data.plan, live))
        assert again["robust"] == live["robust"]
        outcomes = ([each, *each["readings"].values()] for each in (again, live))
        for new, old in zip(*outcomes, strict=True):
            assert (label_of(new), new["remarks"]) == (label_of(old), old["remarks"])
            for one, other in zip(new["measured"], old["measured"], strict=True):
                assert one["wide_interval"] == pytest.approx(other["wide_interval"], rel=1e-4)


def test_a_new_runs_claims_pass_through_unchanged():
    data = made_up(1, repeats=2)
    claims = judge_claims(data)
    assert judge_again.judge_again(claims, data.plan) == claims


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"criterion": "Another."}, "its version has not"), ({"version": 3}, "needs a new run")],
)
def test_an_old_verdict_is_never_given_for_a_new_criterion(monkeypatch, change, cause):
    monkeypatch.setattr(judge_again, "CLAIMS", [dataclasses.replace(CLAIMS[0], **change)])
    with pytest.raises(ValueError, match=cause):
        judge_again.our_run()


def test_every_criterion_that_differs_from_its_first_version_says_so():
    first = json.loads((SAMPLES / "study-1" / "claims.json").read_text())
    for new, old in zip(OUR_RUN, first, strict=True):
        assert bool(new["hindsight"]) == (new["criterion"] != old["criterion"]), new["id"]


def test_the_docs_give_our_verdicts_and_their_marks():
    page = (ROOT / "docs" / "study.md").read_text("utf-8")
    assert tally(OUR_RUN) in page and tally(OUR_RUN) in (ROOT / "README.md").read_text("utf-8")
    for each in OUR_RUN:
        name = f"`{each['id']}` {'†' * each['fitted']}{'§' * bool(each['hindsight'])}".strip()
        (row,) = re.findall(rf"^\| {name}<br>.*", page, re.MULTILINE)
        assert f"| **{label_of(each)}**" in row
        assert ("(robust)" in row) == (each["robust"] is True)
