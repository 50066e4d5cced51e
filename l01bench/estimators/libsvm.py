"""LIBSVM as an estimator, for use as a baseline."""

from dataclasses import replace
from time import perf_counter, process_time
from typing import ClassVar

import numpy as np

from l01bench.estimators.kernel_model import KernelClassifier, resolve_kernel
from l01bench.estimators.parameters import NONE, POSITIVE, SHARE, InfeasibleError, Rule, one_of
from l01bench.estimators.sharing import Shared
from l01bench.numerics.rows import Matrix, as_rows, density
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.qp import hinge_dual
from l01bench.problems.units import AS_GIVEN, AS_PUBLISHED, ORDINARY
from l01bench.solvers.qp.published import libsvm
from l01bench.solvers.solution import Solution, Status
from l01bench.system.machine import available_bytes

_TOLERANCES = [digit / 10**power for power in range(1, 10) for digit in (10, 5, 2)]
_LONG_ROW, _FEW_ROWS = 400, 100
_ALLOWANCE = 1.1
"""Rounding may change the steps a little, so a tolerance that nearly passes gets a real run."""
_NO_MARGIN = 10.0
"""A margin of ν-SVC within so many tolerances of zero may be zero."""


class LibSVC(KernelClassifier):
    """C-SVC by the real LIBSVM, or ν-SVC when `nu` is given.

    `tol` is LIBSVM's own, and `converged_` says whether LIBSVM met it. `residual_` is R_KKT, by
    the function that measures every other solver; for ν-SVC, on the C-SVC problem that it is
    equivalent to. For two classes, `training_seconds_` is the CPU and wall time inside LIBSVM,
    without converting the data or measuring the result.

    Where the classes overlap too much for `nu`, the optimum is w = 0 with no margin. LIBSVM then
    divides what its tolerance left of w by what it left of the margin, and answers at random. This
    answers the larger class, with a `ConstantClassifierWarning`.

    With `kkt_tol`, LIBSVM runs at `tol` = 1, 0.5, 0.2, 0.1, ... until R_KKT is below it. `tol_` is
    the tolerance that met it, and `search_seconds_` the time spent on those before it.
    """

    _has_long_steps = False  # its call to the library has a thread of its own already
    _rules: ClassVar[dict[str, Rule]] = {
        "kernel": one_of(*libsvm.KERNEL_CODES),
        "nu": NONE | SHARE,
        "kkt_tol": NONE | POSITIVE,
    }

    def __init__(
        self, C: float = 1.0, *, nu: float | None = None, kernel: str = "rbf", degree: int = 3,
        gamma: float | str = "scale", coef0: float = 0.0, tol: float = 1e-3,
        cache_size: float = 200, kkt_tol: float | None = None,
    ) -> None:  # fmt: skip
        self.C = C
        self.nu = nu
        self.kernel = kernel
        self.degree = degree
        self.gamma = gamma
        self.coef0 = coef0
        self.tol = tol
        self.cache_size = cache_size
        self.kkt_tol = kkt_tol

    def _fit_shared(self, shared: Shared, labels: np.ndarray) -> Solution:
        X = shared.X
        largest_nu = 1 - abs(labels.mean())
        if self.nu is not None and self.nu > largest_nu:
            raise InfeasibleError(f"nu={self.nu} is infeasible: these rows allow {largest_nu:.3f}")
        problem = shared.of(_converted, labels.tobytes())
        if self.kkt_tol is None:
            # A search reads only the predictions.
            return self._train(problem, X, labels, float(self.tol), measures=not shared.keeps)
        cpu, wall = process_time(), perf_counter()
        for tol in self._tolerances_to_try(X, labels):
            self.search_seconds_ = process_time() - cpu, perf_counter() - wall
            solution = self._train(problem, X, labels, tol)
            if solution.converged:
                return solution
        return replace(solution, status=Status.STALLED)

    def _tolerances_to_try(self, X: Matrix, labels: np.ndarray) -> list[float]:
        """On long rows each of LIBSVM's runs takes minutes, nearly all for kernel values.

        It takes the same steps on a stored Gram matrix, so failing tolerances are found there.
        """
        count, kernel = len(labels), resolve_kernel(self, X)
        is_long = density(X) * X.shape[1] >= _LONG_ROW and count >= _FEW_ROWS
        if not is_long or self.nu is not None or 16 * count**2 > available_bytes():
            return _TOLERANCES
        gram = kernel.gram(X)
        qp = hinge_dual(Gram(gram), labels, self.C)
        for k, tol in enumerate(_TOLERANCES):
            x = libsvm.train_on_gram(gram, labels, float(self.C), tol)
            if qp.residuals(x, qp.gradient(x))[0] < _ALLOWANCE * (self.kkt_tol or 0):
                return _TOLERANCES[k:]
        return _TOLERANCES[-1:]

    def _train(
        self, problem: object, X: Matrix, labels: np.ndarray, tol: float, measures: bool = True
    ) -> Solution:
        kernel, self.tol_ = resolve_kernel(self, X), tol
        nu = None if self.nu is None else float(self.nu)
        cpu, wall = process_time(), perf_counter()
        x, intercept, iterations, finished = libsvm.train(
            problem, kernel, float(self.C), nu, tol, float(self.cache_size)
        )
        self.training_seconds_ = process_time() - cpu, perf_counter() - wall
        if not (np.isfinite(x).all() and np.isfinite(intercept)):
            raise InfeasibleError(f"nu={self.nu} leaves no margin on these rows; raise it")
        self._set_expansion(X, x, intercept)

        objective = residual = np.nan
        status = Status.CONVERGED if finished else Status.ITERATION_LIMIT
        if nu is not None and self._has_no_margin(X, labels, x):
            larger = 1.0 if labels.sum() > 0 else -1.0
            self._set_expansion(X, np.zeros(len(x)), larger)
            self.support_, self.support_vectors_ = np.flatnonzero(x), X[np.flatnonzero(x)]
            self.dual_coef_ = np.zeros((1, len(self.support_)))
            self._warn_if_constant(np.array([larger]))
            return Solution(x, objective, residual, iterations, status, larger)
        if measures:
            matrix = Factor(as_rows(X)) if kernel.name == "linear" else kernel.matrix(X)
            qp = hinge_dual(matrix, labels, self.C if nu is None else np.abs(x).max())
            qp = qp.in_natural_units(AS_PUBLISHED if nu is None else ORDINARY)
            gradient = qp.gradient(x)
            objective, (residual, strict) = qp.objective(x, gradient), qp.residuals(x, gradient)
            self.n_free_ = qp.count_free(x)
            # R_KKT depends on the features' units, and so does LIBSVM's own rule for ν-SVC.
            limit = self.kkt_tol or (np.inf if nu is None or qp.units == AS_GIVEN else 10 * tol)
            if finished and strict >= limit:
                status = Status.STALLED
        return Solution(x, objective, residual, iterations, status, intercept)

    def _has_no_margin(self, X: Matrix, labels: np.ndarray, x: np.ndarray) -> bool:
        """LIBSVM scales x to C-SVC with C = 1 / margin, whose solution is no worse than w = 0."""
        C = np.abs(x).max()
        if _NO_MARGIN * self.tol_ * C < 1:
            return False
        values = self._decide(X)
        objective = x @ (values - self.intercept_[0]) / 2
        objective += C * np.maximum(1 - labels * values, 0).sum()
        return bool(objective >= C * (len(labels) - abs(labels.sum())))


def _converted(X: Matrix, labels: bytes) -> object:
    return libsvm.convert(X, np.frombuffer(labels))
