"""A start for the 0/1 solvers from one convex relaxation, as in Remark 4.2 of Li and Song."""

from dataclasses import replace

import numpy as np

from l01bench.problems.qmatrix import Factor
from l01bench.problems.qp import hinge_dual
from l01bench.problems.zero_one import zero_one_objective
from l01bench.solvers.qp.solve import solve_qp
from l01bench.solvers.solution import Solution, Stopping

_TOLERANCE = 1e-6
_MOST_STEPS = 200


def hinge_start(features: np.ndarray, labels: np.ndarray, C: float, deadline: float) -> Solution:
    """θ, the intercept and the multipliers of the hinge problem with the same C.

    It counts as one iteration, since a start's iterations are the hinge problems that it solves.
    """
    matrix = Factor(features)
    dual = solve_qp(hinge_dual(matrix, labels, C), Stopping(_TOLERANCE, _MOST_STEPS, deadline))
    theta = matrix.weights(dual.point)
    violation = 1 - labels * (features @ theta + dual.intercept)
    objective = zero_one_objective(theta @ theta, violation, C)
    return replace(
        dual, point=theta, objective=objective, iterations=1, multipliers=np.abs(dual.point)
    )
