"""The kernel SVMs with other losses that Wu, Yang and Ye compare with."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from l01bench.estimators.kernel_machine import MAX_ITER
from l01bench.estimators.kernel_model import KernelClassifier, gram_operator, resolve_kernel
from l01bench.estimators.parameters import POSITIVE, Rule, number
from l01bench.estimators.sharing import Shared
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.qp import hinge_dual
from l01bench.solvers.least_squares import least_squares, robust_squared_hinge, rough_squared_hinge
from l01bench.solvers.qp.path import Path
from l01bench.solvers.ramp.dca import dca
from l01bench.solvers.solution import Solution
from l01bench.solvers.watching import stage


class _WithKernel(KernelClassifier):
    """The parameters that these models have in common."""

    def __init__(
        self, C: float, kernel: str, degree: int, gamma: float | str, coef0: float, tol: float
    ) -> None:
        self.C, self.tol = C, tol
        self.kernel, self.degree, self.gamma, self.coef0 = kernel, degree, gamma, coef0

    def _starts(self, shared: Shared) -> dict[float, Solution]:
        """By C, for a method whose start is the same whatever the shape of its loss."""
        limits = self.tol, getattr(self, "max_iter", None), getattr(self, "time_limit", None)
        return shared.of(_no_starts, type(self), resolve_kernel(self, shared.X), limits)


def _no_starts(*_: object) -> dict[float, Solution]:
    return {}


class PinballSVC(_WithKernel):
    """Minimise ½ ‖f‖² + C Σ max(u_i, −τ u_i), with u = 1 − y f, through its dual."""

    _rules: ClassVar[dict[str, Rule]] = KernelClassifier._rules | {
        "tau": number(lambda value: 0 <= value <= 1, "a number from 0 to 1")
    }

    def __init__(
        self, C: float = 1.0, *, tau: float = 0.5, kernel: str = "rbf", degree: int = 3,
        gamma: float | str = "scale", coef0: float = 0.0, tol: float = 1e-6,
        max_iter: int = MAX_ITER, time_limit: float | None = None,
    ) -> None:  # fmt: skip
        super().__init__(C, kernel, degree, gamma, coef0, tol)
        self.tau, self.max_iter, self.time_limit = tau, max_iter, time_limit

    def _fit_shared(self, shared: Shared, labels: np.ndarray) -> Solution:
        X = shared.X
        kernel = resolve_kernel(self, X)
        qp = hinge_dual(gram_operator(kernel, shared), labels, self.C, -self.tau * self.C)
        solution = shared.carried(Path).solve(qp, self.C, self._stopping(self.tol, self.max_iter))
        self._set_expansion(X, solution.point, solution.intercept)
        return replace(solution, objective=-solution.objective)


class LeastSquaresSVC(_WithKernel):
    """Minimise ½ ‖f‖² + (C / 2) Σ (1 − y_i f(x_i))², which is one linear system."""

    _takes_sparse = False

    def __init__(
        self, C: float = 1.0, *, kernel: str = "rbf", degree: int = 3, gamma: float | str = "scale",
        coef0: float = 0.0, tol: float = 1e-4,
    ) -> None:  # fmt: skip
        super().__init__(C, kernel, degree, gamma, coef0, tol)

    def _fit_shared(self, shared: Shared, labels: np.ndarray) -> Solution:
        X = shared.X
        in_features = self.kernel == "linear" and X.shape[1] <= len(X)
        matrix = Factor(X) if in_features else Gram(self._gram(shared, copies=3))
        solution = least_squares(matrix, labels, float(self.C), self.tol)
        assert solution.multipliers is not None
        self._set_expansion(X, solution.multipliers, solution.intercept)
        if in_features:
            self.coef_ = solution.point[None]
        return solution


class KernelRampSVC(_WithKernel):
    """Minimise ½ ‖f‖² + C Σ min(μ, max(0, 1 − y_i f(x_i))) by DCA, from the hinge solution.

    `landmarks`, `random_state`, `time_limit` and `verbose` are as for `SVC`.
    """

    _rules: ClassVar[dict[str, Rule]] = KernelClassifier._rules | {"mu": POSITIVE}

    def __init__(
        self, C: float = 1.0, *, mu: float = 1.0, kernel: str = "rbf", degree: int = 3,
        gamma: float | str = "scale", coef0: float = 0.0, tol: float = 1e-6, max_iter: int = 200,
        time_limit: float | None = None, landmarks: Any = None, random_state: Any = None,
        verbose: bool = False,
    ) -> None:  # fmt: skip
        super().__init__(C, kernel, degree, gamma, coef0, tol)
        self.mu, self.max_iter, self.time_limit = mu, max_iter, time_limit
        self.landmarks, self.random_state, self.verbose = landmarks, random_state, verbose

    def _fit_shared(self, shared: Shared, labels: np.ndarray) -> Solution:
        stopping, (landmarks, matrix) = self._stopping(self.tol, self.max_iter), self._space(shared)
        starts = {} if landmarks else self._starts(shared)
        if self.C not in starts:
            qp, limits = hinge_dual(matrix, labels, self.C), replace(stopping, max_iter=MAX_ITER)
            with stage(0, 0.3):
                starts[self.C] = shared.carried(Path).solve(qp, self.C, limits)
        with stage(0.3, 1):
            solution = dca(matrix, labels, self.C, self.mu, stopping, first=starts[self.C])
        self._set_from_dual(shared.X, solution, landmarks)
        return solution


class RobustSquaredHingeSVC(_WithKernel):
    """Minimise ½ ‖f‖² + C Σ κ² (1 − exp(−h_i² / κ²)), where h is the hinge loss."""

    _rules: ClassVar[dict[str, Rule]] = KernelClassifier._rules | {"kappa": POSITIVE}

    def __init__(
        self, C: float = 1.0, *, kappa: float = 0.9, kernel: str = "rbf", degree: int = 3,
        gamma: float | str = "scale", coef0: float = 0.0, tol: float = 1e-3, max_iter: int = 200,
        time_limit: float | None = None,
    ) -> None:  # fmt: skip
        super().__init__(C, kernel, degree, gamma, coef0, tol)
        self.kappa, self.max_iter, self.time_limit = kappa, max_iter, time_limit

    def _fit_shared(self, shared: Shared, labels: np.ndarray) -> Solution:
        X = shared.X
        matrix, stopping = (
            Gram(self._gram(shared, copies=3)),
            self._stopping(self.tol, self.max_iter),
        )
        starts = self._starts(shared)
        if self.C not in starts:
            starts[self.C] = rough_squared_hinge(matrix, labels, self.C, stopping)
        start = starts[self.C]
        solution = robust_squared_hinge(matrix, labels, self.C, self.kappa, stopping, start)
        self._set_expansion(X, solution.point, solution.intercept)
        return solution
