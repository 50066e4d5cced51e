"""What SVC, SVR and OneClassSVM share: scikit-learn's arguments, the QP, and prediction."""

from typing import Any, ClassVar

import numpy as np
from scipy import sparse
from sklearn.utils.validation import check_array

from l01bench.errors import InputError
from l01bench.estimators.base import Estimator
from l01bench.estimators.kernel_model import resolve_kernel
from l01bench.estimators.parameters import (
    COUNT,
    FLAG,
    GAMMA,
    NONNEGATIVE,
    WHOLE,
    Rule,
    number,
    one_of,
)
from l01bench.estimators.reuse import is_reusing, reused
from l01bench.numerics.rows import Matrix, as_rows, dense, fastest_layout, writable
from l01bench.problems.kernels import KERNELS, Kernel
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.qp import BoxQP, QMatrix
from l01bench.solvers.qp.solve import SOLVERS, solve_qp
from l01bench.solvers.solution import Solution

MAX_ITER = 20_000
_DENSE_ABOVE = 0.3
_LARGEST_GRAM_FOR_LINEAR = 1500


class KernelMachine(Estimator):
    kernel: Any
    _rules: ClassVar[dict[str, Rule]] = {
        "kernel": one_of(*KERNELS, "precomputed") | Rule(callable, "a function of two matrices"),
        "solver": one_of(*SOLVERS),
        "gamma": GAMMA | NONNEGATIVE,
        "max_iter": COUNT | number(lambda value: value == -1, "-1 for the default"),
        "shrinking": FLAG,
        "verbose": FLAG | WHOLE,
    }

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = self.kernel == "precomputed"
        tags.input_tags.sparse = self.kernel != "precomputed"
        return tags

    def _begin_fit(self, X: Matrix, sample_weight: Any) -> np.ndarray:
        """Fix the kernel for these rows, and return their weights."""
        if self.kernel == "precomputed":
            if sparse.issparse(X):
                raise TypeError("a precomputed kernel must be dense; sparse input is not supported")
            if X.shape[0] != X.shape[1]:
                raise InputError(f"a precomputed kernel must be a square matrix, not {X.shape}")
        elif sparse.issparse(X) and not X.has_canonical_format:
            X = X.copy()
            X.sum_duplicates()
        self._kernel = resolve_kernel(self, X) if self.kernel in KERNELS else None
        self.shape_fit_ = X.shape
        if sample_weight is None:
            return np.ones(X.shape[0])
        if np.isscalar(sample_weight):
            sample_weight = np.full(X.shape[0], sample_weight)
        weights = check_array(
            sample_weight, ensure_2d=False, dtype=float, input_name="sample_weight"
        )
        if weights.shape != (X.shape[0],):
            raise InputError(
                f"sample_weight has shape {weights.shape}, and X has {X.shape[0]} rows"
            )
        if weights.min() < 0 or not weights.any():
            raise InputError("sample_weight must have no negative weight, and cannot be all zero")
        return weights

    def _matrix(self, X: Matrix, index: np.ndarray | None = None) -> QMatrix:
        """The Gram matrix of these rows, in the form that is fastest to solve with."""
        if self.kernel == "precomputed":
            return Gram(writable(X if index is None else X[np.ix_(index, index)]))
        if index is not None:
            X = X[index]
        if self._kernel is None:
            return Gram(writable(dense(self.kernel(X, X))))
        return gram_operator(self._kernel, X, self.cache_size)

    def _solve(self, qp: BoxQP, start: np.ndarray | None = None) -> Solution:
        stopping = self._stopping(self.tol, MAX_ITER if self.max_iter == -1 else self.max_iter)
        solution = solve_qp(qp, stopping, start, self.solver, self.cache_size)
        if not np.isfinite(solution.objective):
            raise InputError("the kernel's values overflow; scale the features, or lower gamma")
        if self.verbose:
            print(
                f"{self.solver}: {solution.status} after {solution.iterations} iterations, "
                f"objective {solution.objective:.8g}, R_KKT {solution.residual:.1e}"
            )
        return solution

    def _keep_support(self, X: Matrix, support: np.ndarray, coefficients: np.ndarray) -> None:
        self.support_ = support.astype(np.int32)
        self._centres: Any = None if self.kernel == "precomputed" else X[support]
        self.support_vectors_ = np.empty((0, 0)) if self._kernel is None else self._centres
        self._coefficients = coefficients
        as_given = type(X) if sparse.issparse(X) and self._kernel else np.asarray
        self.dual_coef_ = as_given(coefficients)

    @property
    def fit_status_(self) -> int:
        return int(not self.converged_)

    def _fit_one_function(self, X: Matrix, qp: BoxQP, solution: Solution, x: np.ndarray) -> None:
        """Set the attributes of a model with one coefficient for each row."""
        support = np.flatnonzero(x)
        self._keep_support(X, support, x[None, support])
        self.intercept_ = np.array([solution.intercept])
        self.n_support_ = np.array([len(support)], np.int32)
        self.n_free_ = int(qp.free(solution.point).sum())
        self._weights: Any = np.asarray(X.T @ x)[None] if self.kernel == "linear" else None
        self._report([solution])

    @property
    def coef_(self) -> Any:
        if self.kernel != "linear" or not hasattr(self, "_weights"):
            raise AttributeError("coef_ exists only after a fit with the linear kernel")
        return (
            type(self.dual_coef_)(self._weights)
            if sparse.issparse(self.dual_coef_)
            else self._weights
        )

    def _expansion(self, X: Matrix, coefficients: np.ndarray, part: slice = slice(None)) -> Any:
        """Σ_j coefficients[k, j] K(x, support vector j) over a range of the support vectors."""
        if self._centres is None:
            return dense(X)[:, self.support_[part]] @ coefficients[:, part].T
        if self._kernel is None:
            return dense(self.kernel(X, self._centres[part])) @ coefficients[:, part].T
        return self._kernel.expansion(self._centres[part], coefficients[:, part], X)

    def _values(self, X: Matrix) -> np.ndarray:
        if self._weights is not None:
            return X @ self._weights[0] + self.intercept_[0]
        return self._expansion(X, self._coefficients)[:, 0] + self.intercept_[0]


def gram_operator(kernel: Kernel, X: Matrix, cache_size: float = 200) -> QMatrix:
    count, width = X.shape
    fits = 16 * count**2 <= cache_size * 2**20
    if kernel.name == "linear" and not (fits and count <= min(width, _LARGEST_GRAM_FOR_LINEAR)):
        return reused("factor", X, None, lambda: Factor(as_rows(fastest_layout(X, _DENSE_ABOVE))))
    if fits and (is_reusing() or kernel.name == "linear"):
        return Gram(reused("gram", X, kernel, lambda: kernel.gram(X)))
    return kernel.matrix(X)
