"""Models in the span of a few kernel centres, against Nystroem's features and other solvers."""

import pickle
import tracemalloc
import warnings

import numpy as np
import pytest
from oracles import blobs
from scipy import sparse
from sklearn import svm
from sklearn.base import clone
from sklearn.datasets import make_classification, make_friedman1
from sklearn.kernel_approximation import Nystroem
from sklearn.model_selection import GridSearchCV
from threadpoolctl import threadpool_limits

from l01bench import (
    SVC,
    SVCCV,
    SVR,
    SVRCV,
    KernelRampSVC,
    OneClassSVM,
    SplittingSVC,
    ZeroOneSVC,
)
from l01bench.errors import InputError
from l01bench.numerics.rows import dense


def noisy(rows=1200, classes=2, seed=0):
    return make_classification(
        rows, 5, n_informative=4, n_redundant=0, n_classes=classes, flip_y=0.1, random_state=seed
    )


def mapping(model):
    centres, kernel = dense(model.support_vectors_), model._kernel
    options = {"gamma": kernel.gamma, "coef0": kernel.coef0, "degree": kernel.degree}
    peer = Nystroem(kernel.name, n_components=len(centres), random_state=0, **options)
    return peer.fit(centres).transform


def answers(model, X):
    return getattr(model, "decision_function", model.predict)(X)


@pytest.mark.parametrize("kernel", ["rbf", "laplacian", "poly"])
@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_matrix])
@pytest.mark.parametrize(("rows", "classes"), [(1200, 2), (100, 2), (900, 3), (150, 4)])
def test_svc_is_libsvm_on_nystroems_features(kernel, layout, rows, classes):
    X, y = noisy(rows, classes)
    if layout is not np.asarray:
        X = np.hstack([X, np.zeros((rows, 20))])
    weights = np.random.default_rng(1).integers(0, 4, rows)
    options = {"C": 2, "class_weight": {0: 2}, "decision_function_shape": "ovo"}
    ours = SVC(kernel=kernel, gamma=0.2, coef0=1, landmarks=30, tol=1e-8, **options)
    ours.fit(layout(X), y, weights)
    features = mapping(ours)(X)
    peer = svm.SVC(kernel="linear", tol=1e-6, **options).fit(features, y, weights)
    assert ours.converged_ and ours.residual_ < 1e-8
    assert (ours.solver_ == "smoothed-newton") == (rows > 200)
    assert np.allclose(answers(ours, layout(X)), answers(peer, features), atol=5e-3)
    assert weights[ours.support_].all() and np.array_equal(X[ours.support_], dense(ours._centres))
    assert ours.dual_coef_.shape == (classes * (classes - 1) // 2, 30)


@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
def test_svr_is_libsvm_on_nystroems_features(scale):
    X, _ = noisy()
    y = np.sin(X[:, 0]) + X[:, 1] ** 2 / 4 + np.random.default_rng(0).normal(0, 0.2, len(X))
    ours = SVR(C=scale, epsilon=0.1 * scale, landmarks=40).fit(X, scale * y)
    peer = svm.SVR(kernel="linear", tol=1e-7).fit(mapping(ours)(X), y)
    assert ours.converged_ and ours.solver_ == "smoothed-newton"
    assert np.allclose(ours.predict(X) / scale, peer.predict(mapping(ours)(X)), atol=1e-3)


@pytest.mark.parametrize("nu", [0.02, 0.5, 1])
def test_one_class_is_libsvm_on_nystroems_features(nu):
    X, _ = noisy()
    ours = OneClassSVM(nu=nu, landmarks=40).fit(X)
    features = mapping(ours)(X)
    weights = svm.OneClassSVM(kernel="linear", nu=min(nu, 1 - 1e-9), tol=1e-7).fit(features).coef_
    assert ours.converged_
    assert np.allclose(ours.score_samples(X), features @ weights[0], rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_the_reported_objective_has_no_gap_to_the_models_own_primal(seed):
    """Over boxes, kernels' widths, balances and repeats that make the problem degenerate."""
    random = np.random.default_rng(seed)
    X, y = noisy(3000, seed=seed)
    X = X.round(random.choice([0, 8]))
    y = y * (random.random(len(y)) < random.choice([0.02, 1]))
    C, gamma = 10.0 ** random.integers(-3, 4), 10.0 ** random.integers(-3, 1)
    model = SVC(C=C, gamma=gamma, landmarks=int(random.choice([1, 20, 120]))).fit(X, y)
    beta = model.dual_coef_[0]
    squared_norm = beta @ model._kernel.gram(model.support_vectors_) @ beta
    losses = np.maximum(0, 1 - (2 * y - 1) * model.decision_function(X))
    assert model.converged_ and model.residual_ < 1e-6
    assert squared_norm / 2 + C * losses.sum() == pytest.approx(-model.objective_, rel=1e-4)


EVERY_KIND = [
    SVC(probability=True),
    SVC(solver="fapg", tol=1e-8),
    SVR(),
    OneClassSVM(),
    ZeroOneSVC(10),
    ZeroOneSVC(10, solver="admm"),
    KernelRampSVC(),
    SplittingSVC("hinge", start="zero", max_iter=300),
    SplittingSVC("hinge", start="zero", max_iter=30, inner="cg"),
]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("exact", EVERY_KIND, ids=repr)
@pytest.mark.parametrize("classes", [2, 3])
def test_with_every_row_as_a_landmark_it_is_the_exact_model(exact, classes):
    (X, y), new = noisy(90, classes), noisy(40, seed=1)[0]
    X[:5] = X[5:10]
    exact = clone(exact).fit(X, y)
    for landmarks in (X, 90, 10**9):
        model = pickle.loads(pickle.dumps(clone(exact).set_params(landmarks=landmarks).fit(X, y)))
        assert np.allclose(answers(model, new), answers(exact, new), atol=1e-4)
        assert model.objective_ == pytest.approx(exact.objective_, rel=1e-5)
        if hasattr(exact, "predict_proba"):
            assert np.allclose(model.predict_proba(new), exact.predict_proba(new), atol=1e-2)


@pytest.mark.parametrize("kind", [ZeroOneSVC, KernelRampSVC])
def test_a_nonconvex_loss_is_its_linear_model_on_nystroems_features(kind):
    X, y = noisy(900)
    ours = kind(3, landmarks=25).fit(X, y)
    linear = kind(3, kernel="linear").fit(mapping(ours)(X), y)
    assert ours.converged_ and len(ours.support_vectors_) == 25
    assert ours.objective_ == pytest.approx(linear.objective_, rel=0.01)
    assert np.mean(ours.predict(X) == linear.predict(mapping(ours)(X))) > 0.97
    assert kind is KernelRampSVC or ours.certificate_.holds


@pytest.mark.parametrize(
    ("tuned", "plain", "classes"), [(SVCCV, SVC, 2), (SVCCV, SVC, 3), (SVRCV, SVR, 2)]
)
def test_the_search_scores_as_a_grid_search_of_plain_fits(tuned, plain, classes):
    X, y = noisy(600, classes)
    order = y.argsort(kind="stable") if plain is SVC else slice(None)  # as its folds have them
    X, y, grid = X[order], y[order], {"C": [0.1, 1, 10], "gamma": [0.1, 0.5]}
    fixed = {"landmarks": 15} | ({"epsilon": 0.1} if plain is SVR else {})
    ours = tuned(grid["C"], grid["gamma"], cv=3, search="full", **fixed).fit(X, y)
    peer = GridSearchCV(plain(**fixed), grid, cv=3).fit(X, y)
    scores = (each.cv_results_["mean_test_score"] for each in (ours, peer))
    assert np.allclose(*scores, atol=1e-4) and len(ours.support_vectors_) == 15


def test_the_draw_follows_the_seed_and_not_the_threads():
    X, y = noisy(9000)
    first = SVC(landmarks=60).fit(X, y)
    with threadpool_limits(1):
        again, other = SVC(landmarks=60).fit(X, y), SVC(landmarks=60, random_state=1).fit(X, y)
    assert np.array_equal(first.dual_coef_, again.dual_coef_)
    assert set(first.support_) != set(other.support_)


def test_classes_with_no_weight_are_never_answered():
    X, y = noisy(2000, 4)
    model = SVC(landmarks=20, class_weight={0: 0, 1: 0}).fit(X, y)
    assert model.converged_ and set(model.predict(X)) == {2, 3}


def test_no_landmark_is_wasted_on_a_repeated_row():
    X, y = blobs(30)
    model = SVC(landmarks=20).fit(np.repeat(X, 50, axis=0), np.repeat(y, 50))
    assert len(np.unique(model.support_vectors_, axis=0)) == 20


def test_dear_kernel_values_are_stored_and_give_the_same_model(monkeypatch):
    X, y = make_classification(1500, 150, n_classes=3, n_informative=6, random_state=0)
    stored = SVC(landmarks=40).fit(X, y)
    monkeypatch.setattr("l01bench.problems.landmarks._WORTH_STORING", np.inf)
    assert np.allclose(answers(SVC(landmarks=40).fit(X, y), X), answers(stored, X), atol=1e-4)


def test_the_rows_features_are_never_all_held():
    X, y = noisy(60_000)
    SVC(landmarks=200).fit(X[:5000], y[:5000])
    tracemalloc.start()
    model = SVC(landmarks=200).fit(X, y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert model.converged_ and peak < 60_000 * 200 * 8 / 3
    assert len(pickle.dumps(model)) < 20_000


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"landmarks": 0}, "whole number from 1 up or a matrix"),
        ({"landmarks": 0.5}, "not 0.5"),
        ({"landmarks": [1, 2, 3]}, "a row for each landmark"),
        ({"landmarks": np.ones((4, 2))}, "have 2 features, and X has 3"),
        ({"landmarks": np.full((4, 3), np.nan)}, "landmarks contains NaN"),
        ({"landmarks": np.ones((0, 3))}, "0 sample"),
        ({"landmarks": 5, "kernel": "precomputed"}, "need one of the kernels"),
    ],
)
def test_a_mistake_is_named(options, words):
    with pytest.raises(InputError, match=words):
        SVC(**options).fit(*blobs())


@pytest.mark.parametrize("kind", [SVC, SVR, OneClassSVM, SVCCV, ZeroOneSVC, SplittingSVC])
def test_a_count_that_memory_cannot_hold_is_refused_before_any_kernel_value(kind, monkeypatch):
    monkeypatch.setattr("l01bench.estimators._landmarks.available_bytes", lambda: 2**26)
    monkeypatch.setattr("l01bench.problems.kernels.Kernel.block", None)
    with pytest.raises(InputError, match=r"GiB for \d,\d00 landmarks.* 457 would fit"):
        kind(landmarks=1500).fit(*noisy(3000))


@pytest.mark.parametrize("limit", [{"max_iter": 1}, {"time_limit": 1e-9}])
def test_a_fit_that_is_cut_short_says_so(limit):
    X, y = noisy(5000)
    with pytest.warns(UserWarning, match="did not converge"):
        model = SVC(landmarks=50, **limit).fit(X, y)
    assert model.residual_ > 1e-6 and model.n_iter_[0] == 1
    assert np.isfinite(model.decision_function(X)).all()


def test_only_an_exact_fit_on_course_for_minutes_names_landmarks(monkeypatch):
    X, y = noisy(4000)
    monkeypatch.setattr("l01bench.estimators._progress._SECONDS_TO_JUDGE", 0)
    for slow, model, count in [
        (1e-6, SVC(), 1), (1e-6, ZeroOneSVC(), 1), (1e-6, SVC(landmarks=20), 0), (1e6, SVR(), 0),
        (1e-6, SVCCV([1], [0.1], cv=2), 1),
    ]:  # fmt: skip
        monkeypatch.setattr("l01bench.estimators._progress._SLOW_SECONDS", slow)
        with warnings.catch_warnings(record=True, action="always") as said:
            model.fit(X, y)
        assert sum("landmarks=1000" in str(each.message) for each in said) == count


@pytest.mark.parametrize("model", [SVC(), SVC(landmarks=50), ZeroOneSVC()], ids=repr)
def test_verbose_shows_how_far_the_fit_has_come(model, monkeypatch, capsys):
    monkeypatch.setattr("l01bench.estimators._progress._QUIET_SECONDS", 0)
    clone(model).set_params(verbose=True).fit(*noisy(4000))
    assert " of 100 parts" in capsys.readouterr().err


def test_a_large_c_that_frees_a_variable_for_each_landmark_takes_few_steps():
    X, y = make_friedman1(3000, 20, noise=1, random_state=1)
    model = SVR(C=1000, gamma=0.6, epsilon=0.5, landmarks=700, random_state=0).fit(X, y)
    assert model.status_ == "converged"
    assert model.n_iter_ < 25
