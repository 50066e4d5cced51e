"""The linear SVM with the ρ-margin (ramp) loss."""

from typing import Any, ClassVar

import numpy as np
from sklearn.utils import check_random_state

from l01bench.estimators.base import PairwiseClassifier
from l01bench.estimators.parameters import (
    COUNT,
    NONE,
    POSITIVE,
    ParameterError,
    Rule,
    one_of,
)
from l01bench.numerics.rows import writable
from l01bench.problems.ramp import RampProblem, d_stationarity
from l01bench.solvers.ramp.baselines import hybrid, ramp_dca, subgradient
from l01bench.solvers.ramp.spadmm import default_penalty, spadmm
from l01bench.solvers.solution import Solution


class RampSVC(PairwiseClassifier):
    """Minimise (c / 2) ‖θ‖² + Σ min(1, max(0, 1 − y_i (θ·x_i + b) / ρ)).

    SpADMM is proven to reach a local minimiser when the rows y_i (x_i, 1) are independent, which
    needs at least as many features as rows, less one. Otherwise it is a heuristic.

    Parameters
    ----------
    c, rho : the regulariser's weight and the margin.
    solver : "spadmm", "dca", "hybrid" (DCA, then SpADMM) or "subgradient".
    start : "zero", "gaussian" (drawn with `random_state`), or θ followed by b.
    beta : SpADMM's penalty. None takes the paper's bound, or 10 / ρ² when that does not exist.
    gamma : the weight of SpADMM's proximal term.
    max_iter : None takes a million steps where SpADMM is proven to converge, and else 10,000.

    Attributes
    ----------
    coef_, intercept_ : θ and b.
    certificate_ : whether the point is d-stationary, or why the test does not apply.
    solver_ : `solver`, or "dca" if "hybrid" reached its limit before SpADMM began.
    beta_ : the penalty that SpADMM used.
    slowdown_ : SpADMM's steps for the last two digits of its residual, over those for the two
        before. It is 1 at a linear rate, and NaN unless the fit converged.
    """

    _takes_sparse = False
    _names_its_solver = True
    _rules: ClassVar[dict[str, Rule]] = {
        "c": POSITIVE,
        "rho": POSITIVE,
        "solver": one_of("spadmm", "dca", "hybrid", "subgradient"),
        "start": one_of("zero", "gaussian") | Rule(lambda value: np.ndim(value) == 1, "a vector"),
        "beta": NONE | POSITIVE,
        "gamma": POSITIVE,
        "max_iter": NONE | COUNT,
    }

    def __init__(
        self, c: float = 1.0, rho: float = 1.0, *, solver: str = "spadmm", start: Any = "zero",
        beta: float | None = None, gamma: float = 0.01, tol: float = 1e-8,
        max_iter: int | None = None, random_state: Any = None, time_limit: float | None = None,
        record_history: bool = False,
    ) -> None:  # fmt: skip
        self.c = c
        self.rho = rho
        self.solver = solver
        self.start = start
        self.beta = beta
        self.gamma = gamma
        self.tol = tol
        self.max_iter = max_iter
        self.random_state = random_state
        self.time_limit = time_limit
        self.record_history = record_history

    def _fit_pair(self, X: np.ndarray, labels: np.ndarray) -> Solution:
        problem = RampProblem(writable(X), labels, float(self.c), float(self.rho))
        splits, start = self.solver in ("spadmm", "hybrid"), self._start(X.shape[1] + 1)
        if splits:
            self._need_memory("matrix of features", X.shape, 4.5, 6 * min(X.shape) ** 2)
        proven = splits and problem.least_squared_singular_value > 0
        stopping = self._stopping(self.tol, self.max_iter or (10**6 if proven else 10_000))
        if splits:
            self.beta_ = float(self.beta or default_penalty(problem))
            solve = spadmm if self.solver == "spadmm" else hybrid
            solution = solve(problem, stopping, start, self.beta_, float(self.gamma))
            self.slowdown_ = solution.slowdown
        else:
            solution = (ramp_dca if self.solver == "dca" else subgradient)(problem, stopping, start)
        self.coef_, self.intercept_ = solution.point[None, :-1], solution.point[-1:]
        self.certificate_ = d_stationarity(problem, solution.point, max(1e-6, 100 * self.tol))
        return solution

    def _start(self, size: int) -> np.ndarray:
        if isinstance(self.start, str):
            draw = check_random_state(self.random_state).standard_normal
            return np.zeros(size) if self.start == "zero" else draw(size)
        start = np.array(self.start, float)
        if len(start) != size or not np.isfinite(start).all():
            raise ParameterError("start", f"start must hold {size} finite numbers: θ, then b")
        return start

    def _decide(self, X: np.ndarray) -> np.ndarray:
        return X @ self.coef_[0] + self.intercept_[0]
