"""NuSVC and NuSVR, against their primal problems and against LIBSVM."""

import re
import warnings

import numpy as np
import pytest
from oracles import blobs, nu_svc_primal, nu_svr_primal, texts
from scipy import sparse
from sklearn import svm
from sklearn.datasets import load_iris, make_moons
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics.pairwise import rbf_kernel

import l01bench
from l01bench import SVR, NuSVC, NuSVR
from l01bench.estimators.parameters import InfeasibleError
from l01bench.numerics.rows import dense
from l01bench.solvers.qp import nu as solver

pytestmark = pytest.mark.filterwarnings("error::sklearn.exceptions.ConvergenceWarning")
NAMES = ["NuSVC", "NuSVR"]


def values(model, X):
    return getattr(model, "decision_function", model.predict)(X)


def posed(name, X, y):
    return X, y if name == "NuSVC" else y + np.sin(7.0 * np.arange(len(y)))


def drawn(seed):
    """Rows, labels, weights, a kernel, and features whose products are that kernel."""
    random, (X, y) = np.random.default_rng(seed), blobs(50, 4, seed, gap=1.5)
    weights = random.uniform(0.2, 3, 50) * (random.random(50) > 0.1)
    if seed % 2:
        return X, y, weights, {"kernel": "linear"}, X
    return X, y, weights, {"gamma": 0.5}, np.linalg.cholesky(rbf_kernel(X, gamma=0.5))


def coefficients(model, count):
    x = np.zeros(count)
    x[model.support_] = dense(model.dual_coef_)[0]
    return x


@pytest.mark.parametrize("seed", range(8))
def test_the_classifier_solves_its_primal_and_nu_bounds_its_shares(seed):
    X, y, weights, kernel, features = drawn(seed)
    nu, model = 0.3 + 0.05 * seed, NuSVC(tol=1e-8, class_weight={1: 1.2}, **kernel)
    found = values(model.set_params(nu=nu).fit(X, y, weights), X)
    weights = weights * np.where(y > 0, 1.2, 1)
    assert found == pytest.approx(nu_svc_primal(features, y, weights, nu)[0], abs=1e-4)
    assert weights @ (y * found < 1 - 1e-5) <= nu * weights.sum() <= weights[model.support_].sum()


@pytest.mark.parametrize("seed", range(8))
def test_the_regressor_solves_its_primal_and_nu_bounds_its_shares(seed):
    X, y, weights, kernel, features = drawn(seed)
    nu, C, y = 0.1 + 0.06 * seed, 10.0 ** (-(seed % 3)), y + np.cos(9 * X[:, 0])
    model = NuSVR(nu=nu, C=C, tol=1e-8, **kernel).fit(X, y, weights)
    expected, epsilon = nu_svr_primal(features, y, C * weights, nu)
    assert epsilon > 1e-3 and model.predict(X) == pytest.approx(expected, abs=1e-4)
    outside = np.abs(model.predict(X) - y) > epsilon + 1e-4
    assert weights @ outside <= nu * weights.sum() <= weights[model.support_].sum()
    assert np.abs(model.dual_coef_).sum() == pytest.approx(nu * C * weights.sum(), rel=1e-12)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    ("method", "data", "options"),
    [
        ("working-sets", blobs(1100, 3), {}),
        ("working-sets", (blobs(1100, 3)[0].round(), blobs(1100)[1]), {"nu": 0.6}),  # merged
        ("working-sets", blobs(150, 3), {"cache_size": 0.05, "kernel": "poly", "coef0": 1}),
        ("working-sets", blobs(60), {"kernel": lambda A, B: rbf_kernel(A, B, 0.3)}),
        ("sssnal", blobs(300, 3), {"kernel": "linear"}),
        ("sssnal", (sparse.csr_matrix(blobs(300, 3)[0]), blobs(300)[1]), {"kernel": "linear"}),
    ],
)
def test_each_route_gives_libsvms_model(monkeypatch, name, method, data, options):
    monkeypatch.setattr(solver, "_MOST_UNSAMPLED", 250)
    X, y = posed(name, *data)
    ours = getattr(l01bench, name)(**options).fit(X, y)
    theirs = getattr(svm, name)(tol=1e-7, **options | {"cache_size": 200}).fit(X, y)
    assert ours.solver_ == method and ours.residual_ < 1e-6
    assert values(ours, X) == pytest.approx(values(theirs, X), abs=1e-3)


def test_on_texts_it_is_the_svc_that_spends_the_same_total():
    X, y = texts(2000)
    model = NuSVC(kernel="linear").fit(X, y)
    same = l01bench.SVC(kernel="linear", C=abs(model.dual_coef_).sum() / 1000).fit(X, y)
    assert model.solver_ == "coordinate-descent"
    assert values(model, X) == pytest.approx(values(same, X), abs=1e-3)


def test_many_classes_have_scikit_learns_attributes_and_probabilities():
    X, y = load_iris(return_X_y=True)
    K, options = rbf_kernel(X), {"kernel": "precomputed", "nu": 0.25, "tol": 1e-8}
    ours, theirs = NuSVC(probability=True, **options).fit(K, y), svm.NuSVC(**options).fit(K, y)
    assert ours.n_iter_.shape == (3,) and np.array_equal(ours.n_support_, theirs.n_support_)
    assert ours.intercept_ == pytest.approx(theirs.intercept_, abs=1e-4)
    assert values(ours, K) == pytest.approx(values(theirs, K), abs=1e-4)
    assert ours.predict_proba(K)[np.arange(150), y].mean() > 0.9


def test_with_no_free_variable_the_margin_is_libsvms():
    X, y = blobs(8, 2, gap=2.0)
    ours, theirs = (m.NuSVC(gamma=0.01).fit(X, y) for m in (l01bench, svm))
    assert ours.n_free_ == 0 and values(ours, X) == pytest.approx(values(theirs, X), abs=1e-4)


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_units_do_not_change_the_model(unit):
    X, y, weights, kernel, _ = drawn(1)
    plain = values(NuSVC(**kernel).fit(X, y, weights), X)
    scaled = NuSVC(**kernel).fit(X * unit, y, weights / unit)
    assert values(scaled, X * unit) == pytest.approx(plain, abs=1e-4)
    y = y + X[:, 0]
    scaled = NuSVR(C=unit).fit(X, unit * (y + 100))
    assert scaled.predict(X) / unit - 100 == pytest.approx(NuSVR().fit(X, y).predict(X), abs=1e-4)


def test_a_tiny_nu_is_the_hard_margin():
    X, y = blobs(40, gap=3.0)
    hard = l01bench.SVC(C=np.inf).fit(X, y)
    assert values(NuSVC(nu=1e-9).fit(X, y), X) == pytest.approx(values(hard, X), abs=1e-4)


def test_an_infeasible_nu_names_the_classes_and_a_nu_that_works():
    X, y = blobs(60, gap=3.0)[0], np.repeat(["some", "few", "most"], [18, 7, 35])
    with pytest.raises(InfeasibleError, match="'few' and 'most' weigh 7 and 35") as raised:
        NuSVC().fit(X, y)
    largest = float(re.search(r"at most ([\d.]+),", str(raised.value))[1])
    assert largest == 0.3333
    for options in ({"nu": largest}, {"nu": 1 / 3}, {"class_weight": "balanced"}):
        assert NuSVC(**options).fit(X, y).converged_


@pytest.mark.parametrize("kernel", ["linear", "rbf"])
def test_with_no_margin_a_useful_model_stands_in_and_says_so(kernel):
    X, y = make_moons(300, noise=0.4, random_state=0)
    with pytest.warns(ConvergenceWarning, match="overlap too much for nu=0.05.*Raise nu"):
        model = NuSVC(nu=0.05, kernel=kernel).fit(X, y)
    assert model.status_ == "no margin" and model.residual_ > 1 and model.score(X, y) > 0.78


@pytest.mark.parametrize("nu", [0.9, 1.0])
def test_a_tube_with_no_width_is_svrs(nu):
    X, y = blobs(60, 10)
    model, plain = NuSVR(nu=nu, C=50).fit(X, y), SVR(C=50, epsilon=0).fit(X, y)
    assert coefficients(model, 60) == pytest.approx(coefficients(plain, 60), abs=1e-4)
    assert NuSVR(nu=nu).fit(X, np.full(60, 3.0)).predict(X) == pytest.approx(3.0)


def test_tied_targets_in_a_narrow_box_converge():
    X, y = blobs(60)
    model = NuSVR(nu=0.9, C=1e-5).fit(X, y)
    assert np.abs(model.dual_coef_).sum() == pytest.approx(0.9 * 60e-5)


@pytest.mark.parametrize("name", NAMES)
def test_a_fit_that_is_cut_short_says_so(name):
    X, y = posed(name, *blobs(300))
    with pytest.warns(ConvergenceWarning, match="iteration limit"):
        model = getattr(l01bench, name)(kernel="linear", max_iter=2).fit(X, y)
    assert model.residual_ > 1e-6 and model.fit_status_ == 1 and np.max(model.n_iter_) == 2


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("kernel", ["linear", "poly"])
def test_overflow_is_an_error(name, kernel):
    X, y = blobs()
    with pytest.raises(ValueError, match="overflow"), warnings.catch_warnings(action="ignore"):
        getattr(l01bench, name)(kernel=kernel, gamma=1).fit(1e200 * X, y)


@pytest.mark.parametrize("model", [NuSVC(nu=0), NuSVR(nu=1.5), NuSVR(C=np.inf)], ids=repr)
def test_impossible_parameters_are_refused(model):
    with pytest.raises(ValueError, match="must be a number above 0"):
        model.fit(*blobs())
