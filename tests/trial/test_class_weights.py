"""A config's class weights find their classes."""

from pathlib import Path

import numpy as np
import pytest
from commands import trials

from l01bench.config.class_weights import by_class
from l01bench.config.load import load_experiment
from l01bench.data.dataset import Dataset
from l01bench.errors import InputError
from l01bench.runner.datasets import LoadedData
from l01bench.runner.plan import cells_of
from l01bench.trial.model import ModelBuilder

PIPELINE = """\
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC
def model():
    return make_pipeline(SVC(kernel="linear"))
"""


@pytest.mark.parametrize(
    ("key", "classes"),
    [
        *((key, [0, 1]) for key in ("1", "1.0", "+1", "01", "true", "yes")),
        *((key, [False, True]) for key in ("true", "True", "yes", "1", "1.0")),
        ("-1", [1.0, -1.0]), ("01", ["1", "01"]), ("1", ["01", "1"]), ("2", ["x", "02"]),
        ("true", ["No", "Yes"]), ("sick", ["well", "Sick"]), ("nan", ["inf", "nan"]),
    ],
)  # fmt: skip
def test_a_key_finds_its_class(key, classes):
    assert by_class({key: 5}, classes) == {classes[0]: 1, classes[1]: 5}


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ({"wel": 1}, "no class 'wel'; did you mean 'well'"),
        ({"1.0": 1}, "any of the classes '1', '01'"),
        ({"well": "high"}, "must be a number"),
    ],
)
def test_a_doubtful_key_is_refused(weights, message):
    with pytest.raises(InputError, match=message):
        by_class(weights, ["well", "1", "01"])


@pytest.mark.parametrize("labels", [(-1, 1), (1, 2), (False, True), ("01", "1"), ("a.b", "c")])
@pytest.mark.parametrize(
    ("method", "name"),
    [
        ("use: svm-linear", "class_weight"),
        ("use: logistic", "class_weight"),
        ("use: boosting, params: {max_iter: 5}", "class_weight"),
        ("estimator: 'own.py:model'", "svc__class_weight"),
    ],
)
def test_every_estimator_gets_the_weights(tmp_path, labels, method, name):
    (tmp_path / "own.py").write_text(PIPELINE)
    (tmp_path / "a.yaml").write_text(f"data: iris\nmethods: [{{name: m, {method}}}]")
    weight = f"methods.m.params.{name}={{{labels[0]}: 50}}"
    experiment = load_experiment(tmp_path / "a.yaml", overrides=[weight])
    X, y = np.random.default_rng(0).normal(size=(90, 2)), np.repeat(labels, [30, 60])
    loaded = LoadedData(experiment.config.data[0], Dataset(X, y, ["u", "v"]), "", False)
    (cell,) = cells_of(experiment, [loaded])
    assert (ModelBuilder(cell, cell.split).build({}).fit(X, y).predict(X) == labels[0]).all()


def test_weights_survive_tuning_overrides_and_the_runs_record(l01bench):
    y = np.arange(90) % 3 == 0
    np.savetxt("a.csv", np.c_[np.random.default_rng(0).normal(size=(90, 2)), y], "%.4g", ",")
    Path("mine.yaml").write_text(
        "data: {path: a.csv}\nprotocol: {repeats: 1}\ntuning: {selection: pooled}\nmethods:\n"
        "  - {name: fixed, use: logistic, params: {class_weight: {0: 1, 1: 1}}}\n"
        "  - {name: tuned, use: logistic, tune: {class_weight: [{0: 50}, {true: 50}]}}\n"
    )
    run = "run", "mine.yaml", "-j", 1, "--set"
    l01bench(*run, "methods.fixed.params.class_weight.1.0=50")
    assert "2 reused" in l01bench(*run, "methods.fixed.params.class_weight={+1: 50}")
    search, *rows = trials("runs/mine")
    assert search["chosen"] == {"class_weight": {"0": 50}}
    assert [row["test_accuracy"] for row in rows] == [1 / 3, 2 / 3]
    assert "0 moved" in l01bench("check", "--against", "runs", "-j", 1)
    assert "accuracy 33.3%" in l01bench("predict", "runs/mine", "a.csv", "--method", "fixed")
    message = l01bench(*run, "methods.fixed.params.class_weight.2=1", status=2)
    assert "class_weight of fixed, on a.csv: there is no class '2'; choose from 0, 1" in message
