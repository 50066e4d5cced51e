"""The Newton method for the 0/1 loss.

    minimise ½ ‖θ‖² + λ · #{i : F_i > 0},    F_i = 1 − y_i (θ·φ_i + intercept)

Li and Song, "Newton Method for Soft Quadratic Surface Support Vector Machine with 0-1 Loss
Function", Algorithm 1. Here C is their λ, `alpha` the prox parameter α, `smoothing` γ, and
`working_set` T. The method is local: it converges fast near a P-stationary point, and need not
converge from elsewhere.
"""

from typing import NamedTuple

import numpy as np

from l01bench.history import History
from l01bench.numerics import blocks, rows
from l01bench.numerics.compiling import compiled, inner
from l01bench.numerics.lapack import (
    add_multiple,
    add_products,
    cholesky,
    cholesky_solve,
    copy_into,
    dot,
    norm,
)
from l01bench.problems.zero_one import zero_one_objective
from l01bench.solvers.solution import Solution, Status, Stopping

# Below this share of the Gram matrix's size, γ is lost in rounding and the system turns singular.
_LEAST_SMOOTHING = 1e-13
_WORK_PER_BATCH = 10**8
_ROUNDING_FLOOR = 1e-11
"""Values of ‖Ψ‖ below this say more about rounding than about the method."""


class NewtonParameters(NamedTuple):
    alpha: float
    smoothing: float
    """γ₋₁. With 0 the steps are unperturbed."""
    tau: float = 0.5
    rho: float = 1.0


class _Best(NamedTuple):
    """The latest iterate with the fewest training errors. With an empty point, none is kept."""

    point: np.ndarray
    multipliers: np.ndarray
    scores: np.ndarray
    """Its errors, and its residual."""


def newton(
    features: np.ndarray,
    labels: np.ndarray,
    C: float,
    stopping: Stopping,
    parameters: NewtonParameters,
    start: Solution | None = None,
    keep_best: bool = False,
) -> Solution:
    """Run Algorithm 1 from `start`, or from zero. The history always has ‖Ψ‖, as "equation".

    With `keep_best` it returns the iterate that classifies the most rows, and not the last.
    """
    design = -labels[:, None] * np.column_stack((features, np.ones(len(labels))))
    point, multipliers = np.zeros(design.shape[1]), np.zeros(len(labels))
    if start is not None:
        assert start.multipliers is not None
        point, multipliers = np.append(start.point, start.intercept), start.multipliers.copy()
    design, theta, history = (
        rows.writable(design),
        point[:-1],
        History(equation=[], since=stopping.began),
    )
    parameters, iterations = NewtonParameters(*map(float, parameters)), 0
    best = _Best(np.zeros(len(point) * keep_best), np.zeros(len(labels)), np.full(2, np.inf))
    # The clock is read between batches of steps. A step costs at most a product and a scatter.
    batch = 1 if stopping.record else max(1, _WORK_PER_BATCH // (design.size * design.shape[1]))

    while True:
        only_looks = stopping.out_of_time() or (stopping.record and not history["equation"])
        steps = 0 if only_looks else batch
        sizes = np.empty(1 + min(steps, stopping.max_iter - iterations))
        steps, residual, smoothing, working_set = _run(
            design, C, parameters, stopping.tol, (point, multipliers), sizes, best
        )
        history["equation"][iterations:] = sizes[: steps + 1].tolist()
        parameters, iterations = parameters._replace(smoothing=smoothing), iterations + steps
        objective = zero_one_objective(dot(theta, theta), 1 + design @ point, C)
        if stopping.record:
            history.add(objective=objective, residual=residual)
        status = stopping.status(residual, iterations) if sizes[steps] < np.inf else Status.STALLED
        if status:
            break

    kept = np.zeros(len(labels))
    kept[working_set] = multipliers[working_set]
    if keep_best and not np.array_equal(best.point, point):
        point[:], kept, residual = best.point, best.multipliers, float(best.scores[1])
        objective = zero_one_objective(dot(theta, theta), 1 + design @ point, C)
        status = Status.STALLED if status is Status.CONVERGED else status
    return Solution(theta, objective, residual, iterations, status, float(point[-1]), kept, history)


def convergence_order(solution: Solution) -> float:
    """The q for which the last steps fit ‖Ψ_next‖ = c ‖Ψ‖^q: 1 is linear, and 2 quadratic.

    It is NaN unless the run converged and its last three values above rounding error fall.
    """
    sizes = [size for size in solution.history["equation"] if size > _ROUNDING_FLOOR][-3:]
    falls = -np.diff(np.log(sizes))
    if not (solution.converged and len(falls) == 2 and (falls > 0).all()):
        return np.nan
    return float(falls[1] / falls[0])


@compiled
def _run(
    design: np.ndarray,
    C: float,
    parameters: NewtonParameters,
    tol: float,
    iterate: tuple[np.ndarray, np.ndarray],
    sizes: np.ndarray,
    best: _Best,
) -> tuple[int, float, float, np.ndarray]:
    """Advance the point x and the multipliers z in place, where F = 1 + design · x.

    `sizes` receives ‖Ψ‖ at each point, and its length limits the steps. Returns the steps taken,
    the residual, γ and T.
    """
    point, multipliers = iterate
    alpha, smoothing, tau, rho = parameters
    for steps in range(len(sizes)):
        violation = 1 + rows.times(design, point)
        working_set = _working_set(violation, multipliers, alpha, np.sqrt(2 * alpha * C), tol)
        jacobian, gradient, on_margin, sizes[steps], residual = _equation(
            design, point, multipliers, violation, working_set
        )
        if len(best.point) and sizes[steps] < np.inf:
            _keep_if_best(iterate, violation, working_set, residual, best)
        if residual < tol or steps == len(sizes) - 1 or not sizes[steps] < np.inf:
            break
        smoothing = min(tau * smoothing, rho * sizes[steps])  # (26)
        step, kept = _direction(jacobian, gradient, on_margin, smoothing)
        add_multiple(1.0, step, point)
        for k, i in enumerate(working_set):
            kept[k] += multipliers[i]
        multipliers[:] = 0.0
        for k, i in enumerate(working_set):
            multipliers[i] = kept[k]
    return steps, residual, smoothing, working_set


@inner
def _keep_if_best(
    iterate: tuple[np.ndarray, np.ndarray], violation: np.ndarray, working_set: np.ndarray,
    residual: float, best: _Best,
) -> None:  # fmt: skip
    errors = 0
    for value in violation:
        errors += value >= 1
    if errors <= best.scores[0]:
        best.scores[0], best.scores[1] = errors, residual
        copy_into(iterate[0], best.point)
        best.multipliers[:] = 0.0
        for i in working_set:
            best.multipliers[i] = iterate[1][i]


@compiled
def _working_set(
    violation: np.ndarray, multipliers: np.ndarray, alpha: float, threshold: float, tol: float
) -> np.ndarray:
    """(23). T₀ is F = 0 with αz at an end of the interval, which needs a tolerance."""
    index, size = np.empty(len(violation), np.int64), 0
    for i in range(len(violation)):
        trial = violation[i] + alpha * multipliers[i]
        at_end = (abs(violation[i]) < tol) & (multipliers[i] > 0) & (trial <= 0)
        index[size] = i
        size += ((trial > 0) & (trial < threshold)) | at_end
    return index[:size]


@compiled
def _equation(
    design: np.ndarray,
    point: np.ndarray,
    multipliers: np.ndarray,
    violation: np.ndarray,
    working_set: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, float, float]:
    """A_T, the first two blocks of Ψ in (22), ‖Ψ‖, and the residual to stop on.

    The residual is the largest block, each measured against the size of its own terms.
    """
    jacobian, on_margin = rows.take(design, working_set), np.empty(len(working_set))
    gradient, elsewhere, farthest = point.copy(), multipliers.copy(), 0.0
    gradient[-1] = 0.0
    for k, i in enumerate(working_set):
        add_multiple(multipliers[i], jacobian[k], gradient)
        on_margin[k], elsewhere[i] = violation[i], 0.0
        farthest = max(farthest, abs(violation[i]))
    in_theta = norm(gradient[:-1])
    in_multipliers = np.sqrt(gradient[-1] ** 2 + dot(elsewhere, elsewhere))
    size = np.sqrt(in_theta**2 + in_multipliers**2 + dot(on_margin, on_margin))
    relative = max(in_theta / (1 + norm(point[:-1])), in_multipliers / (1 + norm(multipliers)))
    return jacobian, gradient, on_margin, size, max(relative, farthest)


@compiled
def _direction(
    jacobian: np.ndarray, gradient: np.ndarray, violation: np.ndarray, smoothing: float
) -> tuple[np.ndarray, np.ndarray]:
    """Solve (25): H d + Aᵀ dz = −gradient and A d − γ dz = −F_T, with H = diag(1, ..., 1, 0)."""
    count, width = jacobian.shape
    step = -gradient
    if count == 0:  # H is singular in the intercept, which then stays where it is
        return step, np.zeros(0)
    slopes, border, squares = jacobian.copy(), np.empty(count), 0.0
    for i in range(count):
        border[i], slopes[i, -1] = slopes[i, -1], 0.0
        squares += dot(slopes[i], slopes[i])
    smoothing = max(smoothing, _LEAST_SMOOTHING * squares, 1e-300)

    if count > width:  # eliminate dz
        system = np.zeros((width, width))
        add_products(jacobian, 1.0, False, system)
        for k in range(width - 1):
            system[k, k] += smoothing
        right = smoothing * step - rows.transposed_times(jacobian, violation)
        step = cholesky_solve(cholesky(system, 0.0), right)
        return step, (rows.times(jacobian, step) + violation) / smoothing

    factor = cholesky(blocks.gram(slopes), smoothing)  # eliminate all of d but the intercept's part
    multiplier_step = cholesky_solve(factor, violation + rows.times(slopes, step))
    along = cholesky_solve(factor, border)
    intercept_step = (step[-1] - dot(border, multiplier_step)) / dot(border, along)
    add_multiple(intercept_step, along, multiplier_step)
    rows.add_weighted(slopes, -multiplier_step, step)
    step[-1] = intercept_step
    return step, multiplier_step
