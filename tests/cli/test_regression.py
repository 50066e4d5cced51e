from pathlib import Path

import numpy as np
import pytest
from commands import trials
from sklearn import metrics
from sklearn.linear_model import Ridge

from l01bench import load_run, read_dataset
from l01bench.trial.splits import SplitSpec, indices

DATA = "data: {path: waves.csv, task: regression}\n"


def write(unit=1.0, rows=120):
    random = np.random.default_rng(0)
    X = random.uniform(-1, 1, (rows, 2))
    y = unit * (5 + np.sin(5 * X[:, 0]) + X[:, 1] + 0.05 * random.normal(size=rows))
    np.savetxt("waves.csv", np.c_[X, y], "%.6g", ",", header="u,v,height", comments="")


@pytest.mark.parametrize("unit", [1e-4, 1e6])
def test_compare_ranks_by_least_error_whatever_the_unit(l01bench, unit):
    write(unit)
    output = l01bench("compare", "waves.csv", "--set", "protocol.repeats=3", "--debug")
    assert "So this is regression" in output and "classes" not in output
    assert output.splitlines()[-1].startswith("Best is svr-rbf (RMSE")
    assert "ridge" not in output.splitlines()[-1]
    means = load_run("runs/compare-waves").trials.groupby("method").rmse.mean() / unit
    assert set(means.index) == {"svr-linear", "svr-rbf", "ridge", "boosting", "mean"}
    assert means["svr-rbf"] < 0.2 * means["mean"] and means.idxmax() == "mean"


def test_the_errors_are_scikit_learns_and_a_grid_is_tuned_on_them(l01bench):
    write()
    Path("mine.yaml").write_text(
        DATA + "scale: none\nprotocol: {repeats: 1}\n"
        "methods: [{name: ridge, tune: {alpha: [1.0e+6, 1, 1.0e+4]}}]\n"
    )
    assert "RMSE" in l01bench("run", "mine.yaml", "--debug")
    data, (row,) = read_dataset("waves.csv", task="regression"), trials("runs/mine")
    train, test = indices(data.strata, SplitSpec("holdout", 0.8, 1, "none", 0))
    pair = data.y[test], Ridge().fit(data.X[train], data.y[train]).predict(data.X[test])
    scores = metrics.root_mean_squared_error, metrics.mean_absolute_error, metrics.r2_score
    assert [row["rmse"], row["mae"], row["r2"]] == pytest.approx([f(*pair) for f in scores])
    assert row["chosen"] == {"alpha": 1}
    assert "0 moved" in l01bench("check", "--against", "runs")


def test_groups_stay_whole_in_a_regression(l01bench):
    levels = np.random.default_rng(0).normal(size=(30, 2)).round(3)
    rows = (f"p{k % 30},{levels[k % 30, 0]},{levels[k % 30, 1] + k / 1e4}\n" for k in range(150))
    Path("people.csv").write_text("patient,x,score\n" + "".join(rows))
    settings = "--set", "protocol.repeats=3", "--set", "methods=[boosting-regressor, mean]"
    output = l01bench("compare", "people.csv", *settings, "--debug")
    assert "by group" in output and load_run("runs/compare-people").trials.r2.mean() < 0


@pytest.mark.parametrize(
    ("config", "message"),
    [
        (DATA + "methods: [svm-rbf]", "svm-rbf is for classes"),
        (DATA + "methods: [ridge]\nrank_by: auc", "auc is for classes"),
        (DATA + "methods: [ridge]\nnoise: {rates: 0.1}", "noise flips classes"),
        ("data: iris\nmethods: [ridge]", "ridge needs a file of data with task: regression"),
        ("data: iris\nmethods: [majority]\nrank_by: rmse", "rmse needs a file"),
        ("data: {path: waves.csv}\nmethods: [majority]", "set `task` to regression"),
    ],
)
def test_what_belongs_to_the_other_task_is_refused(l01bench, config, message):
    write()
    Path("mine.yaml").write_text(config)
    assert message in l01bench("run", "mine.yaml", "--debug", status=2)
