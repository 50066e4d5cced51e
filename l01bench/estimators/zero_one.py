"""The linear and kernel SVM with the 0/1 loss."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
from scipy.linalg import solve_triangular

from l01bench.estimators.kernel_model import KernelClassifier
from l01bench.estimators.parameters import ParameterError, Rule, one_of
from l01bench.estimators.sharing import Shared
from l01bench.estimators.zero_one_fit import COPIES, RULES, ZeroOneClassifier, in_systems
from l01bench.numerics.lapack import factor_with_pivots
from l01bench.numerics.rows import Matrix, suits_sparse, writable
from l01bench.numerics.threads import threads_at_work
from l01bench.problems.certificate import Certificate
from l01bench.problems.qmatrix import Gram
from l01bench.problems.zero_one import p_stationarity_of_values
from l01bench.solvers.solution import Solution, Status
from l01bench.solvers.zero_one.continuation import dual_continuation


class ZeroOneSVC(ZeroOneClassifier, KernelClassifier):
    """Minimise ½ ‖f‖² + C · #{i : y_i f(x_i) < 1}, for a linear or a kernel function f.

    `solver` is "newton", "admm" or "exact". The other parameters are those of
    `QuadraticSurfaceSVC`, and the kernel's, `cache_size`, `landmarks` and `verbose` are `SVC`'s.
    "exact" and `restarts` need the linear kernel and no landmarks.

    By default it solves a run of hinge problems, in the memory that `SVC` needs. With a kernel or
    sparse rows the last leaves Newton no step to take, and `solver_` is "continuation". Any other
    `solver`, `start` or `alpha` holds the Gram matrix, or all the features.

    After `fit` it has `solver_`, `support_`, `support_vectors_`, `dual_coef_`, `intercept_`, and
    `coef_` for the linear kernel. `certificate_` is set except for an exact kernel with ADMM from
    zero, which works on the Gram matrix alone.
    """

    _names_its_solver = True
    _rules: ClassVar[dict[str, Rule]] = (
        KernelClassifier._rules | RULES | {"solver": one_of("newton", "admm", "exact")}
    )

    def __init__(
        self, C: float = 1.0, *, kernel: str = "rbf", degree: int = 3, gamma: float | str = "scale",
        coef0: float = 0.0, solver: str = "newton", start: str = "continuation",
        tol: float | None = None, max_iter: int | None = None, alpha: float | None = None,
        tau: float = 0.5, sigma: float | None = None, adaptive: bool = False,
        time_limit: float | None = None, record_history: bool = False,
        restarts: int = 0, random_state: Any = None, keep_best: bool = False,
        keep_working_set: bool = False, cache_size: float = 200, landmarks: Any = None,
        verbose: bool = False,
    ) -> None:  # fmt: skip
        self.C = C
        self.kernel = kernel
        self.degree = degree
        self.gamma = gamma
        self.coef0 = coef0
        self.solver = solver
        self.start = start
        self.tol = tol
        self.max_iter = max_iter
        self.alpha = alpha
        self.tau = tau
        self.sigma = sigma
        self.adaptive = adaptive
        self.time_limit = time_limit
        self.record_history = record_history
        self.restarts = restarts
        self.random_state = random_state
        self.keep_best = keep_best
        self.keep_working_set = keep_working_set
        self.cache_size = cache_size
        self.landmarks = landmarks
        self.verbose = verbose

    @property
    def support_vectors_(self) -> np.ndarray:
        """Dense, as released programs expect. Sparse ones are kept and used as they are."""
        if "support_vectors_" not in vars(self):
            raise AttributeError("support_vectors_ exists only after a fit to two classes")
        return self._dense(vars(self)["support_vectors_"])

    @support_vectors_.setter
    def support_vectors_(self, rows: Matrix) -> None:
        self.__dict__["support_vectors_"] = rows

    def check_params(self) -> None:
        super().check_params()
        if self.solver == "exact" or self.restarts:
            name = "solver" if self.solver == "exact" else "restarts"
            asked = f"{name}={getattr(self, name)!r}"
            if self.kernel != "linear":
                raise ParameterError(name, f"{asked} needs kernel='linear', not {self.kernel!r}")
            if self.landmarks is not None:
                raise ParameterError(name, f"{asked} takes no landmarks")

    def _fit_shared(self, shared: Shared, labels: np.ndarray) -> Solution:
        X, is_linear = shared.X, self.kernel == "linear" and self.landmarks is None
        by_default = (self.solver, self.start, self.alpha) == ("newton", "continuation", None)
        if by_default and not self.restarts and (not is_linear or suits_sparse(X)):
            return self._fit_by_continuation(shared, labels)
        if self.landmarks is not None:
            landmarks, features = self._features_on_landmarks(shared, COPIES)
            solution = self._fit_zero_one(self.solver, features, labels)
            self._set_on_landmarks(landmarks, landmarks.from_weights(solution.point), solution)
        elif is_linear:
            self._need_memory("matrix of features", X.shape, COPIES, in_systems(*X.shape))
            solution = self._fit_zero_one(self.solver, writable(self._dense(X)), labels)
            self._set_expansion(X, labels * solution.multipliers, solution.intercept)
            self.coef_ = solution.point[None]
        elif (self.solver, self.start) == ("admm", "zero"):
            matrix = Gram(self._gram(shared, copies=4))
            solution = self._admm(matrix, labels, self._limits("admm"), self._penalty())
            self._set_expansion(X, solution.point, solution.intercept)
        else:
            solution = self._fit_factored(shared, labels)
        self._warn_if_constant(self._decide(X))
        return solution

    def _fit_by_continuation(self, shared: Shared, labels: np.ndarray) -> Solution:
        """The certificate is of the model's own decision values."""
        stopping, cache_size = self._limits("newton"), self.cache_size / threads_at_work()
        landmarks, matrix = self._space(shared)
        found = dual_continuation(matrix, labels, float(self.C), stopping, cache_size)
        self._set_from_dual(shared.X, found, landmarks)
        self.convergence_order_ = np.nan
        if found.status is Status.TIME_LIMIT:  # the values would take as long again
            self.certificate_ = Certificate(found.residual, False, reason="the time ran out")
        else:
            values, tol = self._decide(shared.X), max(stopping.tol, 1e-6)
            self.certificate_ = p_stationarity_of_values(values, labels, labels * found.point, tol)
            self._warn_if_constant(values)
        history = stopping.history()
        history.add(objective=found.objective, residual=found.residual, equation=found.residual)
        if found.converged and not self.certificate_.holds:
            found = replace(found, status=Status.STALLED, residual=self.certificate_.residual)
        return replace(found, history=history)

    def _fit_factored(self, shared: Shared, labels: np.ndarray) -> Solution:
        """A pivoted Cholesky factor of the Gram matrix serves as explicit features."""
        X = shared.X
        factor, pivots = self._gram(shared, copies=8).copy(), np.empty(len(labels), np.int32)
        rank = factor_with_pivots(factor, pivots)
        factor, pivots = np.tril(factor[: max(rank, 1)].T), pivots - 1
        solution = self._fit_zero_one(self.solver, writable(factor[np.argsort(pivots)]), labels)
        coefficients = labels * solution.multipliers
        if rank and not self.certificate_.holds:  # then the multipliers do not give θ
            coefficients = np.zeros(len(labels))
            coefficients[pivots[:rank]] = solve_triangular(factor[:rank].T, solution.point)
        self._set_expansion(X, coefficients, solution.intercept)
        return solution
