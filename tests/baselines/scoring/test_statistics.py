import numpy as np
import pytest
import scipy.stats

from cmas_baselines.scoring.statistics import interquartile_mean, margin, mean_of, paired_gap

ONE, OTHER = np.random.default_rng(0).random((2, 12))


@pytest.mark.parametrize("risk", [0.05, 0.001])
def test_a_paired_gap_has_the_interval_of_the_paired_t_test(risk):
    gap, sem = paired_gap(ONE, OTHER)
    expected = scipy.stats.ttest_rel(ONE, OTHER).confidence_interval(1 - risk)
    assert (gap - margin(sem, 12, risk), gap + margin(sem, 12, risk)) == pytest.approx(expected)


def test_one_value_has_no_error():
    assert mean_of([0.5]).mean == 0.5 and np.isnan(mean_of([0.5]).sem)


ROWS = np.linspace(0.8, 1.2, 8)
# Each gives a table of scores, from standard normal noise for each seed and for each cell.
NOISE = {
    "seeds": lambda seed, cell: ROWS + 0.05 * seed + 0.02 * cell,
    "seeds, on equal rows": lambda seed, cell: 1 + 0.1 * seed + 0.002 * cell,
    "rows": lambda seed, cell: ROWS + 0.002 * seed + 0.05 * cell,
    "skewed seeds": lambda seed, cell: ROWS - 0.05 * exponential(seed) + 0.01 * cell,
    "skewed rows": lambda seed, cell: ROWS + 0.002 * seed - 0.05 * np.exp(cell),
}


def exponential(normal):
    return -scipy.stats.norm.logsf(normal)


@pytest.mark.parametrize("seeds", [2, 3, 5, 10])
@pytest.mark.parametrize("noise", NOISE)
def test_the_interval_over_seeds_covers_the_truth_and_is_not_far_too_wide(noise, seeds):
    random = np.random.default_rng(0)

    def draw(*shape):
        return NOISE[noise](random.normal(size=(*shape, 1)), random.normal(size=(*shape, 8)))

    truth = scipy.stats.trim_mean(draw(50_000).ravel(), 0.25)
    values, intervals = zip(*map(interquartile_mean, draw(500, seeds)), strict=True)
    low, high = np.transpose(intervals)
    assert np.mean((low <= truth) & (truth <= high)) >= 0.9
    students = margin(np.std(values), seeds)  # with the true standard error
    assert np.median(high - low) / 2 < (2.5 if seeds == 2 else 1.75) * students


def test_the_interquartile_mean_drops_a_quarter_of_all_scores_at_each_end():
    assert interquartile_mean([[-50, 1, 2, 3], [0, 6, 7, 90]]).value == 3


def test_one_seed_has_no_interval():
    value, interval = interquartile_mean([[1, 2, 3]])
    assert value == 2 and np.isnan(interval).all()
