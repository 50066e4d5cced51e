"""DCA for a capped hinge loss, in any space.

    minimise ½ ‖f‖² + C Σ min(cap, max(0, 1 − y_i f(x_i)))

The loss is a hinge less a second, shifted hinge. Linearising the second leaves the C-SVC dual with
the box moved from [0, C] to [−C, 0] for the rows beyond the cap. This is the first phase of Tian
and So's Algorithm 3, with the indicator that its line 5 should have. It ends at a DC-critical
point, which need not be a local minimiser.
"""

from dataclasses import replace
from itertools import count

import numpy as np

from l01bench.problems.qmatrix import QMatrix
from l01bench.problems.qp import hinge_dual
from l01bench.solvers.qp.solve import solve_again, solve_qp
from l01bench.solvers.solution import Solution, Stopping
from l01bench.solvers.watching import stage

_MOST_QP_ITERATIONS = 20_000


def dca(
    matrix: QMatrix, labels: np.ndarray, C: float, cap: float, stopping: Stopping,
    violation: np.ndarray | None = None, first: Solution | None = None,
) -> Solution:  # fmt: skip
    """Start from a point with these values of 1 − y f, or from the hinge solution.

    `first` is the solution of the first QP, if that is known.

    The point returned is the dual one. The residual is the last QP's R_KKT plus the share of rows
    that then crossed the cap.
    """
    capped = np.zeros(len(labels), bool) if violation is None else violation > cap
    limits = Stopping(stopping.tol, _MOST_QP_ITERATIONS, stopping.deadline)
    history, dual = stopping.history(), None
    for iteration in count(1):
        qp = hinge_dual(matrix, labels, C * ~capped, -C * capped)
        with stage(1 - 0.7 ** (iteration - 1), 1 - 0.7**iteration):
            dual = solve_again(qp, limits, dual) if dual else first or solve_qp(qp, limits)
        assert dual.multipliers is not None
        x, violation = dual.point, -labels * (dual.multipliers + dual.intercept)
        objective = x @ (dual.multipliers + labels) / 2 + C * violation.clip(0, cap).sum()
        history.add(objective=objective)
        previous, capped = capped, violation > cap
        crossed = np.mean(previous != capped)
        status = stopping.status(np.inf, iteration) if crossed else dual.status
        if status:
            break
    assert dual and status
    return replace(
        dual, objective=objective, residual=dual.residual + crossed, iterations=iteration,
        status=status, history=history, holds_to=dual.holds_to if iteration == 1 else 0.0,
        method="dca",
    )  # fmt: skip
