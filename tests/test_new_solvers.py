"""The examples that the architecture page offers for copying."""

import numpy as np
import pytest
from oracles import blobs
from scipy import sparse
from sklearn import svm

from examples.new_solvers import SquaredHingeSVC, projected_gradient
from l01bench.problems.kernels import Kernel
from l01bench.problems.qmatrix import Gram
from l01bench.problems.qp import hinge_dual
from l01bench.solvers.qp.path import Path
from l01bench.solvers.qp.route import NAMED
from l01bench.solvers.solution import Stopping

X, Y = blobs()


def test_a_qp_solver_that_returns_no_gradient_can_be_tuned(monkeypatch):
    monkeypatch.setitem(NAMED, "mine", projected_gradient)
    rows, path = np.arange(len(Y)), Path()
    gram = Gram(Kernel("rbf", gamma=0.5).matrix(X).block(rows, rows))
    for C in 0.1, 1.0:
        found = path.solve(hinge_dual(gram, Y, C), C, Stopping(1e-6, 10**5, record=True), "mine")
        theirs = svm.SVC(C=C, gamma=0.5, tol=1e-9).fit(X, Y).decision_function(X)
        assert found.converged and found.method == "mine" and found.history["objective"]
        assert gram.times(found.point) + found.intercept == pytest.approx(theirs, abs=1e-3)


def test_a_classifier_with_another_loss_agrees_with_liblinear():
    ours, theirs = SquaredHingeSVC().fit(sparse.csr_matrix(X), Y), svm.LinearSVC(tol=1e-8).fit(X, Y)
    assert ours.decision_function(X) == pytest.approx(theirs.decision_function(X), abs=1e-3)
    assert set(SquaredHingeSVC().fit(X, np.digitize(X[:, 0], [-1, 1])).predict(X)) == {0, 1, 2}
