import numpy as np
import pytest
import scipy.stats

from cmas_baselines.scoring.statistics import margin, mean_of, paired_gap

ONE, OTHER = np.random.default_rng(0).random((2, 12))


@pytest.mark.parametrize("risk", [0.05, 0.001])
def test_a_paired_gap_has_the_interval_of_the_paired_t_test(risk):
    gap, sem = paired_gap(ONE, OTHER)
    expected = scipy.stats.ttest_rel(ONE, OTHER).confidence_interval(1 - risk)
    assert (gap - margin(sem, 12, risk), gap + margin(sem, 12, risk)) == pytest.approx(expected)


def test_one_value_has_no_error():
    assert mean_of([0.5]).mean == 0.5 and np.isnan(mean_of([0.5]).sem)
