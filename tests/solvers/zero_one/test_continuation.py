"""The continuation on a Q that is never stored, and on many rows."""

import pickle
import tracemalloc

import numpy as np
import pytest
from oracles import texts
from scipy import sparse
from sklearn import svm
from sklearn.datasets import make_classification
from sklearn.metrics.pairwise import pairwise_kernels

from l01bench import ZeroOneSVC
from l01bench.solvers.zero_one import continuation


def noisy(rows, seed=0, **options):
    X, y = make_classification(rows, 6, n_informative=4, flip_y=0.1, random_state=seed, **options)
    return X, 2 * y - 1


@pytest.mark.parametrize("kernel", ["rbf", "laplacian", "poly"])
@pytest.mark.parametrize("rows", [200, 3500])
def test_it_ends_at_libsvms_hard_margin_on_the_rows_that_it_keeps(kernel, rows):
    X, y = noisy(rows)
    X[:20] = X[20:40]
    model = ZeroOneSVC(3, kernel=kernel, gamma=0.2, coef0=1, degree=2).fit(X, y)
    options = {"gamma": 0.2, "coef0": 1, "degree": 2, "filter_params": True}
    gram = pairwise_kernels(X, metric=kernel, **options)
    values = gram[:, model.support_] @ model.dual_coef_[0] + model.intercept_
    kept = y * values > 1 - 1e-6
    peer = svm.SVC(C=1e7, kernel="precomputed", tol=1e-5).fit(gram[kept][:, kept], y[kept])
    squared_norm = model.dual_coef_[0] @ (values - model.intercept_)[model.support_]
    assert model.converged_ and model.certificate_.holds and model.solver_ == "continuation"
    assert np.allclose(peer.decision_function(gram[:, kept]), values, atol=2e-2)
    assert model.objective_ == pytest.approx(squared_norm / 2 + 3 * np.sum(~kept))


def test_its_objective_is_that_of_the_race_on_the_factored_gram_matrix(monkeypatch):
    ratios = []
    for seed in range(5):
        X, y = noisy(300, seed)
        monkeypatch.setattr(continuation, "_MOST_TO_RACE", 1000)
        raced, factored = ZeroOneSVC(10).fit(X, y), ZeroOneSVC(10, solver="admm").fit(X, y)
        assert raced.objective_ == pytest.approx(factored.objective_, rel=1e-3)
        monkeypatch.setattr(continuation, "_MOST_TO_RACE", 0)
        ratios.append(ZeroOneSVC(10).fit(X, y).objective_ / raced.objective_)
    assert np.median(ratios) < 1.01


def test_it_keeps_to_its_cache():
    X, y = noisy(6000)
    free = ZeroOneSVC().fit(X, y)
    tracemalloc.start()
    model = ZeroOneSVC(cache_size=5).fit(X, y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert model.certificate_.holds and peak < 15 * 2**20  # the Gram matrix would take 275
    assert model.objective_ == pytest.approx(free.objective_, rel=0.01)


@pytest.mark.parametrize("kernel", ["linear", "rbf"])
def test_sparse_rows_stay_sparse(kernel):
    X, y = texts(300)
    wide = sparse.hstack([X, sparse.csr_matrix((300, 10**6))], "csr")
    model, narrow = (ZeroOneSVC(10, kernel=kernel, gamma=1).fit(each, y) for each in (wide, X))
    assert model.certificate_.holds and len(pickle.dumps(model)) < 10**7
    assert np.array_equal(narrow.support_vectors_, X[narrow.support_].toarray())
    assert model.objective_ == pytest.approx(narrow.objective_)


def test_leaving_out_far_rows_changes_no_problem(monkeypatch):
    X, y = noisy(1500, class_sep=2)
    whole = continuation.continuation(X, y * 1.0, 1.0)
    monkeypatch.setattr(continuation, "_FEWEST_TO_SCREEN", 0)
    screened = continuation.continuation(X, y * 1.0, 1.0)
    assert np.allclose(screened.point, whole.point) and screened.iterations == whole.iterations
