"""The 0/1 solvers against transcriptions of the papers' formulas in (hvec W, b, c)."""

import numpy as np
import pytest
from oracles import blobs, surface_form, surface_vector
from sklearn.base import clone

from l01bench import QuadraticSurfaceSVC, ZeroOneSVC
from l01bench.solvers.solution import Solution, Status, Stopping
from l01bench.solvers.zero_one.newton import NewtonParameters, convergence_order, newton

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")


def printed_admm(G, design, y, C, sigma, steps):
    """Algorithm 1 of Wu, Yang and Ye. Returns the point and the four residuals of (56)."""
    G, A, count = G[:-1, :-1], y[:, None] * design[:, :-1], len(y)
    w, c, dual, threshold = np.zeros(len(G)), 0.0, np.zeros(count), np.sqrt(2 * C / sigma)
    for _ in range(steps):
        v = 1 - A @ w - c * y - dual / sigma
        T = (v > 0) & (v <= threshold)
        u = np.where(T, 0, v)
        d = -(u + c * y - 1 + dual / sigma)
        w = np.linalg.solve(G + sigma * A[T].T @ A[T], sigma * A[T].T @ d[T])
        c = -y @ (A @ w - 1 + u + dual / sigma) / count
        dual = np.where(T, dual + 1.618 * sigma * (u - 1 + A @ w + c * y), 0)
    v, norm = u - dual / sigma, np.linalg.norm
    return np.r_[w, c], [
        norm(G @ w + A[T].T @ dual[T]) / (1 + norm(w)),
        abs(y[T] @ dual[T]) / (1 + T.sum()),
        norm(u - 1 + A @ w + c * y) / np.sqrt(count),
        norm(u - np.where((v > 0) & (v <= threshold), 0, v)) / (1 + norm(u)),
    ]


def test_admm_takes_the_printed_steps():
    X, y = blobs(40, 3)
    model = QuadraticSurfaceSVC(20, solver="admm", start="zero", sigma=7.0, max_iter=25)
    expected = printed_admm(*surface_form(X + 1), y, 20, 7.0, 25)[0]
    assert surface_vector(model.fit(X + 1, y)) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_converged_admm_meets_all_four_residuals_with_support_vectors_on_the_margin(seed):
    X, y = blobs(30, 5, seed, gap=2.0)
    model = QuadraticSurfaceSVC(1000, solver="admm", start="zero", sigma=1.0).fit(X, y)
    assert model.converged_
    assert max(printed_admm(*surface_form(X), y, 1000, 1.0, model.n_iter_)[1]) < 1e-3
    on_margin = (y * model.decision_function(X))[model.support_]
    assert len(on_margin) > 1 and on_margin == pytest.approx(1, abs=1e-3 * np.sqrt(30))


def test_the_adaptive_penalty_recovers_from_a_sigma_that_is_too_small():
    options = {"solver": "admm", "start": "zero", "sigma": 0.05}
    fixed, adaptive = (
        QuadraticSurfaceSVC(1000, adaptive=choice, **options).fit(*blobs(30, 5, 2, gap=2.0))
        for choice in (False, True)
    )
    assert adaptive.converged_ and adaptive.n_iter_ < fixed.n_iter_ / 2


@pytest.mark.parametrize(("rows", "width"), [(30, 3), (6, 9)])
def test_newton_takes_the_printed_steps(rows, width):
    features, y = blobs(rows, width)
    A = -y[:, None] * np.column_stack([features, np.ones(rows)])
    H, x, z, smoothing = np.diag([1.0] * width + [0]), np.zeros(width + 1), np.zeros(rows), 1.0
    for _ in range(3):
        F = 1 + A @ x
        T = (F + 0.2 * z > 0) & (F + 0.2 * z < 2)
        equation = np.r_[H @ x + A[T].T @ z[T], F[T]]
        smoothing = min(smoothing / 2, np.linalg.norm(np.r_[equation, z[~T]]))
        system = np.block([[H, A[T].T], [A[T], -smoothing * np.eye(T.sum())]])
        step = np.linalg.solve(system, -equation)
        x, z[T], z[~T] = x + step[: width + 1], z[T] + step[width + 1 :], 0
    solution = newton(features, y, 10.0, Stopping(1e-14, 3), NewtonParameters(0.2, 1.0))
    assert np.r_[solution.point, solution.intercept] == pytest.approx(x, abs=1e-9)


@pytest.mark.filterwarnings("ignore:.*the same class", "ignore:.*did not converge")
def test_newton_goes_from_the_hinge_solution_to_a_local_minimiser():
    certified = []
    for seed in range(12):
        X, y = blobs(40, 2, seed, gap=2.0)
        model = QuadraticSurfaceSVC(100, start="hinge", record_history=True).fit(X, y)
        relaxed = QuadraticSurfaceSVC(100, loss="hinge").fit(X, y)
        violation = 1 - y * relaxed.decision_function(X)
        regulariser = relaxed.objective_ - 100 * violation.clip(0).sum()
        losses = (model.history_["objective"][0] - regulariser) / 100
        assert (violation > 1e-3).sum() - 0.01 < losses < (violation > -1e-3).sum() + 0.01
        assert (model.n_start_iter_, model.n_iter_) == (1, 1 + model.n_solver_iter_)
        assert model.n_solver_iter_ >= 1 and (model.certificate_.holds or not model.converged_)
        certified.append(model.converged_)
    # On five of these, a change in the data's last digit decides whether Newton converges.
    assert sum(certified) >= 7


@pytest.mark.parametrize(("rows", "features"), [(30, 9), (60, 6)])
@pytest.mark.parametrize("sigma", [0.1, 11.3])
def test_conjugate_gradients_take_the_printed_steps(rows, features, sigma):
    X, y = blobs(rows, features, gap=3.0)
    G, design = surface_form(X)
    model = QuadraticSurfaceSVC(1000, solver="admm-cg", start="zero", sigma=sigma, tol=1e-30)
    model.set_params(max_iter=60).fit(X, y)
    assert model.solver_ == "admm-cg" and len(model.support_) < features * (features + 3) / 2
    if rows > features * (features + 3) / 2:
        expected = design @ printed_admm(G, design, y, 1000, sigma, 60)[0]
    else:  # the printed system is singular
        expected = clone(model).set_params(solver="admm").fit(X, y).decision_function(X)
    assert model.decision_function(X) == pytest.approx(expected, abs=1e-7)


def test_recording_the_history_does_not_change_newtons_steps():
    plain, recorded = (
        QuadraticSurfaceSVC(100, start="zero", max_iter=8, record_history=choice).fit(*blobs())
        for choice in (False, True)
    )
    assert surface_vector(plain) == pytest.approx(surface_vector(recorded), rel=1e-12)
    assert [len(curve) for curve in recorded.history_.values()] == [9] * 4


@pytest.mark.parametrize(
    ("sizes", "order"),
    [([5, 1e-2, 1e-4, 1e-8, 1e-15], 2), ([1e-7, 1e-8, 1e-9], 1), ([1e-3, 1e-9], np.nan)],
)
def test_the_order_of_convergence(sizes, order):
    run = Solution(np.zeros(1), 0, 0, len(sizes), Status.CONVERGED, history={"equation": sizes})
    assert convergence_order(run) == pytest.approx(order, nan_ok=True)


@pytest.mark.filterwarnings("ignore:.*the same class")
@pytest.mark.parametrize("seed", range(4))
def test_newton_keeps_the_latest_iterate_with_the_fewest_errors(seed):
    X, y = blobs(60, 2, seed)
    each = [QuadraticSurfaceSVC(100, start="zero", max_iter=k).fit(X, y) for k in range(1, 13)]
    expected = max(reversed(each), key=lambda model: model.score(X, y))
    kept = QuadraticSurfaceSVC(100, start="zero", max_iter=12, keep_best=True).fit(X, y)
    assert surface_vector(kept) == pytest.approx(surface_vector(expected))
    assert (kept.objective_, kept.residual_) == pytest.approx(
        (expected.objective_, expected.residual_)
    )
    assert kept.support_.tolist() == expected.support_.tolist()


def test_an_earlier_iterate_is_not_reported_as_converged():
    features, y = np.array([[-1.0], [0.5], [0.7], [1.0]]), np.array([-1.0, 1, 1, 1])
    start = Solution(np.array([0.01]), 0, 0, 0, Status.CONVERGED, 0.0, np.zeros(4))
    # With a threshold below 1 no row is in the working set, and Newton converges to zero.
    last, best = (
        newton(features, y, 1.0, Stopping(1e-8, 9), NewtonParameters(0.01, 1.0), start, choice)
        for choice in (False, True)
    )
    assert (last.converged, last.point[0]) == (True, 0)
    assert (best.status, best.point[0]) == (Status.STALLED, 0.01)


@pytest.mark.filterwarnings("ignore:.*the same class")
@pytest.mark.parametrize("kernel", ["linear", "rbf"])
def test_admm_keeps_its_working_set_by_lowering_sigma(kernel):
    X, y = blobs(60, 2, gap=3.0)

    def fitted(sigma, **options):
        options |= {"kernel": kernel, "solver": "admm", "start": "zero", "sigma": sigma}
        return ZeroOneSVC(1.0, **options).fit(X, y)

    assert len(fitted(10.0).support_) == 0
    assert fitted(10.0, keep_working_set=True).score(X, y) > 0.9
    lowered, given = fitted(10.0, keep_working_set=True, max_iter=1), fitted(1.9, max_iter=1)
    assert lowered.decision_function(X) == pytest.approx(given.decision_function(X))


def test_libsvm_finds_the_same_hinge_surface():
    X, y = blobs(80, 3)
    ours, theirs = (
        QuadraticSurfaceSVC(100, loss="hinge", solver=solver, tol=1e-8).fit(X, y)
        for solver in ("auto", "libsvm")
    )
    assert theirs.converged_ and theirs.objective_ == pytest.approx(ours.objective_, rel=1e-5)
    assert theirs.decision_function(X) == pytest.approx(ours.decision_function(X), abs=1e-3)
