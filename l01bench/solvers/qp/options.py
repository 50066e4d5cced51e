"""An estimator's options for the QPs of one fit, as a value that it can hand down."""

from time import perf_counter
from typing import NamedTuple

import numpy as np

from l01bench.errors import InputError
from l01bench.numerics.threads import threads_at_work
from l01bench.problems.nu import NuQP
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.nu import solve_nu
from l01bench.solvers.qp.path import Path
from l01bench.solvers.qp.solve import solve_qp
from l01bench.solvers.solution import Solution, Stopping


class QPOptions(NamedTuple):
    solver: str
    tol: float
    max_iter: int
    seconds: float
    """For each QP."""
    cache_size: float
    """In MB, for all the threads together."""
    verbose: bool = False
    record: bool = False
    began: float | None = None
    """As in `Stopping`."""
    deadline: float = np.inf
    """For all the QPs together."""

    def solve(self, qp: BoxQP, start: np.ndarray | None = None) -> Solution:
        cache_size = self.cache_size / threads_at_work()
        return self.reported(solve_qp(qp, self.stopping(), start, self.solver, cache_size))

    def solve_along(self, path: Path, qp: BoxQP, C: float) -> Solution:
        """From the last solution on the path."""
        cache_size = self.cache_size / threads_at_work()
        return self.reported(path.solve(qp, C, self.stopping(), self.solver, cache_size))

    def solve_nu(self, problem: NuQP) -> tuple[BoxQP, Solution]:
        """With the C-SVC or ε-SVR dual that the solution is of."""
        qp, solution = solve_nu(problem, self.stopping(), self.cache_size / threads_at_work())
        return qp, self.reported(solution)

    def stopping(self) -> Stopping:
        """For a QP that begins now."""
        deadline = min(self.deadline, perf_counter() + self.seconds)
        return Stopping(self.tol, self.max_iter, deadline, self.record, self.began)

    def reported(self, solution: Solution) -> Solution:
        if not abs(solution.objective) < np.inf:
            raise InputError("the kernel's values overflow; scale the features, or lower gamma")
        if self.verbose:
            print(
                f"{solution.method}: {solution.status} after {solution.iterations} iterations, "
                f"objective {solution.objective:.8g}, R_KKT {solution.residual:.1e}\n",
                end="",  # one write, since threads print side by side
            )
        return solution
