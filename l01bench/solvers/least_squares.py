"""The least-squares SVM, and the robust squared hinge that is a sequence of them.

Both return the coefficients x of the expansion f = Σ x_i K(·, x_i) + intercept.
"""

from itertools import count

import numpy as np

from l01bench.numerics import blocks
from l01bench.numerics.lapack import cholesky, cholesky_solve
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.units import curvature
from l01bench.solvers.solution import Solution, Status, Stopping

_NEGLIGIBLE_WEIGHT = 1e-12
_ROUGH = 1e-2


def least_squares(matrix: Factor | Gram, labels: np.ndarray, C: float, tol: float) -> Solution:
    """Minimise ½ ‖f‖² + (C / 2) Σ (y_i − f(x_i))², after Suykens and Vandewalle.

    The point is the weights θ for a Factor. The multipliers are the coefficients.
    """
    if isinstance(matrix, Gram):
        x, intercept = _ridge(matrix.entries.copy(), labels, np.full(len(labels), C))
        point, values = x, matrix.times(x)
        squared_norm, mismatch = x @ values, x - C * (labels - values - intercept)
    else:
        features = matrix.features
        assert isinstance(features, np.ndarray)
        centred = features - features.mean(axis=0)
        point = cholesky_solve(cholesky(centred.T @ centred, 1 / C), labels @ centred)
        values = features @ point
        intercept = float(np.mean(labels - values))
        x = C * (labels - values - intercept)
        squared_norm, mismatch = point @ point, point - x @ centred
    objective = squared_norm / 2 + C / 2 * np.square(labels - values - intercept).sum()
    residual = float(np.linalg.norm(mismatch) / (1 + np.linalg.norm(x)))
    status = Status.CONVERGED if residual < tol else Status.STALLED
    return Solution(point, objective, residual, 1, status, intercept, x)


def _ridge(gram: np.ndarray, targets: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, float]:
    """Solve (K + diag(1 / weights)) x + intercept = targets with Σ x = 0. Overwrites K."""
    gram[np.diag_indices(len(gram))] += 1 / weights
    factor = cholesky(gram, 0.0)
    plain, constant = cholesky_solve(factor, targets), cholesky_solve(factor, np.ones(len(gram)))
    intercept = plain.sum() / constant.sum()
    return plain - intercept * constant, intercept


def robust_squared_hinge(
    matrix: Gram, labels: np.ndarray, C: float, kappa: float, stopping: Stopping
) -> Solution:
    """Minimise ½ ‖f‖² + C Σ κ² (1 − exp(−h_i² / κ²)), where h is the hinge loss.

    After Feng, Yang, Huang, Mehrkanoon and Suykens. A step fits the rows with h > 0 by least
    squares with weights exp(−h² / κ²), and backtracks on the true objective. It starts from the
    plain squared hinge, since at f = 0 a small κ gives every row the weight zero.
    """
    x, values, intercept = np.zeros(len(labels)), np.zeros(len(labels)), 0.0
    width, unit = np.inf, max(1.0, curvature(matrix, len(labels)))

    def measured(x: np.ndarray, values: np.ndarray, intercept: float) -> tuple[float, np.ndarray]:
        """The objective, and each row's weight."""
        squares = np.maximum(0, 1 - labels * (values + intercept)) ** 2
        losses = squares if width == np.inf else -(width**2) * np.expm1(-squares / width**2)
        return x @ values / 2 + C * losses.sum(), np.exp(-squares / width**2) * (squares > 0)

    for iteration in count():
        objective, weights = measured(x, values, intercept)
        gradient = x - 2 * C * weights * (labels - values - intercept)
        # In the norm of the function space, with the intercept's part added.
        size = np.hypot(np.sqrt(abs(gradient @ matrix.times(gradient)) / unit), gradient.sum())
        residual = float(size / (1 / unit + np.linalg.norm(x)))
        if width == np.inf and residual < _ROUGH and iteration > 0:
            width = kappa
            continue
        status = stopping.status(residual if width == kappa else np.inf, iteration)
        if status:
            break

        active, target = np.flatnonzero(weights > _NEGLIGIBLE_WEIGHT), np.zeros(len(x))
        target_intercept = intercept
        if len(active):
            block = blocks.principal_block(matrix.entries, active)
            target[active], target_intercept = _ridge(
                block, labels[active], 2 * C * weights[active]
            )
        here, there = (x, values, intercept), (target, matrix.times(target), target_intercept)
        for length in 0.5 ** np.arange(30):
            trial = [
                (1 - length) * old + length * new for old, new in zip(here, there, strict=True)
            ]
            if measured(*trial)[0] < objective:
                x, values, intercept = trial
                break
        else:
            if width == kappa:
                status = Status.STALLED
                break
            width = kappa

    assert status is not None
    width = kappa
    objective = measured(x, values, intercept)[0]
    return Solution(x, objective, residual, iteration, status, intercept)
