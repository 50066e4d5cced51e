"""The least that a new solver needs. docs/architecture.md says where each would go."""

from itertools import count

import numpy as np

from l01bench.estimators.base import PairwiseClassifier
from l01bench.problems.qp import BoxQP
from l01bench.solvers.solution import Solution, Stopping


def projected_gradient(qp: BoxQP, stopping: Stopping, start: np.ndarray | None = None) -> Solution:
    """For the hinge loss: minimise ½ xᵀQx + cᵀx over a box, with one equality."""
    x = qp.project(np.zeros(len(qp.linear)) if start is None else start)
    gradient, history = qp.gradient(x), stopping.history()
    for iteration in count():
        residual, strict_residual = qp.residuals(x, gradient)
        if stopping.record:
            history.add(objective=qp.objective(x, gradient), residual=residual)
        if status := stopping.status(strict_residual, iteration):
            break
        direction = qp.project(x - gradient) - x
        change = qp.matrix.times(direction)
        slope, curvature = gradient @ direction, change @ direction
        length = -slope / curvature if curvature > -slope else 1.0
        x, gradient = x + length * direction, gradient + length * change
    objective, intercept = qp.objective(x, gradient), qp.multiplier(x, gradient)
    return Solution(x, objective, residual, iteration, status, intercept, history=history)


class SquaredHingeSVC(PairwiseClassifier):
    """For another loss: minimise ½ ‖w‖² + C Σ max(0, 1 − y w·(x, 1))² by gradient descent."""

    _takes_sparse = False  # so sparse rows arrive as a dense array

    def __init__(self, C: float = 1.0, tol: float = 1e-4, max_iter: int = 100_000) -> None:
        self.C, self.tol, self.max_iter = C, tol, max_iter

    def _fit_pair(self, X: np.ndarray, labels: np.ndarray) -> Solution:
        A, stopping = labels[:, None] * np.c_[X, np.ones(len(X))], Stopping(self.tol, self.max_iter)
        w, rate = np.zeros(A.shape[1]), 1 / (1 + 2 * self.C * np.linalg.norm(A, 2) ** 2)
        for iteration in count():
            slack = np.maximum(1 - A @ w, 0)
            gradient = w - 2 * self.C * slack @ A
            if status := stopping.status(residual := float(np.linalg.norm(gradient)), iteration):
                break
            w -= rate * gradient
        self.coef_, self.intercept_ = w[:-1], w[-1]
        return Solution(w, w @ w / 2 + self.C * slack @ slack, residual, iteration, status)

    def _decide(self, X: np.ndarray) -> np.ndarray:
        return X @ self.coef_ + self.intercept_
