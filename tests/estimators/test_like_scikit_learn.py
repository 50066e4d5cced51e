"""Programs and awkward data that work with scikit-learn's SVMs work with ours."""

import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from oracles import blobs
from scipy import sparse
from sklearn import svm
from sklearn.exceptions import ConvergenceWarning

import l01bench
from l01bench import SVC, SVR, LibSVC
from l01bench.estimators.given_kernels import IndefiniteKernelWarning

NAMES = ["SVC", "SVR", "OneClassSVM"]


def values(model, X):
    return getattr(model, "decision_function", model.predict)(X)


def both(name, X, y, weights=None, **options):
    return [getattr(m, name)(tol=1e-8, **options).fit(X, y, weights) for m in (l01bench, svm)]


@pytest.mark.parametrize("name", NAMES)
def test_one_huge_cell_does_not_move_the_other_rows(name):
    X, y = blobs(100)
    X[3, 1] = 1e12
    ours, theirs = both(name, X, y, gamma=0.5)
    assert values(ours, X[4:]) == pytest.approx(values(theirs, X[4:]), abs=1e-4)
    assert ours._gamma == 0.5


@pytest.mark.parametrize("kernel", ["linear", "rbf"])
def test_an_offset_in_the_targets_goes_to_the_intercept(kernel):
    X, _ = blobs(100)
    y = np.round(1024 * np.sin(X[:, 0])) / 1024
    plain, moved = (SVR(kernel=kernel).fit(X, y + offset) for offset in (0, 1e12))
    assert moved.converged_ and moved.dual_coef_ == pytest.approx(plain.dual_coef_)
    assert moved.predict(X) - 1e12 == pytest.approx(plain.predict(X), abs=1e-3)


def test_gamma_scale_is_the_same_for_sparse_rows_with_a_large_offset():
    X, y = blobs()
    found = SVC().fit(sparse.csr_matrix(X + 1e9), y)._gamma
    assert found == pytest.approx(SVC().fit(X, y)._gamma)


@pytest.mark.parametrize(("kernel", "gap"), [("linear", 3.0), ("rbf", 1.0)])
def test_an_infinite_c_is_the_hard_margin(kernel, gap):
    X, y = blobs(40, gap=gap)
    ours, theirs = both("SVC", X, y, np.arange(40) % 9 > 0, C=np.inf, kernel=kernel)
    assert ours.converged_ and values(ours, X) == pytest.approx(values(theirs, X), abs=1e-3)


def test_an_infinite_c_on_inseparable_rows_ends_with_a_warning():
    with pytest.warns(ConvergenceWarning, match="no hard-margin solution"):
        SVC(C=np.inf, kernel="linear").fit(*blobs(gap=0.0))


@pytest.mark.parametrize("name", NAMES)
def test_a_row_of_negative_weight_is_left_out(name):
    X, y = blobs()
    model = getattr(l01bench, name)(gamma=0.5, tol=1e-9)
    weighted = values(model.fit(X, y, np.r_[-np.ones(10), np.ones(50)]), X)
    assert weighted == pytest.approx(values(model.fit(X[10:], y[10:]), X), abs=1e-6)


def shared_letters(first, second):
    return np.array([[len(set(a) & set(b)) for b in second] for a in first])


@pytest.mark.parametrize("name", ["SVC", "SVR"])
@pytest.mark.parametrize(
    ("kernel", "wrap"),
    [
        (shared_letters, list),
        (lambda A, B: shared_letters(A["word"], B["word"]), lambda w: pd.DataFrame({"word": w})),
    ],
)
def test_a_callable_kernel_gets_the_rows_as_given(name, kernel, wrap):
    X, new = wrap(["aab", "abc", "xyy", "yxz", "pq", "qrp"]), wrap(["ba", "zy", "rp"])
    ours, theirs = both(name, X, [0, 0, 1, 1, 2, 2], kernel=kernel)
    assert values(ours, new) == pytest.approx(values(theirs, new), abs=1e-5)


def test_a_callable_kernel_that_needs_arrays_still_takes_lists():
    X, y = blobs()
    model = SVC(kernel=lambda A, B: A @ B.T).fit(X.tolist(), y)
    expected = values(SVC(kernel="linear").fit(X, y), X)
    assert values(model, X.tolist()) == pytest.approx(expected, abs=1e-4)


def test_only_an_indefinite_kernel_warns():
    X, y = blobs(200)
    with warnings.catch_warnings(action="error"):
        SVC(kernel="precomputed").fit((X @ X.T).astype(np.float32), y)
        SVC(kernel="precomputed").fit(X @ X.T - 50, y)  # the same problem
    with pytest.warns(IndefiniteKernelWarning):
        SVC(kernel="precomputed").fit(np.tanh(X @ X.T), y)


@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_matrix])
def test_the_weights_are_read_only(layout):
    X, y = blobs()
    weights = SVC(kernel="linear").fit(layout(X), y).coef_
    with pytest.raises(ValueError, match="read-only"):
        weights[0, 0] = 0


def test_ties_fall_as_in_scikit_learn():
    assert SVC(kernel="linear").fit([[-1.0], [1.0]], [0, 1]).predict([[0.0]]) == [1]
    model = SVC(decision_function_shape="ovo", break_ties=True).fit(*blobs())
    assert model.decision_function(blobs()[0]).shape == (60,)
    with pytest.raises(ValueError, match="break_ties"):
        model.predict(blobs()[0])


@pytest.mark.parametrize("kernel", ["linear", "rbf", "poly"])
def test_overflow_is_an_error(kernel):
    X = np.finfo(float).max * np.random.default_rng(0).uniform(size=(10, 2))
    with pytest.raises(ValueError, match="overflow"), warnings.catch_warnings(action="ignore"):
        SVC(kernel=kernel).fit(X, np.arange(10) % 2)


def test_a_linear_model_on_hashed_features_grows_with_the_nonzeros():
    random, y = np.random.default_rng(0), np.arange(80) % 8
    columns = (y[:, None] * 8 + random.integers(8, size=(80, 5))) * 16_001
    X = sparse.csr_matrix((np.ones(400), (np.arange(400) // 5, columns.ravel())), (80, 2**20))
    ours = both("SVC", X, y, kernel="linear")[0]
    # scikit-learn 1.6 is wrong on sparse rows that hold an entry twice, so it gets dense ones.
    theirs = both("SVC", X[:, ::16_001].toarray(), y, kernel="linear")[1]
    assert len(pickle.dumps(ours)) < 100_000
    assert abs(ours.coef_[:, ::16_001].toarray() - theirs.coef_).max() < 1e-5
    assert (ours.predict(X) == y).all()


def test_libsvm_in_threads_gives_what_it_gives_alone():
    def fit(rows):
        model = LibSVC().fit(*blobs(rows))
        return model.n_iter_, model.intercept_[0]

    sizes = [*range(300, 700, 25)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(fit, sizes)) == list(map(fit, sizes))


@pytest.mark.parametrize(
    ("labels", "key"),
    [
        (["0", "1"], "1"), (["0", "1"], 1), ([0, 1], "1"), ([0.0, 1.0], 1), (["1.0", "2.0"], 2),
        ([False, True], True), ([False, True], "true"), (["False", "True"], True),
        (["01", "1"], "1"), ([-1, 1], "+1"), (np.array(["0", "7"], object), "7"), (["a", "b"], "b"),
    ],
)  # fmt: skip
def test_class_weights_find_their_classes_whatever_the_labels_type(labels, key):
    X, y = blobs()
    model = SVC(class_weight={key: 5}).fit(X, np.asarray(labels)[(y > 0).astype(int)])
    assert model.class_weight_.tolist() == [1, 5]
    assert np.abs(model.dual_coef_).max() == 5


@pytest.mark.parametrize("weights", [{2: 5}, {"1": 2, 1.0: 5}])
def test_a_class_weight_that_finds_no_class_is_refused(weights):
    with pytest.raises(ValueError, match="names no class"):
        SVC(class_weight=weights).fit(*blobs())


@pytest.mark.parametrize("option", [{"time_limit": 60}, {"verbose": True}])
def test_watching_a_fit_does_not_change_it(option):
    X, _ = blobs(200)
    plain, watched = (SVC(C=10, **more).fit(X, np.arange(200) % 5) for more in ({}, option))
    assert np.array_equal(plain.dual_coef_, watched.dual_coef_)
