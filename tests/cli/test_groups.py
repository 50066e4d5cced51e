"""Rows of one subject stay on one side, in every command."""

from pathlib import Path

import numpy as np
import pytest
from commands import trials

from l01bench.reports.results import read_results
from l01bench.reports.stats.leaderboard import interval

NEAREST = "{name: near.1, estimator: 'sklearn.neighbors:KNeighborsClassifier', tune: {p: [1, 2]}}"
QUICKLY = "--set", f"methods=[{NEAREST}]", "--set", "methods.near.1.params.n_neighbors=1", "-j", 1


def write_visits(column="patient_id", count=200, gap=0):
    """Each subject has rows that are much alike, and with no `gap` a label that is random."""
    random, subject = np.random.default_rng(0), np.repeat(np.arange(count), 4)
    X = random.normal(size=(count, 3))[subject] + 0.01 * random.normal(size=(4 * count, 3))
    rows = np.c_[subject, X + gap * (subject[:, None] % 2), subject % 2]
    np.savetxt("visits.csv", rows, "%.5g", ",", header=f"{column},u,v,w,label", comments="")


def accuracy(folder):
    return np.mean([row["test_accuracy"] for row in trials(folder) if not row.get("search")])


def test_compare_splits_by_a_subjects_id_and_says_so(l01bench):
    write_visits()
    output = l01bench("compare", "visits.csv", *QUICKLY)
    assert "--group" in output and "Splits are by group: each of the 200 values" in output
    assert "Warning" not in output and 0.35 < accuracy("runs/compare-visits") < 0.65
    l01bench("predict", "runs/compare-visits", "visits.csv")
    output = l01bench("compare", "visits.csv", "--set", "data.group=false", *QUICKLY)
    assert "by group" not in output and accuracy("runs/compare-visits") > 0.95


def test_compare_takes_any_column_as_the_group_and_counts_groups_in_its_intervals(l01bench):
    write_visits("k", count=10, gap=20)
    assert "10 values of 'k'" in l01bench("compare", "visits.csv", "--group", "k", *QUICKLY)
    results = read_results(Path("runs/compare-visits"))
    ends = interval(results, ("visits.csv", "rate=0.8", "near.1"), "mean_pct")
    assert ends == pytest.approx((100 * 0.025 ** (1 / 10), 100))


@pytest.mark.parametrize("selection", ["nested", "pooled"])
def test_run_warns_without_the_key_and_tunes_by_group_with_it(l01bench, selection):
    write_visits()
    Path("mine.yaml").write_text(
        "data: {path: visits.csv}\nprotocol: {kind: kfold, folds: 3}\n"
        f"tuning: {{selection: {selection}, max_rows: 600}}\n"
    )
    assert "name the column with `group`" in l01bench("run", "mine.yaml", *QUICKLY)
    l01bench("run", "mine.yaml", "--set", "data.group=patient_id", *QUICKLY)
    assert max(row["tuning_score"] for row in trials("runs/mine")) < 0.75
    assert accuracy("runs/mine") < 0.65


def test_predict_tunes_by_group(l01bench):
    write_visits(count=60, gap=1.2)
    Path("mine.yaml").write_text(
        "data: {path: visits.csv, group: patient_id}\nprotocol: {repeats: 1}\nmethods:\n"
        "  - {name: svm-rbf, tune: {gamma: [0.3, 300]}}\n"
    )
    l01bench("run", "mine.yaml", "-j", 1)
    assert "gamma = 0.3" in l01bench("predict", "runs/mine", "visits.csv")


@pytest.mark.parametrize(
    ("count", "protocol", "message"),
    [
        (6, "{kind: kfold}", "has 6 groups by 'k', too few for 10 parts"),
        (3, "{}", "class 1 is all in one of them"),
        (4, "{}", "too few to hold any out for tuning"),
        (6, "{kind: sample, sizes: [[12, 12]]}", "the groups on that side hold 4 of one class"),
    ],
)
def test_too_few_groups_are_refused(l01bench, count, protocol, message):
    write_visits("k", count)
    Path("mine.yaml").write_text(f"data: {{path: visits.csv, group: k}}\nprotocol: {protocol}")
    output = l01bench("run", "mine.yaml", *QUICKLY, status=2)
    assert "mine.yaml, line 1" in output and message in output
