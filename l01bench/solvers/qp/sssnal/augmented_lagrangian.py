"""SSsNAL: the semismooth Newton augmented Lagrangian method, for a stored Q.

    minimise ½ xᵀQx + cᵀx  subject to  a·x = d,  lower ≤ x ≤ upper

Niu, Wang, Tang, Wang and Song, "A sparse semismooth Newton based augmented Lagrangian method for
large-scale support vector machines", Algorithm 1. Each outer step minimises ψ over the dual
variable w, sets x = Π(x − σ(Qw + c)), and raises the penalty σ.
"""

from itertools import count

import numpy as np

from l01bench.errors import InputError
from l01bench.history import recording
from l01bench.numerics.lapack import norm
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.sssnal.newton_systems import image_and_product
from l01bench.solvers.qp.sssnal.screening import ScreenedSubproblems
from l01bench.solvers.qp.sssnal.semismooth import MOST_STEPS, Subproblem
from l01bench.solvers.solution import Solution, Status, Stopping

# Most problems end within this many outer steps, which solve their subproblems loosely.
_LOOSE_STEPS = 16
_PATIENCE = 10


def sssnal(
    qp: BoxQP, stopping: Stopping, start: np.ndarray | None = None, sigma: float | None = None
) -> Solution:
    """Solve the QP. `start` need not be feasible; a good one deserves a large `sigma`."""
    matrix = qp.matrix.factor or qp.matrix.gram
    assert matrix
    x = qp.project(np.zeros(len(qp.linear))) if start is None else start
    dual, product = image_and_product(matrix, x)
    gradient = product + qp.linear
    sigma = sigma or first_penalty(qp, matrix, gradient)
    shifted = x - sigma * (gradient + qp.multiplier(x, gradient) * qp.normal)
    gap, subproblems = np.zeros(len(dual)), ScreenedSubproblems(qp, matrix, stopping.deadline)
    history, best, lowest, idle = stopping.history(), (np.inf, np.inf, x, gradient), np.inf, 0

    for iteration in count(1):
        centre, loose = x, iteration <= _LOOSE_STEPS
        accuracy = 3.0 if loose else 0.5
        x, moved, steps = subproblems.minimise(
            Subproblem(centre, sigma, accuracy), shifted, dual, gap
        )
        # ‖x − centre‖ / σ tracks the residual, and saves computing it while it is large.
        estimate = moved / sigma / (1 + norm(x))
        if stopping.record:
            with recording():
                exact = image_and_product(matrix, x)[1] + qp.linear
                history.add(objective=qp.objective(x, exact), residual=qp.residuals(x, exact)[0])
        if not loose or stopping.status(estimate / 3, iteration):
            image, product = image_and_product(matrix, x)
            gap, gradient = dual - image, product + qp.linear
            residual, strict = qp.residuals(x, gradient)
            objective = qp.objective(x, gradient)
            # A residual far above its estimate, with nothing falling, is rounding error.
            falling = strict < 0.9 * best[0] or objective < lowest - 1e-9 * abs(objective)
            idle = 0 if falling or estimate > residual / 10 else idle + 1
            lowest = min(lowest, objective)
            if strict <= best[0]:
                best = strict, residual, x, gradient
            status = stopping.status(strict, iteration)
            if status or idle > _PATIENCE:
                break

        growth = _growth(steps) if idle < 2 else 0.3
        shifted = x + growth * (shifted - centre)
        sigma *= growth

    strict, residual, x, gradient = best
    status = status or status_at_rounding_floor(residual, strict, stopping)
    objective, intercept = qp.objective(x, gradient), qp.multiplier(x, gradient)
    return Solution(
        x, objective, residual, iteration, status, intercept, gradient, history, method="sssnal"
    )


def status_at_rounding_floor(residual: float, strict: float, stopping: Stopping) -> Status:
    """R_KKT decides, unless the stricter figure shows that it flatters the point badly."""
    met = residual < stopping.tol and strict < 100 * stopping.tol
    return Status.CONVERGED if met else Status.STALLED


def first_penalty(qp: BoxQP, matrix: Factor | Gram, gradient: np.ndarray) -> float:
    """A σ at which a typical gradient carries a variable half way across its box."""
    spread = float(np.std(qp.linear) or np.std(gradient) or 1.0)
    width = float(np.mean(qp.upper - qp.lower)) or 1.0
    curvature = float(np.mean(matrix.diagonal()))
    if not np.isfinite(curvature):
        raise InputError("the products of the rows overflow; scale the features")
    # In a box far wider than the solution needs, the curvature sets the scale.
    return min(width / spread / 2, 30 / (curvature or 1e-300))


def _growth(steps: int) -> float:
    """Raise σ faster when the last subproblem was easy."""
    if steps == MOST_STEPS:
        return 1.0
    return 7.5 if steps <= 1 else 3.0 if steps <= 6 else 2.0
