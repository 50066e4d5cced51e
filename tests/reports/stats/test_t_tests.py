"""The tests of a difference: against scipy, and by simulation on splits that really overlap."""

import numpy as np
import pytest
from scipy import stats

from l01bench.reports.stats.t_tests import Measurements, paired_t, welch_t


@pytest.mark.parametrize("count", [2, 3, 50])
def test_the_intervals_match_scipy(count):
    a, b = np.random.default_rng(count).standard_normal((2, count)) * [[1], [3]]
    sides = (Measurements(each.mean(), each.std(ddof=1), count) for each in (a, b))
    for ours, theirs in (
        (paired_t(a - b, 0.0), stats.ttest_rel(a, b)),
        (welch_t(*sides), stats.ttest_ind(a, b, equal_var=False)),
    ):
        interval = ours.mean - ours.margin(), ours.mean + ours.margin()
        assert interval == pytest.approx(tuple(theirs.confidence_interval()))


def share_called_different(tested, gap, corrected=True, studies=600, rows=200):
    """Two nearest-mean classifiers, each on one feature. With no gap they are equally good."""
    random, found = np.random.default_rng(0), 0
    y = np.resize([1.0, -1.0], rows)
    for _ in range(studies):
        X = random.standard_normal((rows, 2)) + y[:, None] * [0.5 + gap, 0.5]
        test = tested(random, rows)  # a mask for each split
        means = [(~test * (y == c)) @ X / (~test * (y == c)).sum(1, keepdims=True) for c in (1, -1)]
        right = (X - (means[0] + means[1])[:, None] / 2) * (means[0] - means[1])[:, None] * y[
            :, None
        ] > 0
        accuracies = (right * test[..., None]).sum(1) / test.sum(1, keepdims=True)
        overlap = test[0].sum() / (~test[0]).sum() if corrected else 0.0
        difference = paired_t(accuracies[:, 0] - accuracies[:, 1], overlap)
        found += abs(difference.mean) > difference.margin()
    return found / studies


def holdout(rate, repeats):
    return lambda random, rows: random.random((repeats, rows)).argsort() >= rate * rows


def kfold(folds, repeats):
    return lambda random, rows: np.vstack(
        [random.permutation(rows) % folds == np.arange(folds)[:, None] for _ in range(repeats)]
    )


DESIGNS = {
    "50 splits at 80%": holdout(0.8, 50),
    "50 splits at 20%": holdout(0.2, 50),
    "3 splits": holdout(0.8, 3),
    "5-fold": kfold(5, 1),
    "3 times 5-fold": kfold(5, 3),
}


@pytest.mark.parametrize("design", DESIGNS)
def test_equal_methods_are_seldom_called_different(design):
    assert share_called_different(DESIGNS[design], gap=0) <= 0.065  # 5%, and its sampling error


def test_without_the_correction_they_often_are():
    assert share_called_different(DESIGNS["50 splits at 80%"], 0, corrected=False) > 0.3


@pytest.mark.parametrize("design", ["50 splits at 80%", "50 splits at 20%", "3 times 5-fold"])
def test_a_real_gap_is_found(design):
    # The accuracies are about 84% and 69%.
    assert share_called_different(DESIGNS[design], gap=0.5, studies=200, rows=400) > 0.8
