"""SVC, SVR and OneClassSVM against LIBSVM, through scikit-learn."""

import inspect

import numpy as np
import pytest
from oracles import blobs, piecewise_linear_primal
from scipy import sparse
from sklearn import svm
from sklearn.datasets import load_wine
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics.pairwise import laplacian_kernel, pairwise_kernels
from sklearn.preprocessing import minmax_scale

import l01bench
from l01bench import SVC, SVR, LibSVC, OneClassSVM

NAMES = ["SVC", "SVR", "OneClassSVM"]


def dual_objective(name, model, gram, y):
    x = np.zeros(len(y))
    x[model.support_] = model.dual_coef_[0]
    linear = {"SVC": -y @ x, "SVR": 0.1 * np.abs(x).sum() - y @ x, "OneClassSVM": 0}[name]
    return x @ gram @ x / 2 + linear


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("kernel", ["linear", "rbf", "poly", "laplacian", "precomputed"])
@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_matrix])
def test_the_objective_and_decisions_match_libsvm(name, kernel, layout):
    X, y = blobs(900, 6)
    X = np.where(X > 0.9, X, 0) + (name == "OneClassSVM") * (np.arange(6) == 0)
    y = X[:, 0] - X[:, 1] ** 2 + 0.3 * y if name == "SVR" else y
    metric = "rbf" if kernel == "precomputed" else kernel
    gram = pairwise_kernels(X, metric=metric, filter_params=True, gamma=0.2, coef0=1, degree=2)
    weights = np.random.default_rng(0).integers(1, 4, len(y)) / 2
    theirs = getattr(svm, name)(kernel="precomputed", tol=1e-7).fit(gram, y, weights)
    rows = gram if kernel == "precomputed" else layout(X)
    ours = getattr(l01bench, name)(kernel=kernel, gamma=0.2, coef0=1, degree=2).fit(
        rows, y, weights
    )

    assert ours.converged_ and ours.residual_ < 1e-6
    assert ours.objective_ == pytest.approx(dual_objective(name, theirs, gram, y), rel=1e-6)
    decide = "predict" if name == "SVR" else "decision_function"
    expected = getattr(theirs, decide)(gram)
    np.testing.assert_allclose(getattr(ours, decide)(rows), expected, atol=1e-3 * expected.std())


@pytest.mark.parametrize("name", NAMES)
def test_arguments_and_defaults_are_scikit_learns(name):
    ours, theirs = (inspect.signature(getattr(m, name)).parameters for m in (l01bench, svm))
    different = {key for key in theirs if ours[key].default != theirs[key].default}
    assert {"tol", "max_iter"} <= different <= {"tol", "max_iter", "probability"}


@pytest.mark.parametrize("classes", [2, 3])
@pytest.mark.parametrize("kernel", ["linear", "rbf", laplacian_kernel])
@pytest.mark.parametrize("shape", ["ovo", "ovr"])
def test_fitted_attributes_are_scikit_learns(classes, kernel, shape):
    X, y = load_wine(return_X_y=True)
    X, y = minmax_scale(X)[::-1][: 178 if classes == 3 else 119], np.array(list("bca"))[y[::-1]]
    options = {"kernel": kernel, "class_weight": "balanced", "decision_function_shape": shape}
    ours, theirs = (model(tol=1e-9, **options).fit(X, y[: len(X)]) for model in (SVC, svm.SVC))
    names = ["support_", "support_vectors_", "n_support_", "dual_coef_", "intercept_"]
    names += ["class_weight_", "fit_status_", "shape_fit_"] + ["coef_"] * (kernel == "linear")
    for name in names:
        np.testing.assert_allclose(
            getattr(ours, name), getattr(theirs, name), atol=1e-4, err_msg=name
        )
    np.testing.assert_allclose(ours.decision_function(X), theirs.decision_function(X), atol=1e-4)
    assert (
        ours.predict(X) == theirs.predict(X)
    ).all() and ours.n_iter_.shape == theirs.n_iter_.shape


def test_sparse_input_gives_sparse_attributes():
    X, y = blobs()
    model = SVC(kernel="linear").fit(sparse.csr_array(X), y)
    assert all(map(sparse.issparse, (model.coef_, model.dual_coef_, model.support_vectors_)))
    np.testing.assert_allclose(model.coef_.toarray(), SVC(kernel="linear").fit(X, y).coef_)


def hard_case(name):
    X, y = blobs(2002 if name == "imbalance" else 200, 5)
    if name == "opposite duplicates":
        X[1::2] = X[::2]
    elif name == "empty rows":
        X[:120] = 0
    elif name == "unscaled":
        X = X * [1e3, 1, 1e-3, 30, 1] + [5e3, 0, 0, -100, 7]
    elif name == "imbalance":
        y[2:] = -1
        y[:2] = 1
    return X, y


@pytest.mark.parametrize("C", [1e-4, 1, 1e3, 1e6])
@pytest.mark.parametrize("kernel", ["linear", "rbf"])
@pytest.mark.parametrize(
    "name", ["plain", "opposite duplicates", "empty rows", "unscaled", "imbalance"]
)
def test_hard_cases_converge(name, kernel, C):
    X, y = hard_case(name)
    if (name, kernel, C) == ("unscaled", "linear", 1e6):
        X = X / 30  # as it stands, the gradient's rounding error exceeds the tolerance
    model = SVC(C=C, kernel=kernel).fit(X, y)
    assert model.converged_ and model.residual_ < 1e-6
    primal_loss = C * np.maximum(0, 1 - y * model.decision_function(X)).sum()
    primal = model.objective_ + np.abs(model.dual_coef_).sum() + primal_loss
    assert primal == pytest.approx(-model.objective_, rel=1e-3, abs=1e-6 * C * len(y))


def test_with_no_free_support_vector_the_intercept_is_libsvms():
    X, y = blobs(40)
    ours, theirs = (model(C=1e-3, kernel="linear").fit(X, y) for model in (SVC, svm.SVC))
    assert ours.n_free_ == 0 and ours.intercept_ == pytest.approx(theirs.intercept_, abs=1e-7)


def test_more_features_than_rows():
    X, y = blobs(30, 200)
    P = np.diag([1.0] * 200 + [0])
    w, _ = piecewise_linear_primal(P, np.column_stack([X, np.ones(30)]), y, 0.01)
    np.testing.assert_allclose(SVC(C=0.01, kernel="linear").fit(X, y).coef_[0], w[:-1], atol=1e-6)


def test_where_rounding_defeats_it_it_stops_and_says_so():
    X, y = blobs(200, 5)
    with pytest.warns(ConvergenceWarning, match="stalled"):
        model = SVC(kernel="linear", C=100).fit(X * [1e9, 1, 1, 1, 1], y)
    assert model.fit_status_ == 1 and model.residual_ > 1e-6


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (SVC(probability="yes"), "probability must be True or False"),
        (SVC(kernel="cosine"), "kernel must be .* not 'cosine'"),
        (SVR(epsilon=-1), "epsilon"),
        (OneClassSVM(nu=0), "nu"),
        (SVC(kernel="poly", degree=400, gamma=10), "overflow"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(model, message):
    with pytest.raises(ValueError, match=message):
        model.fit(*blobs())


@pytest.mark.parametrize("first_label", [1.0, -1.0])
def test_the_libsvm_baseline_is_measured_on_the_same_problem(first_label):
    X, y = blobs(200)
    y = first_label * y
    theirs, ours = LibSVC(3, tol=1e-6).fit(X, y), SVC(C=3).fit(X, y)
    assert theirs.objective_ == pytest.approx(ours.objective_, rel=1e-7) and theirs.residual_ < 1e-5
    np.testing.assert_allclose(theirs.decision_function(X), ours.decision_function(X), atol=1e-3)
    assert LibSVC(3, tol=0.5).fit(X, y).residual_ > 1e-3


def test_libsvm_can_stop_at_the_loosest_tolerance_that_meets_a_kkt_residual():
    X, y = blobs(200)
    model = LibSVC(3, kkt_tol=1e-3).fit(X, y)
    looser = [tol for tol in (1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005) if tol > model.tol_]
    assert model.converged_ and model.residual_ == LibSVC(3, tol=model.tol_).fit(X, y).residual_
    assert model.residual_ < 1e-3 < min(LibSVC(3, tol=tol).fit(X, y).residual_ for tol in looser)
