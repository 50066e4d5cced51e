"""Degenerate problems and odd units give scikit-learn's model, or do not claim to converge."""

import numpy as np
import pytest
from degenerate import draw, fault_in
from oracles import blobs
from scipy import sparse
from sklearn import svm

from l01bench import (
    SVC,
    SVR,
    KernelRampSVC,
    LeastSquaresSVC,
    LibSVC,
    OneClassSVM,
    PinballSVC,
    QuadraticSurfaceSVC,
    RampSVC,
    RobustSquaredHingeSVC,
    ZeroOneSVC,
)

pytestmark = pytest.mark.filterwarnings("ignore")


def test_a_sample_of_degenerate_problems_agrees_with_scikit_learn():
    cases = {seed: case for seed in range(200) if len((case := draw(seed)).y) < 500}
    assert {seed: fault for seed, case in cases.items() if (fault := fault_in(case))} == {}


def bootstrap(rows, seed):
    X, y = blobs(rows, 8, seed, gap=2)
    return X[2 * np.random.default_rng(seed).integers(rows // 6, size=rows) + (y < 0)], y


@pytest.mark.parametrize("rows", [300, 1500])
@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_matrix])
@pytest.mark.parametrize("route", [{}, {"cache_size": 0.1}, {"time_limit": 99}, {"solver": "fapg"}])
def test_with_every_variable_at_a_bound_the_intercept_is_in_the_middle(rows, layout, route):
    for seed, kernel in enumerate(["rbf", "linear", "rbf"]):
        X, y = bootstrap(rows, seed)
        options = {"C": 0.03 / rows, "kernel": kernel}
        ours, theirs = SVC(**options, **route).fit(layout(X), y), svm.SVC(**options).fit(X, y)
        assert ours.n_free_ == 0 and ours.score(X, y) > 0.9
        assert ours.intercept_ == pytest.approx(theirs.intercept_, abs=1e-6)


@pytest.mark.parametrize(
    "model", [PinballSVC(3e-4), KernelRampSVC(3e-4, mu=3), QuadraticSurfaceSVC(3e-3, loss="hinge")]
)
def test_the_other_estimators_on_the_qp_do_not_answer_one_class_there(model):
    for X, y in (bootstrap(600, seed) for seed in range(4)):
        assert model.fit(X, y).score(X, y) > 0.85


LINEAR = {"kernel": "linear"}
IN_UNITS = {
    "svc": lambda C: SVC(C=C, **LINEAR),
    "pinball": lambda C: PinballSVC(C, **LINEAR),
    "least squares": lambda C: LeastSquaresSVC(C, **LINEAR),
    "kernel ramp": lambda C: KernelRampSVC(C, **LINEAR),
    "robust": lambda C: RobustSquaredHingeSVC(C, **LINEAR),
    "hinge surface": lambda C: QuadraticSurfaceSVC(100 * C, loss="hinge"),
    "0/1 surface": lambda C: QuadraticSurfaceSVC(100 * C),
    "0/1 surface, admm": lambda C: QuadraticSurfaceSVC(100 * C, solver="admm"),
    "0/1": lambda C: ZeroOneSVC(C, **LINEAR),
    "ramp": lambda C: RampSVC(1 / C, solver="dca"),
}


@pytest.mark.parametrize("name", IN_UNITS)
@pytest.mark.parametrize("unit", [1e-10, 5e-3, 1e3, 1e10])
def test_features_in_other_units_give_the_same_model(name, unit):
    X, y = blobs(80, 3, gap=1.5)
    plain, other = IN_UNITS[name](1).fit(X, y), IN_UNITS[name](unit**-2).fit(X * unit, y)
    assert other.converged_
    assert other.decision_function(X * unit) == pytest.approx(plain.decision_function(X), abs=5e-3)
    assert other.objective_ * unit ** (2 * (name != "ramp")) == pytest.approx(
        plain.objective_, 1e-3
    )


@pytest.mark.parametrize("unit", [1e-12, 1e-6, 1e6, 1e12])
@pytest.mark.parametrize("rows", [200, 1500])
def test_targets_in_other_units_give_the_same_model(unit, rows):
    X, y = blobs(rows)
    y = y + X[:, 0]
    other = SVR(C=unit, epsilon=unit / 10).fit(X, y * unit)
    assert other.converged_
    assert other.predict(X) / unit == pytest.approx(
        svm.SVR(tol=1e-7).fit(X, y).predict(X), abs=1e-3
    )


def test_tiny_targets_are_fitted_with_the_default_penalty():
    X = blobs(50)[0]
    model = SVR(epsilon=0, gamma=3).fit(X, 1e-9 * X[:, 0])
    assert model.converged_ and model.predict(X) * 1e9 == pytest.approx(X[:, 0], abs=1e-3)


def test_one_class_on_tiny_features_does_not_stop_at_its_start():
    X = blobs(200)[0] + 3
    plain, other = (OneClassSVM(**LINEAR).fit(X * unit) for unit in (1, 1e-8))
    assert other.converged_ and other.coef_ * 1e8 == pytest.approx(plain.coef_, rel=1e-3)


@pytest.mark.parametrize("model", [LibSVC(nu=0.5, **LINEAR), RampSVC(1e-20, solver="subgradient")])
def test_a_method_that_tiny_features_defeat_does_not_claim_convergence(model):
    X, y = blobs(80)
    assert not model.fit(X * 1e-10, y).converged_


def test_a_start_that_ran_out_of_time_is_not_convergence():
    model = QuadraticSurfaceSVC(time_limit=1e-9).fit(*blobs(80, gap=1.5))
    assert model.status_ == "time limit"
