import numpy as np
import pytest
from made_up import results
from scipy.stats import friedmanchisquare, rankdata

from l01bench.reports.stats.friedman import critical_difference, friedman, rankings_of
from l01bench.reports.tables.layout import sheets_of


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


def test_no_two_methods_are_told_apart_unless_friedmans_test_finds_that_some_differ():
    others = [np.roll(range(1, 9), k) for k in range(2)]
    values = {
        ("1", f"set{k}", "rate=0.8", f"m{m}", "mean_pct"): (score,)
        for k, row in enumerate([*others, *(9 - each for each in others)])
        for m, score in enumerate([9, *row, 1.5])
    }
    run = results(values, described={})
    (ranking,) = rankings_of(run)
    assert (
        ranking.p_value > 0.05 and np.ptp([*ranking.ranks.values()]) > ranking.critical_difference
    )
    assert ranking.groups() == [(0, 9)]
    assert {row[2].text for row in sheets_of(run)[-1].body} == {"no"}


def test_the_ranks_are_by_the_measure_that_picks_the_best():
    values = {
        ("1", data, "rate=0.8", method, metric): (score,)
        for data in "pq"
        for metric, scores in (("mean_pct", (95, 90)), ("balanced_pct", (50, 80)))
        for method, score in zip(("majority", "a"), scores, strict=True)
    }
    assert rankings_of(results(values, rank_by="balanced_pct"))[0].ranks == {"a": 1, "majority": 2}
