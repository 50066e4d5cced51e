"""Each of Wu, Yang and Ye's methods against an independent solution of its stated problem."""

import clarabel
import numpy as np
import pytest
from oracles import blobs, conic, piecewise_linear_primal, surface_form
from scipy.optimize import minimize
from sklearn.linear_model import Ridge
from sklearn.metrics.pairwise import pairwise_kernels
from sklearn.svm import NuSVC

from l01bench import (
    KernelRampSVC,
    LeastSquaresSVC,
    LibSVC,
    PinballSVC,
    QuadraticMPM,
    RobustSquaredHingeSVC,
    ZeroOneSVC,
)
from l01bench.estimators.base import ConstantClassifierWarning
from l01bench.estimators.parameters import InfeasibleError

X, y = blobs(50, 3)
OPTIONS = {"gamma": 0.5, "coef0": 1.0, "degree": 2}
each_kernel = pytest.mark.parametrize("kernel", ["linear", "rbf", "poly"])


def explicit(kernel):
    """Features whose inner products are the kernel, with a column of ones; and the regulariser."""
    values, vectors = np.linalg.eigh(
        pairwise_kernels(X, metric=kernel, filter_params=True, **OPTIONS)
    )
    features = vectors[:, values > 1e-11] * np.sqrt(values[values > 1e-11])
    return np.column_stack([features, np.ones(len(y))]), np.diag([1.0] * features.shape[1] + [0])


@each_kernel
def test_pinball(kernel):
    design, P = explicit(kernel)
    w, optimum = piecewise_linear_primal(P, design, y, 2.0, slopes=(1.0, -0.3))
    model = PinballSVC(2, tau=0.3, kernel=kernel, **OPTIONS).fit(X, y)
    assert model.objective_ == pytest.approx(optimum, rel=1e-6)
    assert model.decision_function(X) == pytest.approx(design @ w, abs=1e-3)


@each_kernel
def test_least_squares(kernel):
    features = explicit(kernel)[0][:, :-1]
    model = LeastSquaresSVC(4, kernel=kernel, **OPTIONS).fit(X, y)
    assert model.converged_ and len(model.support_) == len(y)
    assert model.decision_function(X) == pytest.approx(
        Ridge(1 / 4).fit(features, y).predict(features)
    )


@each_kernel
def test_nu_svm(kernel):
    options = {"nu": 0.63, "kernel": kernel, "tol": 1e-7, **OPTIONS}
    ours, theirs = LibSVC(**options).fit(X, y), NuSVC(**options).fit(X, y)
    assert ours.decision_function(X) == pytest.approx(theirs.decision_function(X), abs=1e-3)
    with pytest.raises(InfeasibleError, match=r"allow 0\.200"):
        LibSVC(**options).fit(X, np.arange(50) < 5)


def test_the_kernel_ramp_ends_at_a_fixed_point_below_the_hinge_solution():
    design, P = explicit("rbf")
    model = KernelRampSVC(3, mu=0.9, **OPTIONS).fit(X, y)
    capped = 1 - y * model.decision_function(X) > 0.9
    w = piecewise_linear_primal(P, design, y, 3.0, (np.where(capped, -1.0, 1.0), 0.0))[0]
    hinge = piecewise_linear_primal(P, design, y, 3.0)[0]
    ramp = [v @ P @ v / 2 + 3 * (1 - y * (design @ v)).clip(0, 0.9).sum() for v in (w, hinge)]
    assert capped.any() and model.decision_function(X) == pytest.approx(design @ w, abs=1e-3)
    assert model.objective_ == pytest.approx(ramp[0], rel=1e-5) and ramp[0] < ramp[1]


@pytest.mark.parametrize("kappa", [0.1, 0.5, 0.9])
def test_the_robust_squared_hinge_ends_where_bfgs_cannot_improve(kappa):
    design, P = explicit("rbf")

    def objective(w):
        hinge = np.maximum(0, 1 - y * (design @ w))
        return w @ P @ w / 2 + 30 * kappa**2 * (1 - np.exp(-((hinge / kappa) ** 2))).sum()

    model = RobustSquaredHingeSVC(30, kappa=kappa, tol=1e-5, **OPTIONS).fit(X, y)
    w = np.append(
        np.linalg.lstsq(design[:, :-1], model.decision_function(X) - model.intercept_)[0],
        model.intercept_,
    )
    assert model.converged_ and model.score(X, y) > 0.85
    assert model.objective_ == pytest.approx(objective(w), rel=1e-6)
    assert minimize(objective, w).fun == pytest.approx(model.objective_, rel=1e-6)


def test_the_minimax_machine_matches_a_cone_program_on_the_monomials():
    monomials = surface_form(X)[1][:, :-1]
    classes = [monomials[y == label] for label in (1, -1)]
    width, rows = monomials.shape[1], [np.r_[classes[0].mean(0) - classes[1].mean(0), 0, 0]]
    for k, members in enumerate(classes):
        rows.append(-np.eye(width + 2)[width + k])
        rows += list(np.pad((members - members.mean(0)) / np.sqrt(25), ((0, 0), (0, 2))))
    cones = [clarabel.ZeroConeT(1), *[clarabel.SecondOrderConeT(26)] * 2]
    q, b = np.r_[np.zeros(width), 1, 1], np.r_[1.0, np.zeros(52)]
    w, optimum = conic(np.zeros((width + 2,) * 2), q, np.array(rows), b, cones)
    values = (monomials - classes[0].mean(0)) @ w[:width] + w[width] / optimum
    model = QuadraticMPM(1e-12).fit(X, y)
    assert model.objective_ == pytest.approx(optimum, rel=1e-6)
    assert model.decision_function(X) == pytest.approx(values, abs=1e-4)


@each_kernel
@pytest.mark.parametrize("solver", ["newton", "admm"])
def test_the_zero_one_svm_solves_the_hard_margin_problem_on_the_rows_it_keeps(kernel, solver):
    design, P = explicit(kernel)
    model = ZeroOneSVC(2, kernel=kernel, solver=solver, **OPTIONS).fit(X, y)
    kept = y * model.decision_function(X) > 1 - 1e-6
    cones = [clarabel.NonnegativeConeT(int(kept.sum()))]
    A = -(y[:, None] * design)[kept]
    optimum = conic(P, np.zeros(len(P)), A, -np.ones(kept.sum()), cones)[1]
    assert model.converged_ and 0 < np.sum(~kept) < 25
    assert model.objective_ == pytest.approx(optimum + 2 * np.sum(~kept), rel=1e-5)


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@pytest.mark.parametrize("kernel", ["rbf", "poly"])
@pytest.mark.parametrize("solver", ["newton", "admm"])
def test_from_zero_a_kernel_takes_the_steps_of_its_explicit_features(kernel, solver):
    features = explicit(kernel)[0][:, :-1]
    options = {"C": 3, "solver": solver, "start": "zero", "max_iter": 4, **OPTIONS}
    expected = ZeroOneSVC(kernel="linear", **options).fit(features, y).decision_function(features)
    model = ZeroOneSVC(kernel=kernel, **options).fit(X, y)
    assert model.decision_function(X) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("options", [{"C": 3}, {"nu": 0.4}, {"kernel": "poly", "degree": 2}])
def test_scikit_learns_libsvm_stands_in_for_the_package(options, monkeypatch):
    X, y = blobs(120, 3, gap=1.5)
    first = LibSVC(tol=1e-7, **options).fit(X, y)
    monkeypatch.setattr("l01bench.solvers.qp.published.libsvm._svm_problem", lambda: None)
    second = LibSVC(tol=1e-7, **options).fit(X, y)
    assert second.converged_ and second.objective_ == pytest.approx(first.objective_, rel=1e-5)
    assert second.decision_function(X) == pytest.approx(first.decision_function(X), abs=1e-3)


def test_long_rows_find_the_same_loose_tolerance_on_their_gram_matrix(monkeypatch):
    X, y = blobs(150, 500)
    quick = LibSVC(10, kkt_tol=1e-3).fit(X, y)
    monkeypatch.setattr("l01bench.estimators.libsvm._LONG_ROW", np.inf)
    plain = LibSVC(10, kkt_tol=1e-3).fit(X, y)
    assert quick.tol_ == plain.tol_ < 0.5 and quick.residual_ == plain.residual_ < 1e-3


@pytest.mark.parametrize("seed", range(5))
def test_a_nu_svm_whose_optimum_is_zero_answers_the_larger_class(seed):
    # The small class lies inside the large one, so their reduced hulls overlap.
    random = np.random.default_rng(seed)
    X = np.vstack([random.standard_normal((80, 3)), 0.5 * random.standard_normal((20, 3))])
    y = np.repeat([7, 2] if seed % 2 else [2, 7], [80, 20])
    with pytest.warns(ConstantClassifierWarning):
        model = LibSVC(nu=0.2, kernel="linear").fit(X, y)
    assert set(model.predict(random.standard_normal((200, 3)))) == {y[0]}


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
def test_a_nu_svm_with_a_small_true_margin_keeps_it():
    X, y = blobs(100, 3, gap=3.0)
    ours, theirs = (kind(nu=0.5, kernel="linear").fit(X / 300, y) for kind in (LibSVC, NuSVC))
    assert 1 / np.abs(ours.dual_coef_).max() < 10 * ours.tol
    assert ours.predict(X / 300).tolist() == theirs.predict(X / 300).tolist()
