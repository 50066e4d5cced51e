import numpy as np
import pytest
from made_up import results
from scipy.stats import friedmanchisquare, rankdata

from l01bench.reports.stats.friedman import critical_difference, friedman, rankings_of


@pytest.mark.parametrize(
    ("methods", "sets", "printed"), [(3, 14, 0.8859), (17, 12, 7.1288), (16, 12, 6.6589)]
)
def test_the_papers_critical_differences(methods, sets, printed):
    assert critical_difference(methods, sets) == pytest.approx(printed, abs=0.002)


@pytest.mark.parametrize("seed", range(5))
def test_friedmans_statistic_matches_scipy_with_ties(seed):
    scores = np.random.default_rng(seed).integers(0, 4, (9, 5))
    assert friedman(rankdata(scores, axis=1)) == pytest.approx(tuple(friedmanchisquare(*scores.T)))


def test_ranks_share_ties_and_leave_out_incomplete_data_sets():
    scores = {"p": [90, 90, 80], "q": [70, 80, 60], "r": [50, 99]}
    values = {
        ("1", data, "rate=0.8", method, "mean_pct"): (score,)
        for data, row in scores.items()
        for method, score in zip("abc", row, strict=False)
    }
    (ranking,) = rankings_of(results(values))
    assert (ranking.ranks, ranking.left_out) == ({"b": 1.25, "a": 1.75, "c": 3}, ["r"])
    assert ranking.groups() == [(0, 2)]
