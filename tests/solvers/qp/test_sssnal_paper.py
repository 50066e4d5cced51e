"""The paper's SSsNAL and its parts, against Clarabel and plain matrices."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import blobs, box_qp
from sklearn import svm

import l01bench
from l01bench.problems.kernels import Kernel
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.qp import BoxQP, hinge_dual
from l01bench.solvers.qp.published import dual_space
from l01bench.solvers.qp.published.breakpoints import project_by_breakpoints
from l01bench.solvers.qp.published.p2gp import p2gp
from l01bench.solvers.qp.published.sssnal_paper import sssnal_paper
from l01bench.solvers.solution import Stopping


@pytest.mark.parametrize("form", [Factor, lambda L: Gram(L @ L.T)])
@given(st.integers(0, 10**6), st.integers(2, 40), st.sampled_from([1, 3, 20, 90]))
def test_it_matches_clarabel_on_the_general_problem(form, seed, size, rank):
    random = np.random.default_rng(seed)
    L = random.standard_normal((size, rank))
    c, a, lower, point = random.standard_normal((4, size))
    upper = lower + random.exponential(size=size)
    d = a @ random.uniform(lower, upper)
    qp = BoxQP(form(L), c, a, d, lower, upper)
    assert project_by_breakpoints(qp, point) == pytest.approx(qp.project(point), abs=1e-9)
    solution = sssnal_paper(qp, Stopping(1e-7, 200))
    assert solution.converged
    assert solution.objective == pytest.approx(box_qp(L @ L.T, c, a, d, lower, upper)[1], abs=1e-5)


@pytest.mark.parametrize("columns", [1, 7, 30])
def test_the_column_store_is_the_gram_matrix_whatever_it_holds(columns):
    X, random, kernel = blobs(30)[0], np.random.default_rng(0), Kernel("rbf", 0.5)
    store, gram = kernel.matrix(X).with_column_store(30 * columns), kernel.gram(X)
    for share in random.random(40) ** 2:
        x = random.standard_normal(30) * (random.random(30) < share)
        index = np.flatnonzero(x)
        assert store.times(x) == pytest.approx(gram @ x, abs=1e-12)
        assert store.submatrix(index).entries == pytest.approx(gram[np.ix_(index, index)])
    assert store._columns.size == 30 * columns


@pytest.mark.parametrize("largest_cholesky", [1500, 40])
def test_a_newton_step_solves_the_printed_system(largest_cholesky, monkeypatch):
    monkeypatch.setattr(dual_space, "_LARGEST_CHOLESKY", largest_cholesky)
    monkeypatch.setattr(dual_space, "_PRECONDITIONER_RANK", 20)
    monkeypatch.setattr(dual_space, "_CG_TOLERANCE", 1e-12)
    (X, y), kernel, random = blobs(100), Kernel("rbf", 0.5), np.random.default_rng(0)
    space = dual_space.dual_space(hinge_dual(kernel.matrix(X).with_column_store(5000), y, 1.0))
    Q, gap = kernel.gram(X), random.standard_normal(100)
    for count in (45, 80):
        free = random.permutation(100) < count
        P = np.diag(free * 1.0) - np.outer(free, free) / count  # (32)
        step = space.newton_step(free, 3.0, space.image(gap))[:100]
        assert (Q + 3.0 * Q @ P @ Q) @ step == pytest.approx(-Q @ gap, abs=1e-7)  # (38)


@pytest.mark.parametrize("name", ["SVC", "SVR", "OneClassSVM"])
@pytest.mark.parametrize("kernel", ["linear", "rbf"])
def test_each_estimator_matches_libsvm_with_a_small_store(name, kernel):
    X, y = blobs(300, 4)
    ours = getattr(l01bench, name)(kernel=kernel, solver="sssnal-paper", cache_size=0.1)
    theirs = getattr(svm, name)(kernel=kernel, tol=1e-8)
    decide = "predict" if name == "SVR" else "decision_function"
    found, expected = (getattr(model.fit(X + 2, y), decide)(X + 2) for model in (ours, theirs))
    assert ours.converged_ and found == pytest.approx(expected, abs=1e-3 * expected.std())


def test_p2gp_starts_in_the_middle_of_the_box_with_a_cauchy_step():
    L = blobs(6, 6)[0]
    Q, c = L @ L.T + np.eye(6), np.arange(6.0)
    qp = BoxQP(Gram(Q), c, np.ones(6), 6.0, np.full(6, -99.0), np.full(6, 101.0))
    gradient = Q.sum(axis=1) + c
    gradient -= gradient.mean()
    expected = 1 - gradient * (gradient @ gradient) / (gradient @ Q @ gradient)
    assert p2gp(qp, Stopping(1e-12, 1)).point == pytest.approx(expected)


@given(st.integers(0, 10**6), st.integers(1, 300), st.floats(0, 1))
def test_the_projection_copes_with_equal_breakpoints_and_a_level_at_either_end(seed, size, share):
    random, ones = np.random.default_rng(seed), np.ones(size)
    point, level = random.integers(-2, 3, size) * 1.0, size * share
    qp = BoxQP(Factor(ones[:, None]), ones, ones, level, 0 * ones, ones)
    assert project_by_breakpoints(qp, point) == pytest.approx(qp.project(point), abs=1e-9)
