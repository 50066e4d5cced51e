"""LIBSVM as an estimator, for use as a baseline."""

from time import perf_counter, process_time
from typing import ClassVar

import numpy as np

from l01bench.estimators.kernel_model import KernelClassifier, resolve_kernel
from l01bench.estimators.parameters import NONE, SHARE, InfeasibleError, Rule, one_of
from l01bench.estimators.reuse import is_reusing, reused
from l01bench.numerics.rows import Matrix, as_rows
from l01bench.problems.qmatrix import Factor
from l01bench.problems.qp import hinge_dual
from l01bench.solvers.qp import libsvm
from l01bench.solvers.solution import Solution, Status


class LibSVC(KernelClassifier):
    """C-SVC by the real LIBSVM, or ν-SVC when `nu` is given.

    `tol` is LIBSVM's own, and `converged_` says whether LIBSVM met it. `residual_` is R_KKT, by
    the function that measures every other solver; for ν-SVC, on the C-SVC problem that it is
    equivalent to. For two classes, `training_seconds_` is the CPU and wall time inside LIBSVM,
    without converting the data or measuring the result.
    """

    _rules: ClassVar[dict[str, Rule]] = {"kernel": one_of(*libsvm.KERNEL_CODES), "nu": NONE | SHARE}

    def __init__(
        self, C: float = 1.0, *, nu: float | None = None, kernel: str = "rbf", degree: int = 3,
        gamma: float | str = "scale", coef0: float = 0.0, tol: float = 1e-3,
        cache_size: float = 200,
    ) -> None:  # fmt: skip
        self.C = C
        self.nu = nu
        self.kernel = kernel
        self.degree = degree
        self.gamma = gamma
        self.coef0 = coef0
        self.tol = tol
        self.cache_size = cache_size

    def _fit_pair(self, X: Matrix, labels: np.ndarray) -> Solution:
        largest_nu = 1 - abs(labels.mean())
        if self.nu is not None and self.nu > largest_nu:
            raise InfeasibleError(f"nu={self.nu} is infeasible: these rows allow {largest_nu:.3f}")
        kernel = resolve_kernel(self, X)
        problem = reused("libsvm", X, None, lambda: libsvm.convert(X, labels))
        nu = None if self.nu is None else float(self.nu)

        cpu, wall = process_time(), perf_counter()
        x, intercept, iterations, finished = libsvm.train(
            problem, kernel, float(self.C), nu, float(self.tol), float(self.cache_size)
        )
        self.training_seconds_ = process_time() - cpu, perf_counter() - wall
        if not (np.isfinite(x).all() and np.isfinite(intercept)):
            raise InfeasibleError(f"nu={self.nu} leaves no margin on these rows; raise it")
        self._set_expansion(X, x, intercept)

        objective = residual = np.nan
        if not is_reusing():  # a grid search reads only the predictions
            matrix = Factor(as_rows(X)) if kernel.name == "linear" else kernel.matrix(X)
            qp = hinge_dual(matrix, labels, self.C if nu is None else np.abs(x).max())
            gradient = qp.gradient(x)
            objective, residual = qp.objective(x, gradient), qp.residuals(x, gradient)[0]
            self.n_free_ = int(qp.free(x).sum())
        status = Status.CONVERGED if finished else Status.ITERATION_LIMIT
        return Solution(x, objective, residual, iterations, status, intercept)
