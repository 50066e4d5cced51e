"""The working-set ADMM for the 0/1 loss, in explicit features or with a Gram matrix.

    minimise ½ ‖f‖² + C · #{i : u_i > 0}  subject to  u_i + y_i (f(x_i) + c) = 1

Wu, Yang and Ye, "Nonlinear kernel-free quadratic hyper-surface support vector machine with 0-1
loss function", Algorithm 1. `slack` is their u, `dual` λ, and `working_set` T. The returned
multipliers are −λ, which is nonnegative. The point is θ for a Factor, and the coefficients of
the kernel expansion for a Gram matrix.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from l01bench.numerics import blocks, rows
from l01bench.numerics.compiling import by_type, compiled
from l01bench.numerics.lapack import cholesky, cholesky_solve, copy_into, dot, norm
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.zero_one import zero_one_objective
from l01bench.solvers.qp.newton.newton_systems import Scatter, empty_scatter
from l01bench.solvers.solution import History, Solution, Stopping

ETA = 1.618
_WORK_PER_BATCH = 10**8
"""Multiplications between two readings of the clock, if every row were in the working set."""
Stationarity = Callable[[np.ndarray, np.ndarray], float]


class _State(NamedTuple):
    point: np.ndarray
    values: np.ndarray
    """f at each row, without the intercept."""
    dual: np.ndarray
    residuals: np.ndarray
    """θ₁ to θ₄ of (56)."""
    scatter: Scatter


class Penalty(NamedTuple):
    sigma: float
    adaptive: bool = False
    """Whether to retune σ every ten steps."""


def admm(
    matrix: Factor | Gram,
    labels: np.ndarray,
    C: float,
    stopping: Stopping,
    penalty: Penalty,
    start: Solution | None = None,
    stationarity: Stationarity | None = None,
) -> Solution:
    """Run Algorithm 1 from `start`, or from zero.

    θ₁ depends on the coordinates: `stationarity(point, multipliers)` measures it in the caller's.
    """
    sigma, adaptive = float(penalty.sigma), penalty.adaptive
    point, intercept, dual = np.zeros(matrix[0].shape[1]), 0.0, np.zeros(len(labels))
    if start is not None:
        assert start.multipliers is not None
        point, intercept, dual = start.point.copy(), start.intercept, -start.multipliers
    values = rows.times(matrix[0], point)
    state = _State(point, values, dual, np.zeros(4), empty_scatter(matrix))
    history, iterations, status = History(), 0, None
    dearest_step = len(labels) * len(point) ** 2
    batch = 1 if stopping.record else 10 if adaptive else max(10, _WORK_PER_BATCH // dearest_step)

    while status is None:
        steps = min(batch - iterations % batch, stopping.max_iter - iterations)
        intercept, steps = _run(matrix, labels, C, sigma, stopping.tol, steps, intercept, state)
        iterations += steps
        residual = float(state.residuals.max())
        if stationarity and (residual < stopping.tol or iterations >= stopping.max_iter):
            residual = max(residual, stationarity(point, -dual))
        squared_norm = dot(point, point if isinstance(matrix, Factor) else values)
        objective = zero_one_objective(squared_norm, 1 - labels * (values + intercept), C)
        if stopping.record:
            history.add(objective=objective, residual=residual)
        status = stopping.status(residual, iterations)
        if adaptive and iterations % 10 == 0:
            if state.residuals[2] >= stopping.tol:
                sigma = max(sigma, min(2 * sigma, 10.0))
            elif state.residuals[0] >= stopping.tol:
                sigma /= 1.25
    return Solution(point, objective, residual, iterations, status, intercept, -dual, history)


@compiled
def _run(
    matrix: Factor | Gram, labels: np.ndarray, C: float, sigma: float, tol: float, steps: int,
    intercept: float, state: _State,
) -> tuple[float, int]:  # fmt: skip
    size, threshold, step_size = len(labels), np.sqrt(2 * C / sigma), 1 / sigma
    values, dual, residuals = state.values, state.dual, state.residuals
    slack, targets = np.empty(size), np.empty(size)
    working_set, factor = np.zeros(size, np.bool_), np.empty((0, 0))
    for step in range(1, steps + 1):
        changes = 0
        for i in range(size):  # (42) and (43)
            trial = 1 - labels[i] * (values[i] + intercept) - dual[i] * step_size
            inside = (trial > 0) & (trial <= threshold)
            changes += inside != working_set[i]
            working_set[i], slack[i] = inside, 0.0 if inside else trial
            targets[i] = labels[i] * (1 - dual[i] * step_size) - intercept if inside else 0.0

        if changes > 0 or step == 1:  # (47), whose matrix depends only on the working set
            factor = _factorise(matrix, working_set, sigma, state.scatter)
        _fit_targets(matrix, working_set, factor, targets, state)

        total = 0.0
        for i in range(size):  # (51)
            total += labels[i] * (1 - slack[i] - dual[i] * step_size) - values[i]
        intercept = total / size

        infeasible, unfixed = 0.0, 0.0
        for i in range(size):  # (52), and the sums for (56)
            gap = slack[i] - 1 + labels[i] * (values[i] + intercept)
            dual[i] = dual[i] + ETA * sigma * gap if working_set[i] else 0.0
            trial = slack[i] - dual[i] * step_size
            infeasible += gap**2
            unfixed += (slack[i] - (0.0 if (trial > 0) & (trial <= threshold) else trial)) ** 2
        residuals[1] = abs(dot(labels, dual)) / (1 + np.count_nonzero(working_set))
        residuals[2] = np.sqrt(infeasible / size)
        residuals[3] = np.sqrt(unfixed) / (1 + norm(slack))
        if max(residuals[1], residuals[2], residuals[3]) < tol or step == steps:
            residuals[0] = _gradient_size(matrix, labels * dual, state)
            if max(residuals[0], residuals[1], residuals[2], residuals[3]) < tol:
                break
    return intercept, step


@compiled
def _in_features(matrix: Factor, working_set: np.ndarray, scatter: Scatter) -> bool:
    return 0 < len(scatter.matrix) <= max(32, 2 * int(np.count_nonzero(working_set)))


@compiled
def _factorise_features(
    matrix: Factor, working_set: np.ndarray, sigma: float, scatter: Scatter
) -> np.ndarray:
    if _in_features(matrix, working_set, scatter):
        blocks.update_scatter(matrix.features, working_set, scatter.mask, scatter.matrix)
        return cholesky(scatter.matrix, 1 / sigma)
    return cholesky(blocks.gram(rows.take(matrix.features, np.flatnonzero(working_set))), 1 / sigma)


@compiled
def _factorise_gram(
    matrix: Gram, working_set: np.ndarray, sigma: float, scatter: Scatter
) -> np.ndarray:
    return cholesky(blocks.principal_block(matrix.entries, np.flatnonzero(working_set)), 1 / sigma)


@compiled
def _coefficients(working_set: np.ndarray, factor: np.ndarray, targets: np.ndarray) -> np.ndarray:
    out, index = np.zeros(len(targets)), np.flatnonzero(working_set)
    solved = cholesky_solve(factor, targets[index])
    for k, i in enumerate(index):
        out[i] = solved[k]
    return out


@compiled
def _fit_features(
    matrix: Factor, working_set: np.ndarray, factor: np.ndarray, targets: np.ndarray, state: _State
) -> None:
    if _in_features(matrix, working_set, state.scatter):
        theta = cholesky_solve(factor, rows.transposed_times(matrix.features, targets))
    else:
        theta = rows.transposed_times(matrix.features, _coefficients(working_set, factor, targets))
    copy_into(theta, state.point)
    copy_into(rows.times(matrix.features, theta), state.values)


@compiled
def _fit_gram(
    matrix: Gram, working_set: np.ndarray, factor: np.ndarray, targets: np.ndarray, state: _State
) -> None:
    copy_into(_coefficients(working_set, factor, targets), state.point)
    copy_into(rows.transposed_times(matrix.entries, state.point), state.values)


@compiled
def _features_gradient(matrix: Factor, signed_dual: np.ndarray, state: _State) -> float:
    gradient = state.point + rows.transposed_times(matrix.features, signed_dual)
    return norm(gradient) / (1 + norm(state.point))


@compiled
def _gram_gradient(matrix: Gram, signed_dual: np.ndarray, state: _State) -> float:
    gradient = state.point + signed_dual
    squared = abs(dot(gradient, rows.transposed_times(matrix.entries, gradient)))
    return np.sqrt(squared) / (1 + np.sqrt(abs(dot(state.point, state.values))))


_factorise = by_type(Factor, _factorise_features, _factorise_gram)
_fit_targets = by_type(Factor, _fit_features, _fit_gram)
_gradient_size = by_type(Factor, _features_gradient, _gram_gradient)
