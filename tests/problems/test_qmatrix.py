"""Every form of Q keeps one contract, and a new form needs no change to any solver."""

from itertools import product

import numpy as np
import pytest
from oracles import blobs
from scipy import sparse

from l01bench.numerics.rows import as_rows
from l01bench.problems.kernels import Kernel, by_blocks
from l01bench.problems.qmatrix import Doubled, Factor, Gram, QMatrix
from l01bench.problems.qp import hinge_dual, regression_dual
from l01bench.solvers.qp.route import NAMED
from l01bench.solvers.qp.solve import solve_qp
from l01bench.solvers.solution import Stopping


class Nystrom(QMatrix):
    """K(X, Z) K(Z, Z)⁻¹ K(Z, X), with the first rows as the landmarks Z."""

    def __init__(self, X, landmarks=12):
        across = np.exp(-np.square(X[:, None] - X[:landmarks]).sum(axis=2) / 2)
        self.L = np.linalg.solve(np.linalg.cholesky(across[:landmarks]), across.T).T.copy()

    def times(self, x, down=None):
        return (self.L if down is None else self.L[down]) @ (x @ self.L)

    def block(self, down, across):
        return self.L[down] @ self.L[across].T


class FactoredNystrom(Nystrom):
    @property
    def factor(self):
        return Factor(self.L)


FORMS = {
    "dense factor": Factor,
    "sparse factor": lambda L: Factor(as_rows(sparse.csr_matrix(L))),
    "factor by blocks": lambda L: by_blocks(Factor(L)),
    "gram": lambda L: Gram(L @ L.T),
    "kernel": Kernel("poly", degree=1).matrix,
    "column store": lambda L: Kernel("poly", degree=1).matrix(L).with_column_store(100),
    "doubled": lambda L: Doubled(Kernel("poly", degree=1).matrix(L[:15]), 15),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_the_same_matrix(form):
    L = np.tile(blobs(5, 4)[0], (6, 1))
    matrix, Q, x = FORMS[form](L), L @ L.T, np.random.default_rng(0).standard_normal(30)
    down, across = np.array([17, 2, 29]), np.array([4, 17])
    for same in filter(None, [matrix, matrix.factor, matrix.gram, matrix.with_column_store(60)]):
        assert same.times(x) == pytest.approx(Q @ x)
        assert same.times(x, down) == pytest.approx(Q[down] @ x)
        assert same.block(down, across) == pytest.approx(Q[np.ix_(down, across)])
        assert same.submatrix(down).entries == pytest.approx(Q[np.ix_(down, down)])
    if found := matrix.distinct(np.zeros(30)):
        assert found.matrix.block(found.groups, found.groups) == pytest.approx(Q)


@pytest.mark.parametrize("form", [Nystrom, FactoredNystrom])
@pytest.mark.parametrize(("solver", "rows"), [("auto", 1200), *product(["auto", *NAMED], [60])])
def test_a_new_form_is_solved_as_its_features_are(form, solver, rows):
    X, y = blobs(rows, 4)
    for pose in (lambda Q: hinge_dual(Q, y, 2.0), lambda Q: regression_dual(Q, y, 0.1, y * y)):
        matrix, stopping = form(X), Stopping(1e-6, 20_000)
        found = solve_qp(pose(matrix), stopping, solver=solver)
        expected = solve_qp(pose(Factor(matrix.L)), stopping)
        assert found.converged and found.objective == pytest.approx(expected.objective, rel=1e-5)
