"""Splits, tuning and the store, without worker processes."""

import json
from dataclasses import replace
from typing import ClassVar

import numpy as np
import pytest
from commands import trials
from oracles import blobs
from scipy import sparse

from l01bench import LibSVC
from l01bench.config.load import load_experiment
from l01bench.data.catalogue.loading import Sources
from l01bench.data.dataset import Dataset
from l01bench.data.noise import Flips
from l01bench.errors import InputError
from l01bench.numerics.rows import dense
from l01bench.runner.session import Runner
from l01bench.runner.store import Store
from l01bench.trial.grid_search import Effort, grid_search
from l01bench.trial.run import run_trial
from l01bench.trial.splits import Draw, SplitSpec, indices, rows_of

LABELS = np.repeat([0, 1], [30, 90])


def test_splits_are_disjoint_stratified_and_new_for_each_repeat():
    split = SplitSpec("holdout", 0.2, 1, "none", seed=0)
    train, test = indices(LABELS, split)
    assert sorted([*train, *test]) == list(range(120)) and np.bincount(LABELS[train]).tolist() == [
        6,
        18,
    ]
    assert indices(LABELS, replace(split, repeat=1))[0].tolist() != train.tolist()
    folds = [indices(LABELS, SplitSpec("kfold", None, 5, "none", 0, fold=k))[1] for k in range(5)]
    assert sorted(np.concatenate(folds)) == list(range(120))
    train, test = indices(LABELS, SplitSpec("sample", (40, 20), 1, "none", 0))
    assert (LABELS[train].sum(), LABELS[test].sum(), set(train) & set(test)) == (20, 10, set())


def test_the_scaler_sees_training_rows_only():
    data = Dataset(
        np.arange(4.0)[:, None], LABELS[28:32], ["x"], X_test=np.array([[6.0]]), y_test=LABELS[:1]
    )
    assert rows_of(data, SplitSpec("given", None, 1, "unit", 0)).X_test.item() == 2


class Spy:
    seen: ClassVar[list] = []

    def __init__(self, knob=0):
        self.knob = knob

    def fit(self, X, y):
        self.seen.append(set(X[:, 0]))

    def predict(self, X):
        self.seen.append(set(X[:, 0]))
        return np.ones(len(X))


class InThisProcess:
    def workers(self):
        return 1

    def window(self):
        return 1

    def submit(self, trial, source, deliver):
        Spy.seen.append(trial)
        deliver(
            trial,
            trial.labels()
            | {"status": "ok"}
            | run_trial(trial.cell, trial.repeat, trial.fold, source),
        )


@pytest.mark.parametrize(("selection", "rows_tuned_on"), [("nested", 30), ("pooled", 40)])
def test_nested_tuning_sees_no_test_row_and_pooled_tuning_sees_all(
    tmp_path, monkeypatch, selection, rows_tuned_on
):
    monkeypatch.setattr("sklearn.dummy.Spy", Spy, raising=False)
    monkeypatch.setattr(Spy, "seen", [])
    config = {
        "data": {"generate": "squares", "rows": 40},
        "scale": "none",
        "protocol": {"kind": "kfold", "folds": 4},
        "tuning": {"selection": selection},
        "methods": [{"name": "spy", "estimator": "sklearn.dummy:Spy", "tune": {"knob": [1, 2, 3]}}],
    }
    (tmp_path / "a.yaml").write_text(json.dumps(config))
    experiment = load_experiment(tmp_path / "a.yaml")
    Runner(InThisProcess(), Sources.from_env(), writes=False).run_all([experiment], tmp_path)
    rows = trials(tmp_path / "a")
    tuned_on = set().union(*Spy.seen[1:19])  # three points on three folds, fitted and scored
    assert len(tuned_on) == rows_tuned_on and rows[0]["chosen"] == {"knob": 2}
    assert len(rows) == 4 + (selection == "pooled")
    assert (Spy.seen[-1] & tuned_on == Spy.seen[-1]) and len(Spy.seen[-1]) == 10


def test_infeasible_grid_points_are_skipped_and_counted():
    X, _ = blobs(120)
    chosen, skipped, *_ = grid_search(
        lambda p: LibSVC(**p), {"nu": [0.3, 0.6, 0.9]}, (X, LABELS), Effort(), 0
    )
    assert (chosen, skipped) == ({"nu": 0.3}, 2)
    with pytest.raises(InputError, match="every grid point is infeasible"):
        grid_search(lambda p: LibSVC(**p), {"nu": [0.6, 0.9]}, (X, LABELS), Effort(), 0)


def test_a_store_in_a_newer_format_is_refused_and_left_alone(tmp_path):
    line = '{"format": 99, "key": "a", "status": "ok"}\n'
    (tmp_path / "trials.jsonl").write_text(line)
    with pytest.raises(InputError, match="format version 99"), Store(tmp_path):
        pass
    assert (tmp_path / "trials.jsonl").read_text() == line


def test_noise_changes_only_the_training_labels():
    source, clean = Draw("line", 50, 2, 0, 0), SplitSpec("holdout", 0.8, 1, "unit", 0)
    before, after = (
        rows_of(source, clean),
        rows_of(source, replace(clean, flips=Flips("uniform", 0.2))),
    )
    changed = [int(np.sum(one != other)) for one, other in zip(before, after, strict=True)]
    assert changed == [0, 8, 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("scale", "expected"), [("training", [1, 3]), ("own", [0, 1]), ("none", [3, 7])]
)
@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_matrix])
def test_whose_range_scales_a_test_file(scale, expected, layout):
    train, test = layout(np.array([[1.0], [3.0]])), layout(np.array([[3.0], [7.0]]))
    data = Dataset(train, np.array([0, 1]), ["x"], X_test=test, y_test=np.array([0, 1]))
    rows = rows_of(data, SplitSpec("given", None, 1, "unit", 0, test_scale=scale))
    assert [dense(X).ravel().tolist() for X in (rows.X, rows.X_test)] == [[0, 1], expected]


@pytest.mark.parametrize(("ties", "expected"), [("first", 10), ("middle", 100), ("last", 1000)])
def test_the_rule_for_ties(ties, expected):
    X, grid = LABELS[:, None] * 1.0, {"C": [1e-9, 10, 100, 1000]}
    pick = grid_search(lambda p: LibSVC(**p), grid, (X, LABELS), Effort(ties=ties), 0)
    assert pick.params == {"C": expected}
