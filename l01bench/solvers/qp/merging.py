"""Equal rows with equal labels, solved as one variable with the sum of their bounds.

This shrinks the problem, often by a lot, and removes its worst degeneracy.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from l01bench.numerics.compiling import compiled
from l01bench.problems.projection import clip
from l01bench.problems.qmatrix import Distinct
from l01bench.problems.qp import BoxQP
from l01bench.solvers.solution import Solution, Status, Stopping

QPSolver = Callable[..., Solution]
"""Is given a QP, when to stop, a start or None, and perhaps that start's gradient."""


def solve_merged(
    solver: QPSolver, qp: BoxQP, stopping: Stopping, start: np.ndarray | None,
    distinct: Distinct, gradient: np.ndarray | None = None,
) -> Solution:  # fmt: skip
    """Solve `qp` through its groups of equal variables."""
    matrix, firsts, groups = distinct
    lower, upper = np.bincount(groups, qp.lower), np.bincount(groups, qp.upper)
    copies = np.bincount(groups).astype(float)
    linear, normal = qp.linear[firsts], qp.normal[firsts]
    merged = BoxQP(matrix, linear, normal, qp.level, lower, upper, copies, qp.units)
    start = None if start is None else np.bincount(groups, start)
    for tightening in (1, 10, 100):
        known = gradient[firsts] if gradient is not None and tightening == 1 else None
        solution = solver(merged, replace(stopping, tol=stopping.tol / tightening), start, known)
        assert solution.multipliers is not None
        start, gradient = solution.point, solution.multipliers[groups]
        x = _share_out(start, lower, upper, groups, qp.lower, qp.upper)
        residual = qp.residuals(x, gradient)[0]
        if residual < stopping.tol or not solution.converged:
            break
    else:
        solution = replace(solution, status=Status.STALLED)
    return replace(solution, point=x, residual=residual, multipliers=gradient)


@compiled
def _share_out(
    totals: np.ndarray, total_lower: np.ndarray, total_upper: np.ndarray, groups: np.ndarray,
    lower: np.ndarray, upper: np.ndarray,
) -> np.ndarray:  # fmt: skip
    """Fill each group's variables in turn, which keeps the support vectors few."""
    x, remaining = np.empty(len(groups)), totals.copy()
    for i, group in enumerate(groups):
        x[i] = clip(0.0, lower[i], upper[i])
        remaining[group] -= x[i]
    for i, group in enumerate(groups):
        if totals[group] <= total_lower[group]:
            x[i] = lower[i]
        elif totals[group] >= total_upper[group]:
            x[i] = upper[i]
        else:
            wanted = x[i] + remaining[group]
            x[i] = clip(wanted, lower[i], upper[i])
            remaining[group] = wanted - x[i]
    return x
