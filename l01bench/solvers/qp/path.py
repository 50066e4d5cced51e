"""A run of box QPs that differ only by a factor on the box, as SVM duals do when C grows.

With many variables at their bounds, the last solution times that factor is nearly the next. With
few, the last solution itself is. With none it is exactly the next, and nothing needs solving.
"""

from dataclasses import replace

import numpy as np

from l01bench.problems.qp import BoxQP, sides
from l01bench.solvers.qp.solve import solve_qp
from l01bench.solvers.solution import Solution, Stopping

_FREE_PER_BOUND = 3.0
"""With more free variables than this for each one at a bound, the solution is not scaled."""
_MOST_GROWTH = 1e3
"""Scaling a gradient scales its rounding error too, so beyond this it is worked out afresh."""


def growth(ratio: float, free: np.ndarray | int, bound: np.ndarray | int) -> np.ndarray:
    """What to multiply a solution by when its box grows by `ratio`."""
    return np.where((free < _FREE_PER_BOUND * bound) & (ratio < np.inf), ratio, 1.0)


class Path:
    """The box must hold zero, and the equality's level must be zero."""

    def __init__(self) -> None:
        self._last: tuple[float, Solution, int, int] | None = None
        self._grown = 1.0

    def solve(
        self, qp: BoxQP, C: float, stopping: Stopping, solver: str = "auto",
        cache_size: float = 200,
    ) -> Solution:  # fmt: skip
        """The solution's `holds_to` is set."""
        start = gradient = None
        if self._last:
            before, last, free, bound = self._last
            if last.holds_to:
                return last
            # On landmarks the start is the last function, which scaling x would spoil.
            factor = 1.0 if qp.matrix.on_landmarks else float(growth(C / before, free, bound))
            start, self._grown = _scaled(last.point, factor, qp), self._grown * factor
            # Only a stored Q is solved so fast that the product for a fresh gradient would show.
            if qp.matrix.gram and last.multipliers is not None and self._grown <= _MOST_GROWTH:
                gradient = factor * (last.multipliers - qp.linear) + qp.linear
            else:
                self._grown = 1.0
        solution = solve_qp(qp, stopping, start, solver, cache_size, gradient)
        is_free = sides(solution.point, qp.lower, qp.upper) == 0
        bound = int(np.count_nonzero(solution.point[~is_free]))
        if solution.converged and not bound:
            solution = replace(solution, holds_to=np.inf)
        self._last = C, solution, int(np.count_nonzero(is_free)), bound
        return solution


def _scaled(x: np.ndarray, factor: float, qp: BoxQP) -> np.ndarray:
    """A variable that was at its bound lands on the new one exactly, whatever the rounding."""
    x = x * factor
    near = 1 - 1e-14
    return np.where(x >= near * qp.upper, qp.upper, np.where(x <= near * qp.lower, qp.lower, x))
