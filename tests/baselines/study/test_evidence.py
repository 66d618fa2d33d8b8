import numpy as np
import pytest
import scipy.stats

from cmas_baselines.study.components import principal_components
from cmas_baselines.study.evidence import Check, Estimate, overall_verdict
from cmas_baselines.study.experiments import without_slivers
from cmas_baselines.study.trace import Trace
from cmas_env import Strategy
from cmas_env.games.paper.players import MANUAL
from cmas_env.rules import make_rules


def check(value, sem=1, units=1000, **bounds):
    return Check("lead", Estimate(value, sem, units), **(bounds or {"low": 0}))


def test_intervals_are_students_and_wilsons():
    values = [1.0, 4, 2, 8, 5, 7]
    expected = scipy.stats.ttest_1samp(values, 0).confidence_interval()
    assert Estimate.of(values).interval() == pytest.approx(expected)
    assert Estimate.of_count([False] * 16).interval() == pytest.approx((0, 19.36), abs=0.01)
    partial = [np.delete(values, index).mean() for index in range(6)]
    assert Estimate.by_jackknife(4.5, partial).sem == pytest.approx(Estimate.of(values).sem)
    assert [Estimate(z, 1, 1000).stars for z in (1.9, -2, 2.6, 3.4)] == ["", "*", "**", "***"]


@pytest.mark.parametrize(
    ("checks", "verdict"),
    [
        ([check(2.1)], "holds"),
        ([check(1.9)], "undecided"),
        ([check(-2.1)], "differs"),
        ([check(2.1), check(1)], "undecided"),
        ([check(9), check(-2.1)], "undecided"),  # the wider interval of two checks reaches 0
        ([check(9), check(-2.3)], "differs"),
        ([check(99, units=4)], "undecided"),
        ([check(-99, units=4)], "undecided"),
        ([check(0, low=-1, high=1)], "undecided"),  # no evidence of a gap is no tie
        ([check(0, sem=0.4, low=-1, high=1)], "holds"),
        ([check(np.nan)], "undecided"),
        ([check(9), Check("shown only", Estimate(-9, 1, 1000))], "holds"),
        ([], "undecided"),
    ],
)
def test_verdicts(checks, verdict):
    assert overall_verdict(checks) == verdict


def test_a_claim_about_almost_all_cases():
    values = ([9, 9, 9, 9, -9], [9, 9, 9, 0, -9], [9, 9, 9, -9, -9])
    verdicts = [overall_verdict(list(map(check, each)), 0.8) for each in values]
    assert verdicts == ["holds", "undecided", "differs"]


def test_the_first_component_of_a_line_from_public_to_private():
    shares = [0.9, 0.1, 0.5, 0.3]
    line = [Strategy([[1 - each, each, 0, 0]] * 4, [[1 - each, each]] * 2) for each in shares]
    components = principal_components(line)
    assert components.explained == pytest.approx([1, 0]) and components.correlation == 1
    assert components.positions[:, 0] == pytest.approx((np.array(shares) - 0.45) * 12**0.5)


def test_slivers_are_rounded_away():
    rounded = without_slivers(Strategy([[0.04, 0.48, 0.48, 0]] * 4, [[0.01, 0.99], [0.1, 0.9]]))
    assert rounded == Strategy([[0, 0.5, 0.5, 0]] * 4, [[0, 1], [0.1, 0.9]])


def test_a_trace_tells_riders_from_others():
    def trace(name, **rules):
        job = Trace("trace", make_rules("dense", rules), MANUAL[name], "mixed", 10, 0)
        return job.advance(None, 0).state

    still = trace("exploit-private", intensity_start=1, intensity_end=1)
    assert (still["boosted_visits"], still["sunken_trail"], still["any_high_point"]) == (0, 0, 1)
    assert 0 < still["one_bit_moves"] < 0.1 < trace("exploit-private")["one_bit_moves"]
    crowded = trace("explore-private", intensity_start=0.5, intensity_end=0.5)
    assert (crowded["boosted_visits"], crowded["sunken_trail"], crowded["low_points"]) == (0, 1, 1)
