"""Paired differences: against scipy, by simulation, and from a config to its tables."""

import json
from pathlib import Path

import numpy as np
import pytest
from made_up import results as made_up
from scipy import stats

from l01bench.reports.results import read_results
from l01bench.reports.stats.paired import compare, contrasted, effect_of
from l01bench.reports.tables.paired import contrast_sheets

SETTING = "rate=0.8"


def run_of(scores, metric="mean_pct", described=None, **more):
    """`scores` has a row of splits for each method, or such rows for each data set."""
    values = {
        ("1", f"set{k}", SETTING, method, metric): np.array(splits, float)
        for k, rows in enumerate(np.array(scores, ndmin=3))
        for method, splits in zip("abcdef", rows, strict=False)
    }
    return made_up(values, np.shape(scores)[-1], described=described or {}, **more)


def effect(run, metric="mean_pct", rival="b", **options):
    cells = [compare(run, (name, SETTING, "a"), rival, metric) for name in run.record["data"]]
    return effect_of(cells, **options)


def test_on_these_data_it_is_scipys_paired_interval_over_the_splits_that_both_have():
    scores = np.random.default_rng(0).uniform(60, 90, (2, 12))
    scores[0, 3] = scores[1, 7] = np.nan
    found = effect(run_of(scores, overlap=0.25))
    expected = stats.ttest_rel(*scores, nan_policy="omit").confidence_interval()
    assert (found.mean - found.margin, found.mean + found.margin) == pytest.approx(tuple(expected))


@pytest.mark.parametrize("metric", ["cpu_s", "objective", "mnsv"])
def test_a_ratio_is_that_of_the_tables_means_and_its_interval_covers_the_true_one(metric):
    random, covered = np.random.default_rng(0), 0
    for _ in range(300):
        scores = 10 * random.lognormal(0, [[0.7], [0.1]], (2, 30))  # equal geometric means
        found = effect(run_of(scores, metric), metric)
        assert np.exp(found.mean) == pytest.approx(scores[0].mean() / scores[1].mean())
        covered += abs(found.mean - (0.7**2 - 0.1**2) / 2) <= found.margin
    assert 0.91 <= covered / 300 <= 0.98


def test_an_interval_for_other_data_that_spans_a_hundredfold_is_left_out():
    def over_sets(*ratios):
        scores = [[[ratio] * 3, [1] * 3] for ratio in ratios]
        return effect(run_of(scores, "cpu_s"), "cpu_s").margin_over_sets

    assert over_sets(1, 2, 3) < np.inf == over_sets(1, 10, 100)


@pytest.mark.parametrize(
    "asking",
    [{"rank_by": "auc"}, {"tables": [{"id": 1, "metrics": "mean_pct", "interval": "mean_pct"}]}],
)
def test_for_new_rows_each_fold_counts_and_the_overlap_widens_it(asking):
    a, b = np.random.default_rng(0).uniform(60, 90, (2, 15))
    run = run_of([a, b], overlap=0.25, protocol={"kind": "kfold", "folds": 5}, **asking)
    error = stats.sem(a - b) * np.sqrt(1 + 15 * 0.25)
    assert effect(run).margin == pytest.approx(stats.t.ppf(0.975, 14) * error)


def test_splits_that_agree_exactly_prove_no_more_than_their_rows_can():
    def found(rows):
        scores = [[92.5] * 3, [90] * 3]
        return effect(run_of(scores, described={"rows": rows}, overlap=0.25, rank_by="mean_pct"))

    assert found(100).margin == pytest.approx(100 * stats.binomtest(0, 100).proportion_ci().high)
    assert (found(100).outcome(), found(1000).outcome()) == ("open", "ahead")


def test_negative_objectives_keep_their_order():
    objectives = np.random.default_rng(0).uniform(-90, -80, 10) * [[1.2], [1]]
    assert effect(run_of(objectives, "objective"), "objective").outcome("lower") == "ahead"


def test_a_lead_on_the_shared_splits_that_the_means_belie_is_open():
    run = run_of([[61, 62, 63, np.nan], [59, 60, 61, 99]])
    assert (effect(run).mean, effect(run).margin, effect(run).outcome()) == (2, 0, "open")


def test_intervals_hold_the_truth_on_these_data_and_together_for_other_data():
    random, studies, here, elsewhere = np.random.default_rng(0), 400, 0, 0
    for _ in range(studies):
        leads = random.normal(1, 2, (4, 3, 1))  # over three rivals, on four data sets
        noise = random.normal(0, [[[1]], [[1]], [[2]], [[5]]], (4, 3, 6))
        run = run_of(80 - np.concatenate([np.zeros((4, 1, 6)), leads + noise], axis=1))
        found = [effect(run, rival=rival, rivals=3) for rival in "bcd"]
        here += abs(found[0].mean - leads[:, 0].mean()) <= found[0].margin
        elsewhere += all(abs(each.mean - 1) <= each.margin_over_sets for each in found)
    for covered in (here, elsewhere):
        assert stats.binomtest(covered, studies, 0.95).pvalue > 0.001


@pytest.mark.parametrize(
    ("metric", "relative", "expected"),
    [
        ("mean_pct", False, "+10.00 ± 24.84"),
        ("mean_pct", True, "+50.0 ± 124.2"),
        ("cpu_s", False, "1.50× (0.991× to 2.27×)"),
        ("cpu_s", True, "+50.0 (-0.9 to +126.9)"),
    ],
)
def test_a_contrast_shows_the_difference_that_it_judges(metric, relative, expected):
    contrast = {"id": 2, "metric": metric, "pairs": [["a", "b"]], "relative": relative}
    run = run_of([[10, 30, 50], [10, 20, 30]], metric, contrasts=[contrast])
    (sheet,) = contrast_sheets(run, run.config.contrasts[0])
    assert sheet.body[0][2][:2] == (expected, False)


CONFIG = """
name: noisy
data: [{generate: line, rows: 60}, {generate: circle, rows: 60}]
protocol: {repeats: 5}
noise: {kinds: [uniform, farthest], rates: [0, 0.25]}
methods:
  - {name: memory, estimator: "sklearn.neighbors:KNeighborsClassifier", params: {n_neighbors: 1}}
  - {name: twin, estimator: "sklearn.neighbors:KNeighborsClassifier", tune: {n_neighbors: [1]}}
  - {name: vote, estimator: "sklearn.neighbors:KNeighborsClassifier", params: {n_neighbors: 7}}
contrasts: [{id: 2, metric: test_pct, pairs: [[twin, memory], [vote, memory]]}]
statistics: []
"""


def test_every_method_gets_the_same_flips_and_differences_are_paired(l01bench):
    Path("noisy.yaml").write_text(CONFIG)
    l01bench("run", "noisy.yaml", "--debug")
    folder = Path("runs/noisy")
    results = read_results(folder)
    found = contrasted(results, results.config.contrasts[0])
    assert list(found) == ["rate=0.8;clean", "rate=0.8;uniform=0.25", "rate=0.8;farthest=0.25"]
    for twins, _ in found.values():
        assert twins.overall.mean == 0
        assert [each.outcome() for each in twins.each.values()] == ["equal"] * 2

    rows = sorted(
        map(json.loads, (folder / "trials.jsonl").read_text().splitlines()),
        key=lambda row: row.get("repeat", -1),
    )

    def scores(method, setting):
        names = "line", f"rate=0.8;{setting}", method
        own = [r for r in rows if (r.get("dataset"), r.get("setting"), r.get("method")) == names]
        return 100 * np.array([row["test_accuracy"] for row in own])

    assert scores("memory", "uniform=0.25").mean() < scores("memory", "clean").mean() - 10
    test = stats.ttest_rel(scores("vote", "uniform=0.25"), scores("memory", "uniform=0.25"))
    ours = found["rate=0.8;uniform=0.25"][1].each["line"]
    assert (ours.mean - ours.margin, ours.mean + ours.margin) == pytest.approx(
        test.confidence_interval(), abs=1e-4
    )
    assert (
        "vote − memory" in (folder / "table.md").read_text() and (folder / "figure-2.png").exists()
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("noise.rates=[0.5]", "less than 0.5"),
        ("noise.kinds=[far]", "farthest"),
        ("contrasts.0.pairs=[[vote, memori]]", "unknown method 'memori'"),
    ],
)
def test_mistakes_are_refused_before_any_work(l01bench, change, message):
    Path("noisy.yaml").write_text(CONFIG)
    assert message in l01bench("run", "noisy.yaml", "--set", change, status=2)
