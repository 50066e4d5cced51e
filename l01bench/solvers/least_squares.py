"""The least-squares SVM, and the robust squared hinge that is a sequence of them.

Both return the coefficients x of the expansion f = Σ x_i K(·, x_i) + intercept.
"""

from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from l01bench.numerics import blocks
from l01bench.numerics.compiling import compiled, leaf
from l01bench.numerics.lapack import (
    add_multiple,
    cholesky,
    cholesky_solve,
    dot,
    factor_in_place,
    norm,
)
from l01bench.numerics.rows import transposed_times
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.units import curvature
from l01bench.solvers.solution import Solution, Status, Stopping

_NEGLIGIBLE_WEIGHT = 1e-12
_ROUGH = 1e-2
_MOST_HALVINGS = 30


def least_squares(matrix: Factor | Gram, labels: np.ndarray, C: float, tol: float) -> Solution:
    """Minimise ½ ‖f‖² + (C / 2) Σ (y_i − f(x_i))², after Suykens and Vandewalle.

    The point is the weights θ for a Factor. The multipliers are the coefficients.
    """
    if isinstance(matrix, Gram):
        x, intercept = _ridge(
            matrix.entries, np.arange(len(labels)), labels, np.ones(len(labels)), C
        )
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


@compiled
def _ridge(
    gram: np.ndarray, index: np.ndarray, targets: np.ndarray, weights: np.ndarray, scale: float
) -> tuple[np.ndarray, float]:
    """On these rows, solve (K + diag(1 / (scale · weights))) x + intercept = targets, Σ x = 0."""
    size = len(index)
    factor, plain, constant = np.empty((size, size)), np.empty(size), np.empty(size)
    for attempt in range(2):
        blocks.upper_block(gram, index, factor)
        for k, i in enumerate(index):
            factor[k, k] += 1 / (scale * weights[i])
            plain[k], constant[k] = targets[i], 1.0
        if attempt:
            factor = cholesky(factor, 0.0)
        elif factor_in_place(factor):
            break
    plain, constant = cholesky_solve(factor, plain), cholesky_solve(factor, constant)
    intercept = plain.sum() / constant.sum()
    add_multiple(-intercept, constant, plain)
    return plain, intercept


def robust_squared_hinge(
    matrix: Gram, labels: np.ndarray, C: float, kappa: float, stopping: Stopping,
    start: Solution | None = None,
) -> Solution:  # fmt: skip
    """Minimise ½ ‖f‖² + C Σ κ² (1 − exp(−h_i² / κ²)), where h is the hinge loss.

    After Feng, Yang, Huang, Mehrkanoon and Suykens. A step fits the rows with h > 0 by least
    squares with weights exp(−h² / κ²), and backtracks on the true objective. It starts from
    `rough_squared_hinge`, since at f = 0 a small κ gives every row the weight zero.
    """
    start = start or rough_squared_hinge(matrix, labels, C, stopping)
    return _descend(matrix, labels, float(C), float(kappa), stopping, start)


def rough_squared_hinge(matrix: Gram, labels: np.ndarray, C: float, stopping: Stopping) -> Solution:
    """The limit of a large κ, solved loosely. It is the same start for every κ."""
    zero = Solution(np.zeros(len(labels)), np.inf, np.inf, 0, Status.STALLED)
    return _descend(matrix, labels, float(C), np.inf, replace(stopping, tol=_ROUGH), zero)


class _Iterate(NamedTuple):
    x: np.ndarray
    values: np.ndarray
    weights: np.ndarray
    numbers: np.ndarray
    """The intercept, and the objective."""


def _descend(
    matrix: Gram, labels: np.ndarray, C: float, kappa: float, stopping: Stopping, start: Solution
) -> Solution:
    x, unit = start.point.copy(), max(1.0, curvature(matrix, len(labels)))
    state = _Iterate(x, matrix.times(x), np.empty(len(x)), np.array([start.intercept, np.inf]))
    residual = _step(matrix.entries, labels, C, kappa, unit, state)
    for iteration in count(start.iterations):
        if status := stopping.status(residual if iteration else np.inf, iteration):
            break
        if (after := _step(matrix.entries, labels, C, kappa, unit, state)) < 0:
            status = Status.STALLED
            break
        residual = after
    assert status is not None
    intercept, objective = state.numbers.tolist()
    return Solution(x, objective, residual, iteration, status, intercept)


@compiled
def _step(
    gram: np.ndarray, labels: np.ndarray, C: float, kappa: float, unit: float, state: _Iterate
) -> float:
    """Returns the residual, or −1 if no step helps. With no objective yet, it only measures."""
    x, values, weights, numbers = state
    trial, trial_values, intercept = x.copy(), values.copy(), numbers[0]
    if numbers[1] < np.inf:
        active = np.flatnonzero(weights > _NEGLIGIBLE_WEIGHT)
        trial = np.zeros(len(x))
        if len(active):
            solved, intercept = _ridge(gram, active, labels, weights, 2 * C)
            for k, row in enumerate(active):
                trial[row] = solved[k]
        trial_values = transposed_times(gram, trial)
    for _ in range(_MOST_HALVINGS):
        objective = _weigh(trial, trial_values, intercept, labels, C, kappa, weights)
        if objective < numbers[1]:
            break
        intercept = (intercept + numbers[0]) / 2
        for i in range(len(x)):
            trial[i], trial_values[i] = (trial[i] + x[i]) / 2, (trial_values[i] + values[i]) / 2
    else:
        return -1.0 if numbers[1] < np.inf else np.inf
    numbers[0], numbers[1], gradient, total = intercept, objective, np.empty(len(x)), 0.0
    for i in range(len(x)):
        x[i], values[i] = trial[i], trial_values[i]
        gradient[i] = x[i] - 2 * C * weights[i] * (labels[i] - values[i] - intercept)
        total += gradient[i]
    # In the norm of the function space, with the intercept's part added.
    squares = abs(dot(gradient, transposed_times(gram, gradient))) / unit + total**2
    return np.sqrt(squares) / (1 / unit + norm(x))


@leaf
def _weigh(
    x: np.ndarray, values: np.ndarray, intercept: float, labels: np.ndarray, C: float, kappa: float,
    weights: np.ndarray,
) -> float:  # fmt: skip
    """Set each row's weight, and return the objective."""
    losses = 0.0
    for i in range(len(x)):
        square, weights[i] = max(0.0, 1 - labels[i] * (values[i] + intercept)) ** 2, 0.0
        if square > 0 and kappa == np.inf:
            losses, weights[i] = losses + square, 1.0
        elif square > 0:
            fall = np.expm1(-square / kappa**2)
            losses -= kappa**2 * fall
            weights[i] = 1 + fall if fall > -0.5 else np.exp(-square / kappa**2)
    return dot(x, values) / 2 + C * losses
