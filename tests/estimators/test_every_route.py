"""Whichever way a fit is solved, its R_KKT is what independent kernel values say that it is."""

import pickle

import numpy as np
import pytest
from oracles import blobs, texts
from scipy import sparse
from sklearn import svm
from sklearn.datasets import make_blobs
from threadpoolctl import threadpool_limits

import l01bench
from benchmarks.accuracy import kkt_residual
from l01bench import SVC
from l01bench.solvers.qp import solve


def check(model, X, y):
    found = kkt_residual(model.fit(X, y), type(model).__name__, X, y)
    assert model.converged_ and found < 1e-6
    return found


@pytest.mark.parametrize("seed", range(36))
def test_random_problems_that_need_working_sets(seed):
    random = np.random.default_rng(seed)
    X, y = blobs(int(random.integers(1100, 2200)), random.choice([2, 7, 120]), seed)
    if seed % 5 == 0:
        X[0, 0], X[1:9] = 300, X[9]
    name = ["SVC", "SVR", "OneClassSVM"][seed % 3]
    options = {
        "kernel": ["rbf", "poly", "laplacian", "linear"][seed % 4],
        "gamma": random.choice([0.1, 1, 10]) / X.shape[1],
        "degree": 2,
        "coef0": 1,
        "cache_size": random.choice([2, 200]),
    }
    if name != "OneClassSVM":
        options["C"] = random.choice([0.1, 1, 10])
    with threadpool_limits(1 + seed // 12 % 2):  # twelve seeds give each model each kernel
        check(getattr(l01bench, name)(**options), X, y + 0.3 * X[:, 1] * (name == "SVR"))


def test_the_reported_residual_is_not_single_precisions():
    X, y = blobs(4000, 5)
    model = SVC(C=30, gamma=2, cache_size=8)
    assert check(model, X, y) == pytest.approx(model.residual_, rel=1e-3, abs=1e-11)


@pytest.mark.parametrize("name", ["SVC", "SVR"])
@pytest.mark.parametrize("C", [0.01, 1, 30])
def test_texts_are_solved_by_coordinates_with_no_newton_system(name, C, monkeypatch):
    monkeypatch.delattr(solve, "sssnal")
    if C >= 1:
        monkeypatch.delattr(solve, "solve_by_working_sets")
    X, y = texts(3000)
    assert not X.has_sorted_indices
    check(getattr(l01bench, name)(kernel="linear", C=C), X, y)


@pytest.mark.parametrize("kernel", ["linear", "rbf"])
@pytest.mark.parametrize("width", [20, 3000])
def test_sparse_entries_in_any_order_or_in_several_terms_give_the_same_model(kernel, width):
    X = sparse.random(1700, width, 4 / width, "csr", random_state=0)
    y = np.sign(X @ np.random.default_rng(0).standard_normal(width) + 1e-9)
    backwards = X[:, ::-1]
    halves = sparse.csr_matrix((X.data.repeat(2) / 2, X.indices.repeat(2), 2 * X.indptr), X.shape)
    expected = SVC(kernel=kernel).fit(X, y).decision_function(X)
    for rows in (backwards, halves):
        before = rows.indices.copy()
        found = SVC(kernel=kernel).fit(rows, y).decision_function(rows)
        assert found == pytest.approx(expected, abs=1e-3) and (rows.indices == before).all()


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    ("width", "options"),
    [
        (5, {}),
        (5, {"cache_size": 0.01}),
        (5, {"C": 1e5, "gamma": 0.01}),
        (5, {"kernel": "linear"}),
        (5, {"kernel": "poly"}),
        (90, {}),
        (90, {"cache_size": 0.5}),
        (90, {"kernel": "linear"}),
    ],
)
def test_many_classes_match_libsvm(width, options, threads):
    X, y = make_blobs([3, 40, 90, 200, 1, 17, 130], width, cluster_std=9, random_state=0)
    X /= 10
    with threadpool_limits(threads):
        ours = SVC(decision_function_shape="ovo", **options)
        check(ours, X, y)
    if "C" not in options:  # where LIBSVM's single-precision cache leaves it short
        theirs = svm.SVC(decision_function_shape="ovo", tol=1e-8, **options).fit(X, y)
        assert ours.decision_function(X) == pytest.approx(theirs.decision_function(X), abs=2e-3)


def test_threads_do_not_change_the_model():
    X, y = blobs(3000, 8)
    found = []
    for threads in (1, 2, 3):
        with threadpool_limits(threads):
            found.append(SVC().fit(X, y).dual_coef_)
    assert all(np.array_equal(found[0], each) for each in found)


@pytest.mark.parametrize("kernel", ["rbf", "poly", "laplacian"])
@pytest.mark.parametrize("is_sparse", [False, True])
def test_a_few_rows_get_the_values_that_they_get_among_many(kernel, is_sparse):
    X = texts(200)[0] if is_sparse else blobs(200, 3)[0] + [1e6 * (kernel != "poly"), 0, 0]
    model = SVC(kernel=kernel, gamma=0.5).fit(X, np.arange(200) % 4)
    size, expected = len(pickle.dumps(model)), model.decision_function(X)
    for count in (1, 3):
        assert model.decision_function(X[:count]) == pytest.approx(expected[:count], abs=1e-9)
    assert len(pickle.dumps(model)) < size + 100
    assert model.fit(X[:99], np.arange(99) % 2).decision_function(X[:1]).shape == (1,)


def test_scores_of_many_rows_and_classes_come_in_parts(monkeypatch):
    X, y = make_blobs(300, 4, centers=12, random_state=0)
    model = SVC().fit(X, y)
    whole = model.decision_function(X)
    monkeypatch.setattr("l01bench.estimators._classifier._VALUES_AT_ONCE", 500)
    assert model.decision_function(X) == pytest.approx(whole)


def test_a_kernel_function_is_not_given_rows_of_another_width():
    X, y = blobs(40, 3)
    model = SVC(kernel=lambda A, B: A[:, :2] @ B[:, :2].T).fit(X, y)
    with pytest.raises(ValueError, match="X has 2 features, but SVC is expecting 3"):
        model.predict(X[:, :2])
