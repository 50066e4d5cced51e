import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import blobs, box_qp
from scipy import sparse

from l01bench.numerics.rows import as_rows
from l01bench.problems.kernels import Kernel
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.qp import BoxQP, hinge_dual
from l01bench.solvers.qp.route import NAMED
from l01bench.solvers.qp.solve import solve_qp
from l01bench.solvers.qp.sssnal.augmented_lagrangian import sssnal
from l01bench.solvers.solution import Status, Stopping

FORMS = {
    "dense factor": lambda L: Factor(L),
    "sparse factor": lambda L: Factor(as_rows(sparse.csr_matrix(L))),
    "stored": lambda L: Gram(L @ L.T),
}


@pytest.mark.parametrize("form", FORMS)
@given(st.integers(0, 10**6), st.integers(2, 40), st.sampled_from([1, 3, 20, 90]))
def test_sssnal_matches_clarabel_on_the_general_problem(form, seed, size, rank):
    random = np.random.default_rng(seed)
    L = random.standard_normal((size, rank)) * (random.random((size, rank)) < 0.7)
    c, a, lower = random.standard_normal((3, size))
    upper = lower + random.exponential(size=size)
    d = a @ random.uniform(lower, upper)
    solution = sssnal(BoxQP(FORMS[form](L), c, a, d, lower, upper), Stopping(1e-9, 200))
    x = solution.point
    assert solution.converged and (lower <= x).all() and (x <= upper).all()
    assert a @ x == pytest.approx(d, abs=1e-9)
    assert solution.objective == pytest.approx(box_qp(L @ L.T, c, a, d, lower, upper)[1], abs=1e-6)


@pytest.mark.parametrize("solver", ["auto", *NAMED])
@pytest.mark.parametrize("kernel", ["linear", "rbf"])
class TestEverySolver:
    @pytest.fixture
    def problem(self, kernel):
        X, y = blobs(80, 4)
        X[60:] = X[:20]
        matrix = Factor(X) if kernel == "linear" else Kernel("rbf", 0.5).matrix(X)
        return hinge_dual(matrix, y, 3.0), Kernel(kernel, 0.5).gram(X)

    def test_it_reaches_clarabels_optimum(self, problem, solver):
        qp, Q = problem
        solution = solve_qp(qp, Stopping(1e-7, 20_000, record=True), solver=solver)
        optimum = box_qp(Q, qp.linear, qp.normal, 0, qp.lower, qp.upper)[1]
        assert solution.converged and solution.objective == pytest.approx(optimum, rel=1e-7)
        assert solution.history["objective"][-1] == pytest.approx(optimum, rel=1e-7)

    @pytest.mark.parametrize(
        ("stopping", "status"),
        [(Stopping(1e-30, 1), Status.ITERATION_LIMIT), (Stopping(1e-30, 99, 0), Status.TIME_LIMIT)],
    )
    def test_at_a_limit_it_reports_the_residual_it_had(self, problem, solver, stopping, status):
        qp, Q = problem
        solution = solve_qp(qp, stopping, solver=solver)
        x = solution.point
        residual = np.linalg.norm(x - qp.project(x - Q @ x - qp.linear)) / (1 + np.linalg.norm(x))
        assert solution.status is status
        assert solution.residual == pytest.approx(residual, rel=1e-3, abs=1e-12)


def duality_gap(qp, solution, C):
    """Between the hinge primal at this point and the dual, which bounds the error of both."""
    x, labels = solution.point, -qp.linear
    values = qp.matrix.times(x)
    primal = x @ values / 2 + C * np.maximum(0, 1 - labels * (values + solution.intercept)).sum()
    return (primal + solution.objective) / primal


@pytest.mark.parametrize("seed", range(4))
def test_screening_loses_nothing_on_many_rows(seed):
    X, y = blobs(6000, 12, seed, gap=1 + seed)
    qp = hinge_dual(Factor(X), y, 5.0)
    assert duality_gap(qp, solve_qp(qp, Stopping(1e-9, 200)), 5.0) < 1e-7


def test_conjugate_gradients_solve_a_wide_sparse_problem():
    X = sparse.random(1500, 8000, 0.002, "csr", random_state=0)
    qp = hinge_dual(Factor(as_rows(X)), np.resize([1.0, -1], 1500), 1.0)
    assert duality_gap(qp, solve_qp(qp, Stopping(1e-9, 200)), 1.0) < 1e-7


@pytest.mark.parametrize("gamma", [0.01, 2.0])
def test_working_sets_stay_within_a_small_cache(gamma, monkeypatch):
    X, y = blobs(1500, 4)
    qp, sizes = hinge_dual(Kernel("rbf", gamma).matrix(X), y, 2.0), []
    block = Kernel.block
    monkeypatch.setattr(
        Kernel,
        "block",
        lambda self, a, b: sizes.append(len(a.norms) * len(b.norms)) or block(self, a, b),
    )
    solution = solve_qp(qp, Stopping(1e-8, 20_000), cache_size=0.5)
    assert solution.converged and duality_gap(qp, solution, 2.0) < 1e-6
    assert 8 * max(sizes) <= 0.5 * 2**20
