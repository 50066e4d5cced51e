import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from sklearn.metrics import balanced_accuracy_score, roc_auc_score

from l01bench import SVC
from l01bench.data.subsets import row_keys
from l01bench.trial.grid_search import Effort, grid_search
from l01bench.trial.scores import auc, balanced_accuracy


@given(st.integers(0, 10**6))
def test_metrics_agree_with_scikit_learn(seed):
    random = np.random.default_rng(seed)
    y, answers = np.r_[0:3, random.integers(3, size=20)], random.integers(3, size=23)
    assert balanced_accuracy(y, answers) == pytest.approx(balanced_accuracy_score(y, answers))
    assert auc(y == 1, answers / 2) == pytest.approx(roc_auc_score(y == 1, answers))


@pytest.mark.parametrize(("metric", "weights"), [("mean_pct", None), ("balanced_pct", "balanced")])
def test_tuning_aims_at_its_metric(metric, weights):
    y = np.arange(600) < 30
    X = np.random.default_rng(0).normal(size=(600, 2)) + y[:, None]
    grid, effort = {"class_weight": [None, "balanced"]}, Effort(max_rows=200, metric=metric)
    chosen, *_ = grid_search(lambda p: SVC(kernel="linear", **p), grid, (X, y), effort, 0)
    assert chosen == {"class_weight": weights}


def test_tuning_can_aim_at_the_auc():
    y = np.arange(300) < 15
    X = np.random.default_rng(0).normal(size=(300, 2)) + 2 * y[:, None]
    # Both answer the large class throughout, but only the first still ranks the rows.
    grid, effort = {"gamma": [0.5, 1e9]}, Effort(metric="auc")
    chosen, *_ = grid_search(lambda p: SVC(C=1e-3, **p), grid, (X, y), effort, 0)
    assert chosen == {"gamma": 0.5}


@given(st.integers(0, 10**6))
def test_rows_share_a_key_just_when_they_are_equal(seed):
    random = np.random.default_rng(seed)
    X, y = random.choice([0.0, -0.0, 1, -1, 2, np.nan], (200, 3)), random.integers(2, size=200)
    rows = [(str((x + 0.0).tolist()), label) for x, label in zip(X, y, strict=True)]
    keys = row_keys(X, y)
    assert len(set(keys)) == len(set(rows)) == len(set(zip(keys, rows, strict=True)))
    assert (row_keys(sparse.csr_matrix(X), y) == keys).all()
