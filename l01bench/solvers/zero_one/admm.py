"""The working-set ADMM for the 0/1 loss, in explicit features or with a Gram matrix.

    minimise ½ ‖f‖² + C · #{i : u_i > 0}  subject to  u_i + y_i (f(x_i) + c) = 1

Wu, Yang and Ye, "Nonlinear kernel-free quadratic hyper-surface support vector machine with 0-1
loss function", Algorithm 1. `slack` is their u, `dual` λ, and `working_set` T. The returned
multipliers are −λ, which is nonnegative. The point is θ for a Factor, and the coefficients of
the kernel expansion for a Gram matrix.

The paper solves (47) by conjugate gradients when T has fewer rows than there are features. Their G
is the identity in our features, so these steps are those of CG with G as its preconditioner.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from l01bench.numerics import blocks, rows
from l01bench.numerics.compiling import by_type, compiled, inner
from l01bench.numerics.lapack import add_multiple, cholesky, cholesky_solve, copy_into, dot, norm
from l01bench.numerics.set_solver import SetSolver, empty_solver, solve_on_set
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.zero_one import zero_one_objective
from l01bench.solvers.qp.sssnal.newton_systems import Scatter, empty_scatter
from l01bench.solvers.solution import Solution, Status, Stopping

ETA = 1.618
_JUST_BELOW = 0.95
"""Of the σ at which the threshold is the least positive trial value."""
_WORK_PER_BATCH = 2 * 10**9
"""Multiplications between two readings of the clock, if every row were in the working set."""
_CG_TOLERANCE = 1e-12
"""The paper gives none. With this one, the steps are those of a direct solve but for rounding."""
_CG_STEPS_PER_ROW = 5
"""In exact arithmetic CG ends within one step more than T has rows."""
Stationarity = Callable[[np.ndarray, np.ndarray], float]


class _State(NamedTuple):
    point: np.ndarray
    values: np.ndarray
    """f at each row, without the intercept."""
    dual: np.ndarray
    residuals: np.ndarray
    """θ₁ to θ₄ of (56)."""
    least_excluded: np.ndarray
    """Each row's least trial value above the threshold. C enters nowhere else."""


class _Features(NamedTuple):
    """What (47) needs in explicit features."""

    rows: np.ndarray
    whole: np.ndarray
    """The scatter matrix of all the rows."""
    scatter: Scatter
    by_cg: bool


class _Kernel(NamedTuple):
    entries: np.ndarray
    solver: SetSolver


class Penalty(NamedTuple):
    sigma: float
    adaptive: bool = False
    """Whether to retune σ every ten steps."""
    keep_working_set: bool = False
    """Whether to lower σ when the working set would be empty."""


def admm(
    matrix: Factor | Gram,
    labels: np.ndarray,
    C: float,
    stopping: Stopping,
    penalty: Penalty,
    start: Solution | None = None,
    stationarity: Stationarity | None = None,
    by_cg: bool = False,
) -> Solution:
    """Run Algorithm 1 from `start`, or from zero.

    θ₁ depends on the coordinates: `stationarity(point, multipliers)` measures it in the caller's.
    Without `by_cg`, every system is solved directly.
    """
    sigma, adaptive, keeps = float(penalty.sigma), penalty.adaptive, bool(penalty.keep_working_set)
    point, intercept, dual = np.zeros(matrix[0].shape[1]), 0.0, np.zeros(len(labels))
    if start is not None:
        assert start.multipliers is not None
        point, intercept, dual = start.point.copy(), start.intercept, -start.multipliers
    values = rows.times(matrix[0], point)
    state = _State(point, values, dual, np.zeros(4), np.full(len(labels), np.inf))
    space = _space_of(matrix, by_cg)
    history, iterations, status = stopping.history(), 0, None
    dearest_step = len(labels) * max(len(point), 30) ** 2
    batch = 1 if stopping.record else 10 if adaptive else max(10, _WORK_PER_BATCH // dearest_step)
    if stopping.deadline < np.inf and dearest_step > _WORK_PER_BATCH:
        batch = 1

    while status is None:
        steps = min(batch - iterations % batch, stopping.max_iter - iterations)
        intercept, sigma, steps = _run(
            space, labels, C, sigma, keeps, stopping.tol, steps, intercept, state
        )
        iterations += steps
        residual = float(state.residuals.max())
        if stationarity and (residual < stopping.tol or iterations >= stopping.max_iter):
            residual = max(residual, stationarity(point, -dual))
        squared_norm = dot(point, point if matrix.factor else values)
        objective = zero_one_objective(squared_norm, 1 - labels * (values + intercept), C)
        if stopping.record:
            history.add(objective=objective, residual=residual)
        status = stopping.status(residual, iterations)
        if adaptive and iterations % 10 == 0:
            if state.residuals[2] >= stopping.tol:
                sigma = max(sigma, min(2 * sigma, 10.0))
            elif state.residuals[0] >= stopping.tol:
                sigma /= 1.25
    # Every C whose threshold is below that value would have taken the same steps.
    is_plain = start is None and not (adaptive or keeps) and status is not Status.TIME_LIMIT
    holds_to = (1 - 1e-12) * sigma * float(state.least_excluded.min()) ** 2 / 2 if is_plain else 0.0
    return Solution(
        point, objective, residual, iterations, status, intercept, -dual, history, holds_to=holds_to
    )


def _space_of(matrix: Factor | Gram, by_cg: bool) -> _Features | _Kernel:
    if isinstance(matrix, Gram):
        return _Kernel(matrix.entries, empty_solver(len(matrix.entries)))
    features = matrix.features
    assert isinstance(features, np.ndarray)
    scatter = empty_scatter(matrix)
    whole = np.triu(features.T @ features) if len(scatter.matrix) else scatter.matrix
    return _Features(features, whole, scatter, by_cg)


@compiled
def _run(
    space: _Features | _Kernel, labels: np.ndarray, C: float, sigma: float, keeps: bool, tol: float,
    steps: int, intercept: float, state: _State,
) -> tuple[float, float, int]:  # fmt: skip
    size = len(labels)
    values, dual, residuals = state.values, state.dual, state.residuals
    slack, targets = np.empty(size), np.empty(size)
    working_set, factor = np.zeros(size, np.bool_), np.empty((0, 0))
    excluded = state.least_excluded
    for step in range(1, steps + 1):
        before = sigma
        if keeps:
            sigma = _admitting_a_row(labels, C, sigma, intercept, state)
        threshold, step_size, changes = np.sqrt(2 * C / sigma), 1 / sigma, 0
        for i in range(size):  # (42) and (43)
            trial = 1 - labels[i] * (values[i] + intercept) - dual[i] * step_size
            inside = (trial > 0) & (trial <= threshold)
            excluded[i] = trial if (trial > threshold) & (trial < excluded[i]) else excluded[i]
            changes += inside != working_set[i]
            working_set[i], slack[i] = inside, 0.0 if inside else trial
            targets[i] = labels[i] * (1 - dual[i] * step_size) - intercept if inside else 0.0

        if changes > 0 or step == 1 or sigma != before:  # nothing else is in the matrix of (47)
            factor = np.empty((0, 0))
        factor = _fit_targets(space, working_set, step_size, factor, targets, state)

        total = 0.0
        for i in range(size):  # (51)
            total += labels[i] * (1 - slack[i] - dual[i] * step_size) - values[i]
        intercept = total / size

        infeasible, unfixed = 0.0, 0.0
        for i in range(size):  # (52), and the sums for (56)
            gap = slack[i] - 1 + labels[i] * (values[i] + intercept)
            dual[i] = dual[i] + ETA * sigma * gap if working_set[i] else 0.0
            trial = slack[i] - dual[i] * step_size
            excluded[i] = trial if (trial > threshold) & (trial < excluded[i]) else excluded[i]
            infeasible += gap**2
            unfixed += (slack[i] - (0.0 if (trial > 0) & (trial <= threshold) else trial)) ** 2
        residuals[1] = abs(dot(labels, dual)) / (1 + np.count_nonzero(working_set))
        residuals[2] = np.sqrt(infeasible / size)
        residuals[3] = np.sqrt(unfixed) / (1 + norm(slack))
        if max(residuals[1], residuals[2], residuals[3]) < tol or step == steps:
            residuals[0] = _gradient_size(space, labels * dual, state)
            if max(residuals[0], residuals[1], residuals[2], residuals[3]) < tol:
                break
    return intercept, sigma, step


@inner
def _admitting_a_row(
    labels: np.ndarray, C: float, sigma: float, intercept: float, state: _State
) -> float:
    """σ, or a smaller one if every row that misses its margin is beyond the threshold."""
    least = np.inf
    for i in range(len(labels)):
        trial = 1 - labels[i] * (state.values[i] + intercept) - state.dual[i] / sigma
        least = trial if (trial > 0) & (trial < least) else least
    return _JUST_BELOW * 2 * C / least**2 if 2 * C / sigma < least**2 < np.inf else sigma


@inner
def _fit_features(
    space: _Features, working_set: np.ndarray, shift: float, factor: np.ndarray,
    targets: np.ndarray, state: _State,
) -> np.ndarray:  # fmt: skip
    """Returns the factor that it used. An empty one is worked out anew."""
    features, scatter, count = space.rows, space.scatter, int(np.count_nonzero(working_set))
    if space.by_cg and count < len(state.point):
        index = np.flatnonzero(working_set)
        theta = _conjugate_gradients(rows.take(features, index), shift, targets[index], state.point)
    elif 0 < len(scatter.matrix) <= max(32, 2 * count):  # (48)
        if len(factor) == 0:
            _follow_scatter(space, working_set)
            factor = cholesky(scatter.matrix, shift)
        theta = cholesky_solve(factor, rows.transposed_times(features, targets))
    else:  # the system on the rows is the smaller
        index = np.flatnonzero(working_set)
        chosen = rows.take(features, index)
        if len(factor) == 0:
            factor = cholesky(blocks.gram(chosen), shift)
        theta = rows.transposed_times(chosen, cholesky_solve(factor, targets[index]))
    copy_into(theta, state.point)
    copy_into(rows.times(features, theta), state.values)
    return factor


@inner
def _conjugate_gradients(
    chosen: np.ndarray, shift: float, targets: np.ndarray, start: np.ndarray
) -> np.ndarray:
    """Solve (shift · I + chosenᵀ chosen) θ = chosenᵀ targets, from the last step's θ."""
    residual = rows.transposed_times(chosen, targets)
    enough = _CG_TOLERANCE**2 * dot(residual, residual)
    if enough == 0:
        return residual
    theta = start.copy()
    add_multiple(-1.0, _times_system(chosen, shift, theta), residual)
    direction, squared = residual.copy(), dot(residual, residual)
    for _ in range(_CG_STEPS_PER_ROW * (len(chosen) + 1)):
        if squared <= enough:
            break
        product = _times_system(chosen, shift, direction)
        length = squared / dot(direction, product)
        add_multiple(length, direction, theta)
        add_multiple(-length, product, residual)
        before, squared = squared, dot(residual, residual)
        for k in range(len(direction)):
            direction[k] = residual[k] + squared / before * direction[k]
    return theta


@inner
def _times_system(chosen: np.ndarray, shift: float, vector: np.ndarray) -> np.ndarray:
    product = rows.transposed_times(chosen, rows.times(chosen, vector))
    add_multiple(shift, vector, product)
    return product


@inner
def _follow_scatter(space: _Features, working_set: np.ndarray) -> None:
    """From the last working set's, or from that of all the rows if fewer are left out."""
    features, whole, (mask, matrix), _ = space
    changes, left_out = 0, 0
    for i in range(len(mask)):
        changes, left_out = changes + (mask[i] != working_set[i]), left_out + (not working_set[i])
    if left_out < changes:
        copy_into(whole.ravel(), matrix.ravel())
        for i in range(len(mask)):
            mask[i] = True
    blocks.update_scatter(features, working_set, mask, matrix)


@inner
def _fit_kernel(
    space: _Kernel, working_set: np.ndarray, shift: float, factor: np.ndarray, targets: np.ndarray,
    state: _State,
) -> np.ndarray:  # fmt: skip
    entries, solver = space
    solve_on_set(solver, entries, working_set, shift, targets, state.point, state.values)
    return factor


@inner
def _features_gradient(space: _Features, signed_dual: np.ndarray, state: _State) -> float:
    gradient = state.point + rows.transposed_times(space.rows, signed_dual)
    return norm(gradient) / (1 + norm(state.point))


@inner
def _kernel_gradient(space: _Kernel, signed_dual: np.ndarray, state: _State) -> float:
    gradient = state.point + signed_dual
    squared = abs(dot(gradient, rows.transposed_times(space.entries, gradient)))
    return np.sqrt(squared) / (1 + np.sqrt(abs(dot(state.point, state.values))))


_fit_targets = by_type(_Features, _fit_features, _fit_kernel)
_gradient_size = by_type(_Features, _features_gradient, _kernel_gradient)
