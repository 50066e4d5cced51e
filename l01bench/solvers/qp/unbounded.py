"""The box QP with some bounds infinite, as for the hard margin C = ∞.

A solution that leaves every stand-in bound slack also solves the problem without them. So finite
bounds are tried, and widened until none is met.
"""

from dataclasses import replace

import numpy as np

from l01bench.problems.qp import BoxQP
from l01bench.problems.units import curvature, typical_pull
from l01bench.solvers.qp.merging import QPSolver
from l01bench.solvers.solution import Solution, Status, Stopping

_WIDTHS = 100.0 ** np.arange(1, 7)
"""In the natural unit of x. Beyond the last, rounding error exceeds the margin."""


def solve_unbounded(solver: QPSolver, qp: BoxQP, stopping: Stopping) -> Solution:
    unit = (typical_pull(qp.linear) or 1.0) / (curvature(qp.matrix, len(qp.linear)) or 1.0)
    start = None
    for width in _WIDTHS * unit:
        lower = np.where(np.isinf(qp.lower), -width, qp.lower)
        upper = np.where(np.isinf(qp.upper), width, qp.upper)
        solution = solver(replace(qp, lower=lower, upper=upper), stopping, start)
        start = solution.point
        met = ((start <= lower) & (lower > qp.lower)) | ((start >= upper) & (upper < qp.upper))
        if not met.any() or solution.status is Status.TIME_LIMIT:
            return solution
    return replace(solution, status=Status.UNBOUNDED)
