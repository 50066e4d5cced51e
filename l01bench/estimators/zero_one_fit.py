"""The choice of start and solver for the 0/1 loss, whatever the space."""

from collections.abc import Sequence
from dataclasses import replace
from time import perf_counter
from typing import Any

import numpy as np
from sklearn.utils import check_random_state

from l01bench.estimators.base import PairwiseClassifier
from l01bench.estimators.parameters import COUNT, FLAG, FRACTION, NONE, POSITIVE, WHOLE, one_of
from l01bench.numerics.rows import writable
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.units import curvature
from l01bench.problems.zero_one import p_stationarity
from l01bench.solvers.solution import Solution, Status, Stopping
from l01bench.solvers.zero_one.admm import Penalty, Stationarity, admm
from l01bench.solvers.zero_one.branch_and_bound import branch_and_bound
from l01bench.solvers.zero_one.continuation import admissible_step, continuation
from l01bench.solvers.zero_one.hard_margin import DistinctRows
from l01bench.solvers.zero_one.local_search import search
from l01bench.solvers.zero_one.newton import NewtonParameters, convergence_order, newton
from l01bench.solvers.zero_one.relaxation import hinge_start

RULES = {
    "start": one_of("continuation", "hinge", "zero"),
    "sigma": NONE | POSITIVE,
    "adaptive": FLAG,
    "keep_working_set": FLAG,
    "keep_best": FLAG,
    "alpha": NONE | POSITIVE,
    "tau": FRACTION,
    "tol": NONE | POSITIVE,
    "max_iter": NONE | COUNT,
    "restarts": WHOLE,
}
_DEFAULT_LIMITS = {"newton": (1e-8, 100), "admm": (1e-3, 1000), "hinge": (1e-9, 200)}
_THRESHOLD = 2.0
"""The default √(2αC), or √(2C/σ): rows that violate their margin by more are given up."""
HINGE_SMOOTHING = 3.0
"""Newton's γ₋₁ from the hinge start, times C. Smaller values take steps that lose many rows."""
_LEAST_SCATTER, _MOST_VARIANCE = 1e-2, 1e4
"""Of features in ordinary units. A surface's variance falls as the rows grow in number."""
_EXACT_SECONDS = 60.0
_RESTARTS_BEFORE_EXACT = 5
_SHARE_FOR_SEARCH = 0.5
"""Of the time left, before the exact solver."""
COPIES = 3.5
"""Of the features, that the solvers make and hold at once."""


def in_systems(count: int, width: int) -> int:
    """The floats in the solvers' linear systems, which are on the rows if those are far fewer."""
    return 3 * min(width, 2 * count) ** 2


class ZeroOneClassifier(PairwiseClassifier):
    """What the estimators with the 0/1 loss share."""

    C: float
    solver: str
    start: str
    tol: float | None
    max_iter: int | None
    alpha: float | None
    tau: float
    sigma: float | None
    adaptive: bool
    keep_working_set: bool
    keep_best: bool
    restarts: int
    random_state: Any
    time_limit: float | None

    def _limits(self, solver: str) -> Stopping:
        tol, max_iter = _DEFAULT_LIMITS[solver]
        return self._stopping(self.tol or tol, self.max_iter or max_iter)

    def _penalty(self, step: float | None = None) -> Penalty:
        sigma = self.sigma or 1 / (step or self._default_step())
        return Penalty(sigma, self.adaptive, self.keep_working_set)

    def _admm(
        self, matrix: Factor | Gram, labels: np.ndarray, stopping: Stopping, penalty: Penalty,
        start: Solution | None = None, stationarity: Stationarity | None = None,
    ) -> Solution:  # fmt: skip
        """It holds for no other C if σ follows C, or if a search goes on from it."""
        C, by_cg = float(self.C), self.solver == "admm-cg"
        solution = admm(matrix, labels, C, stopping, penalty, start, stationarity, by_cg)
        return solution if self.sigma and not self.restarts else replace(solution, holds_to=0.0)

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
        """Solve, and set `certificate_`.

        The solvers' tolerances and starts presume scaled features. Far from that, they are given
        the same problem in other units.
        """
        variance = curvature(Factor(features), len(labels)) or 1.0
        if _LEAST_SCATTER / len(labels) <= variance <= _MOST_VARIANCE:
            return self._fit_certified(solver, features, labels, stationarity)
        twin = self._twin(C=self.C * variance)
        twin.sigma = self.sigma and self.sigma * variance
        twin.alpha = self.alpha and self.alpha / variance
        found = twin._fit_certified(solver, features / np.sqrt(variance), labels, None)
        self.__dict__.update(vars(twin), C=self.C, sigma=self.sigma, alpha=self.alpha)
        return _in_given_units(found, variance)

    def _fit_certified(
        self, solver: str, features: np.ndarray, labels: np.ndarray,
        stationarity: Stationarity | None,
    ) -> Solution:  # fmt: skip
        """All but ADMM count as converged only when certified."""
        local = "admm" if solver == "admm" else "newton"
        stopping = self._limits(local)
        if solver == "exact" and self.time_limit is None:
            stopping = replace(stopping, deadline=perf_counter() + _EXACT_SECONDS)
        solution = self._fit_locally(local, features, labels, stopping, stationarity)
        if self.restarts or solver == "exact":
            rows = DistinctRows.of(writable(features), labels, float(self.C))
            solution = self._improve(rows, solution, solver == "exact", stopping.deadline)

        assert solution.multipliers is not None
        point = solution.point, solution.intercept, solution.multipliers
        self.certificate_ = p_stationarity(features, labels, *point, max(stopping.tol, 1e-6))
        needs_proof = solver != "admm" or self.restarts
        if needs_proof and solution.converged and not self.certificate_.holds:
            return replace(solution, status=Status.STALLED, residual=self.certificate_.residual)
        return solution

    def _improve(
        self, rows: DistinctRows, local: Solution, exact: bool, deadline: float
    ) -> Solution:
        """The search, and then the exact solver. The steps reported stay the local solver's."""
        seed = 0 if self.random_state is None else self.random_state
        seed = int(check_random_state(seed).randint(2**31))
        if exact:
            sooner = deadline - (1 - _SHARE_FOR_SEARCH) * (deadline - perf_counter())
            found = search(rows, local, int(self.restarts) or _RESTARTS_BEFORE_EXACT, seed, sooner)
            found = branch_and_bound(rows, found, deadline)
            self.n_nodes_ = found.iterations
        else:
            found = search(rows, local, int(self.restarts), seed, deadline)
        found = replace(found, iterations=local.iterations, start_iterations=local.start_iterations)
        return replace(found, history=local.history)

    def _fit_locally(
        self, solver: str, features: np.ndarray, labels: np.ndarray, stopping: Stopping,
        stationarity: Stationarity | None,
    ) -> Solution:  # fmt: skip
        C = float(self.C)
        start, step, smoothing = None, self._default_step(), 1.0
        if self.start == "hinge":
            start = hinge_start(features, labels, C, stopping.deadline)
            smoothing = HINGE_SMOOTHING / C
        elif self.start == "continuation":  # a local minimiser already, which the solver keeps
            start = continuation(features, labels, C, stopping.deadline)
            violation = 1 - labels * (features @ start.point + start.intercept)
            step, smoothing = admissible_step(start, violation, C), 0.0

        if solver == "newton":
            parameters = NewtonParameters(self.alpha or step, smoothing, self.tau)
            solution = newton(features, labels, C, stopping, parameters, start, self.keep_best)
            self.convergence_order_ = convergence_order(solution)
            if start is not None and self.start == "continuation":
                solution = _no_worse_than(start, solution)
        else:
            penalty = self._penalty(step)
            solution = self._admm(Factor(features), labels, stopping, penalty, start, stationarity)
        if start is not None:
            total = start.iterations + solution.iterations
            solution = replace(solution, iterations=total, start_iterations=start.iterations)
            if start.status is Status.TIME_LIMIT:  # it may be a constant, which is stationary too
                solution = _no_worse_than(start, replace(solution, status=Status.TIME_LIMIT))
        return solution

    def _report(self, solutions: Sequence[Solution]) -> None:
        self.n_start_iter_ = max(solution.start_iterations for solution in solutions)
        self.n_solver_iter_ = max(each.iterations - each.start_iterations for each in solutions)
        super()._report(solutions)
        bounds = [each.lower_bound for each in solutions if each.lower_bound is not None]
        if bounds:
            self.lower_bound_ = float(sum(bounds))
            self.gap_ = 1 - self.lower_bound_ / self.objective_ if self.objective_ else 0.0
            pairs = getattr(self, "estimators_", [self])
            self.n_nodes_ = sum(pair.n_nodes_ for pair in pairs)


def _in_given_units(found: Solution, variance: float) -> Solution:
    assert found.multipliers is not None
    history = dict(found.history)
    if "objective" in history:
        history["objective"] = [value / variance for value in history["objective"]]
    return replace(
        found, point=found.point / np.sqrt(variance), multipliers=found.multipliers / variance,
        objective=found.objective / variance, history=history, holds_to=found.holds_to / variance,
        lower_bound=found.lower_bound and found.lower_bound / variance,
    )  # fmt: skip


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
