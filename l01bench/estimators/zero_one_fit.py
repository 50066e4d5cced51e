"""The choice of start and solver for the 0/1 loss, whatever the space."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from l01bench.estimators.base import PairwiseClassifier
from l01bench.estimators.parameters import COUNT, FLAG, FRACTION, NONE, POSITIVE, one_of
from l01bench.problems.qmatrix import Factor
from l01bench.problems.zero_one import p_stationarity
from l01bench.solvers.solution import Solution, Status, Stopping
from l01bench.solvers.zero_one.admm import Penalty, Stationarity, admm
from l01bench.solvers.zero_one.continuation import admissible_step, continuation
from l01bench.solvers.zero_one.newton import NewtonParameters, convergence_order, newton
from l01bench.solvers.zero_one.relaxation import hinge_start

RULES = {
    "start": one_of("continuation", "hinge", "zero"),
    "sigma": NONE | POSITIVE,
    "adaptive": FLAG,
    "alpha": NONE | POSITIVE,
    "tau": FRACTION,
    "tol": NONE | POSITIVE,
    "max_iter": NONE | COUNT,
}
_DEFAULT_LIMITS = {"newton": (1e-8, 100), "admm": (1e-3, 1000), "sssnal": (1e-9, 200)}
_THRESHOLD = 2.0
"""The default √(2αC), or √(2C/σ): rows that violate their margin by more are given up."""
_HINGE_SMOOTHING = 3.0
"""Newton's γ₋₁ from the hinge start, times C. Smaller values take steps that lose many rows."""


class ZeroOneClassifier(PairwiseClassifier):
    """What the estimators with the 0/1 loss share."""

    C: float
    start: str
    tol: float | None
    max_iter: int | None
    alpha: float | None
    tau: float
    sigma: float | None
    adaptive: bool

    def _limits(self, solver: str) -> Stopping:
        tol, max_iter = _DEFAULT_LIMITS[solver]
        return self._stopping(self.tol or tol, self.max_iter or max_iter)

    def _penalty(self, step: float | None = None) -> Penalty:
        return Penalty(self.sigma or 1 / (step or self._default_step()), self.adaptive)

    def _default_step(self) -> float:
        """Newton's α, and ADMM's 1 / σ."""
        return _THRESHOLD**2 / (2 * self.C)

    def _fit_zero_one(
        self,
        solver: str,
        features: np.ndarray,
        labels: np.ndarray,
        stationarity: Stationarity | None = None,
    ) -> Solution:
        """Solve, and set `certificate_`. Newton counts as converged only when certified."""
        C, stopping = float(self.C), self._limits(solver)
        start, step, smoothing = None, self._default_step(), 1.0
        if self.start == "hinge":
            start = hinge_start(features, labels, C, stopping.deadline)
            smoothing = _HINGE_SMOOTHING / C
        elif self.start == "continuation":  # a local minimiser already, which the solver keeps
            start = continuation(features, labels, C, stopping.deadline)
            violation = 1 - labels * (features @ start.point + start.intercept)
            step, smoothing = admissible_step(start, violation, C), 0.0

        if solver == "newton":
            parameters = NewtonParameters(self.alpha or step, smoothing, self.tau)
            solution = newton(features, labels, C, stopping, parameters, start)
            self.convergence_order_ = convergence_order(solution)
            if start is not None and self.start == "continuation":
                solution = _no_worse_than(start, solution)
        else:
            penalty = self._penalty(step)
            solution = admm(Factor(features), labels, C, stopping, penalty, start, stationarity)
        if start is not None:
            total = start.iterations + solution.iterations
            solution = replace(solution, iterations=total, start_iterations=start.iterations)

        assert solution.multipliers is not None
        point = solution.point, solution.intercept, solution.multipliers
        self.certificate_ = p_stationarity(features, labels, *point, max(stopping.tol, 1e-6))
        if solver == "newton" and solution.converged and not self.certificate_.holds:
            return replace(solution, status=Status.STALLED, residual=self.certificate_.residual)
        return solution

    def _report(self, solutions: Sequence[Solution]) -> None:
        self.n_start_iter_ = max(solution.start_iterations for solution in solutions)
        self.n_solver_iter_ = max(each.iterations - each.start_iterations for each in solutions)
        super()._report(solutions)


def _no_worse_than(start: Solution, solution: Solution) -> Solution:
    if solution.converged or solution.objective <= start.objective:
        return solution
    return replace(
        solution,
        point=start.point,
        intercept=start.intercept,
        multipliers=start.multipliers,
        objective=start.objective,
    )
