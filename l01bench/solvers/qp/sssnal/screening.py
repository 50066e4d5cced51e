"""Solving SSsNAL's subproblems on only the variables that are near to moving.

Late in a run most variables sit at a bound with a large gradient. Holding them there makes a
Newton step cost a fraction of a pass over the data. One full product then brings their gradients
up to date, and any that should have moved joins the next subproblem.
"""

import numpy as np

from l01bench.numerics import rows
from l01bench.numerics.compiling import compiled
from l01bench.numerics.lapack import dot
from l01bench.problems.projection import clip, shift_onto_plane
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.sssnal.newton_systems import Scatter, empty_scatter
from l01bench.solvers.qp.sssnal.semismooth import (
    Constraints,
    Iterate,
    Subproblem,
    minimise_subproblem,
)

_FEWEST_TO_SCREEN = 1500
_SAMPLE = 2000


class ScreenedSubproblems:
    def __init__(self, qp: BoxQP, matrix: Factor | Gram, deadline: float) -> None:
        self.qp, self.matrix, self.scatter = qp, matrix, empty_scatter(matrix)
        self.deadline = deadline
        self.reserve = 300 + len(qp.linear) // 40
        """How many variables are kept beyond those that seem needed."""

    def minimise(
        self, subproblem: Subproblem, shifted: np.ndarray, dual: np.ndarray, gap: np.ndarray
    ) -> tuple[np.ndarray, float, int]:
        """As `minimise_subproblem`."""
        qp, matrix, iterate = self.qp, self.matrix, Iterate(shifted, dual, gap, self.scatter)
        constraints, centre = (
            Constraints(qp.normal, qp.level, qp.lower, qp.upper),
            subproblem.centre,
        )
        if matrix.factor and len(centre) >= _FEWEST_TO_SCREEN:
            shift_onto_plane(shifted, *constraints)
            near = _nearest(shifted, centre, qp.lower, qp.upper, self.scatter.mask, self.reserve)
            if qp.normal[near].any():
                return self._minimise_on(near, matrix.factor, subproblem, iterate)
        return minimise_subproblem(matrix, constraints, subproblem, iterate, self.deadline)

    def _minimise_on(
        self, near: np.ndarray, matrix: Factor, subproblem: Subproblem, iterate: Iterate
    ) -> tuple[np.ndarray, float, int]:
        (centre, sigma, _), (shifted, dual, gap, _) = subproblem, iterate
        qp, x, dual_before = self.qp, centre.copy(), dual.copy()
        normal, part, mask = qp.normal[near], shifted[near], self.scatter.mask[near]
        x[near] = 0.0
        x[near], moved, steps = minimise_subproblem(
            matrix.restricted(near),
            Constraints(normal, qp.level - dot(qp.normal, x), qp.lower[near], qp.upper[near]),
            subproblem._replace(centre=centre[near]),
            Iterate(part, dual, gap, Scatter(mask, self.scatter.matrix)),
            self.deadline,
        )
        self.scatter.mask[near] = mask

        shifted -= rows.times(matrix.features, sigma * (dual - dual_before))
        shifted += dot(normal, part - shifted[near]) / dot(normal, normal) * qp.normal
        shifted[near] = part
        if _count_moving(shifted, x, qp.lower, qp.upper) > 0:
            self.reserve *= 2
        return x, moved, steps


@compiled
def _count_moving(shifted: np.ndarray, x: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> int:
    count = 0
    for i in range(len(x)):
        count += clip(shifted[i], lower[i], upper[i]) != x[i]
    return count


@compiled
def _nearest(
    shifted: np.ndarray, centre: np.ndarray, lower: np.ndarray, upper: np.ndarray,
    required: np.ndarray, reserve: int,
) -> np.ndarray:  # fmt: skip
    """The variables that move or are free, and those nearest to it; none if that is most."""
    size, needed = len(centre), 0
    distance = np.empty(size)
    for i in range(size):
        held = clip(shifted[i], lower[i], upper[i])
        outside = abs(shifted[i] - held) if lower[i] < upper[i] else np.inf
        distance[i] = 0.0 if (held != centre[i]) | required[i] else outside
        needed += distance[i] == 0
    share = (2 * needed + reserve) / size
    if share > 0.5:
        return np.empty(0, np.int64)
    # Bisection on a sample finds the radius well enough, at a fraction of the cost of a sort.
    sample = distance[:: max(1, size // _SAMPLE)].copy()
    low, high = -100.0, 100.0
    for _ in range(14):
        middle, within = (low + high) / 2, 0
        radius = np.exp(middle)
        for value in sample:
            within += value <= radius
        low, high = (middle, high) if within < share * len(sample) else (low, middle)
    return np.flatnonzero(distance <= np.exp(high))
