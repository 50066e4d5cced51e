"""The Newton method for the 0/1 loss.

    minimise ½ ‖θ‖² + λ · #{i : F_i > 0},    F_i = 1 − y_i (θ·φ_i + intercept)

Li and Song, "Newton Method for Soft Quadratic Surface Support Vector Machine with 0-1 Loss
Function", Algorithm 1. Here C is their λ, `alpha` the prox parameter α, `smoothing` γ, and
`working_set` T. The method is local: it converges fast near a P-stationary point, and seldom
from zero.
"""

from itertools import count
from math import hypot

import numpy as np
from scipy.linalg import lstsq
from scipy.linalg.lapack import dgesv

from l01bench.numerics.lapack import norm
from l01bench.problems.zero_one import zero_one_objective
from l01bench.solvers.solution import History, Solution, Status, Stopping
from l01bench.solvers.zero_one.continuation import admissible_step

# Below this share of the Gram matrix's size, γ is lost in rounding and the system turns singular.
_LEAST_SMOOTHING = 1e-13


def newton(
    features: np.ndarray, labels: np.ndarray, C: float, stopping: Stopping,
    start: Solution | None = None, alpha: float | None = None, tau: float = 0.5, rho: float = 1.0,
) -> Solution:  # fmt: skip
    """Run Algorithm 1 from `start`, or from zero.

    By default α is 2 / C from zero, which puts the threshold √(2αλ) at 2, and half the bound (20)
    from a start.
    """
    theta, intercept = np.zeros(features.shape[1]), 0.0
    multipliers, smoothing = np.zeros(len(labels)), 1.0
    if start is not None:
        assert start.multipliers is not None
        theta, intercept, multipliers = start.point, start.intercept, start.multipliers
        smoothing = 0.0
    violation = 1 - labels * (features @ theta + intercept)
    alpha = alpha or (2 / C if start is None else admissible_step(start, violation, C))
    threshold, history = np.sqrt(2 * alpha * C), History()

    for iteration in count():
        trial = violation + alpha * multipliers
        # T₀ is F = 0 with αz at an end of the interval; near a solution that needs a tolerance.
        at_end = (np.abs(violation) < stopping.tol) & (multipliers > 0) & (trial <= 0)
        working_set = ((trial > 0) & (trial < threshold)) | at_end
        jacobian = -labels[working_set, None] * np.column_stack(
            (features[working_set], np.ones(np.count_nonzero(working_set)))
        )
        gradient = np.append(theta, 0.0) + jacobian.T @ multipliers[working_set]
        on_margin, elsewhere = violation[working_set], multipliers[~working_set]

        # The blocks of Ψ in (22). For stopping, each is measured against the size of its own terms.
        in_theta, in_multipliers = norm(gradient[:-1]), hypot(gradient[-1], norm(elsewhere))
        residual = max(
            in_theta / (1 + norm(theta)),
            in_multipliers / (1 + norm(multipliers)),
            np.abs(on_margin).max(initial=0),
        )
        objective = zero_one_objective(norm(theta) ** 2, violation, C)
        if stopping.record:
            history.add(objective=objective, residual=residual)
        status = stopping.status(residual, iteration)
        if status or not np.isfinite(residual):
            break

        smoothing = min(tau * smoothing, rho * hypot(in_theta, in_multipliers, norm(on_margin)))
        step, multiplier_step = _direction(jacobian, gradient, on_margin, smoothing)
        theta, intercept = theta + step[:-1], intercept + step[-1]
        multipliers = np.where(working_set, multipliers, 0.0)
        multipliers[working_set] += multiplier_step
        violation = 1 - labels * (features @ theta + intercept)

    multipliers = np.where(working_set, multipliers, 0.0)
    status = status or Status.STALLED
    return Solution(theta, objective, residual, iteration, status, intercept, multipliers, history)


def _direction(
    jacobian: np.ndarray, gradient: np.ndarray, violation: np.ndarray, smoothing: float
) -> tuple[np.ndarray, np.ndarray]:
    """Solve (25): H d + Aᵀ dz = −gradient and A d − γ dz = −F_T, with H = diag(1, ..., 1, 0)."""
    rows, width = jacobian.shape
    if rows == 0:  # H is singular in the intercept, which then stays where it is
        return -gradient, np.zeros(0)
    inner, border = jacobian[:, :-1], jacobian[:, -1]
    smoothing = max(smoothing, _LEAST_SMOOTHING * float(np.einsum("ij,ij", inner, inner)), 1e-300)
    if rows > width:
        system = jacobian.T @ jacobian
        system[np.diag_indices(width - 1)] += smoothing
        step = _solve(system, -smoothing * gradient - jacobian.T @ violation)
        return step, (jacobian @ step + violation) / smoothing
    system = np.zeros((rows + 1, rows + 1))
    system[:-1, :-1] = inner @ inner.T + smoothing * np.eye(rows)
    system[-1, :-1] = system[:-1, -1] = -border
    both = _solve(system, np.append(violation - inner @ gradient[:-1], gradient[-1]))
    return np.append(-gradient[:-1] - inner.T @ both[:-1], both[-1]), both[:-1]


def _solve(system: np.ndarray, right: np.ndarray) -> np.ndarray:
    _, _, solution, singular = dgesv(system, right)
    return lstsq(system, right)[0] if singular else solution
