"""What the models of `sklearn.svm` share: their arguments, the QP, and prediction."""

from collections.abc import Callable
from os import PathLike
from typing import Any, ClassVar, Self

import numpy as np
from scipy import sparse
from sklearn.utils.validation import check_array, check_is_fitted

from l01bench.errors import InputError
from l01bench.estimators._landmarks import landmarks_of
from l01bench.estimators.base import Estimator
from l01bench.estimators.given_kernels import KernelFunction, warn_if_indefinite
from l01bench.estimators.kernel_model import gram_operator as gram_operator  # a released path
from l01bench.estimators.kernel_model import resolve_kernel
from l01bench.estimators.libsvm_file import model_text
from l01bench.estimators.parameters import (
    COUNT,
    FLAG,
    GAMMA,
    NONNEGATIVE,
    POSITIVE,
    Rule,
    number,
    one_of,
)
from l01bench.numerics.rows import Matrix, dense
from l01bench.problems.kernel_space import KernelSpace
from l01bench.problems.kernels import KERNELS
from l01bench.problems.qp import BoxQP
from l01bench.problems.sigmoid import SIGMOID, expansion_of
from l01bench.solvers.qp.options import QPOptions
from l01bench.solvers.qp.route import SOLVERS
from l01bench.solvers.solution import Solution
from l01bench.system.atomic_write import write_output

MAX_ITER = 20_000
_NAMED = *KERNELS, SIGMOID


class KernelMachine(Estimator):
    kernel: Any
    C: float
    _names_its_solver = True
    _libsvm_type: ClassVar[str]
    _on_landmarks = False
    _deadline = np.inf
    """Of the search that this fit is part of."""
    _function: KernelFunction | None = None
    """Set for a callable kernel, whose Gram matrix is then treated as a precomputed one."""
    _rules: ClassVar[dict[str, Rule]] = {
        "kernel": one_of(*_NAMED, "precomputed") | Rule(callable, "a function of two matrices"),
        "C": POSITIVE | Rule(lambda value: np.isscalar(value) and value == np.inf, "infinity"),
        "solver": one_of(*SOLVERS),
        "gamma": GAMMA | NONNEGATIVE,
        "max_iter": COUNT | number(lambda value: value == -1, "-1 for the default"),
        "shrinking": FLAG,
    }

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = self.kernel == "precomputed"
        tags.input_tags.sparse = self.kernel != "precomputed"
        return tags

    def _training_rows(self, X: Any, *y: Any, **options: Any) -> Any:
        """The checked rows and targets. With a callable kernel, the rows are its Gram matrix."""
        self._function = None
        if not callable(self.kernel):
            return self._validated(X, *y, **options)
        self._function, gram = KernelFunction.fit(self.kernel, X)
        checked = self._validated(gram, *y, **options)
        del self.n_features_in_
        if getattr(self._function.rows, "ndim", 0) == 2:
            self.n_features_in_ = self._function.rows.shape[1]
        return checked

    def _rows_to_predict(self, X: Any) -> Matrix:
        if self._function is None:
            return super()._rows_to_predict(X)
        expected = getattr(self, "n_features_in_", None)
        if getattr(X, "ndim", 0) == 2 and expected not in (None, X.shape[1]):
            name = type(self).__name__
            raise InputError(f"X has {X.shape[1]} features, but {name} is expecting {expected}")
        return self._function.against(self.kernel, X)

    @property
    def _is_given(self) -> bool:
        return self.kernel == "precomputed" or self._function is not None

    @property
    def _goes_to_libsvm(self) -> bool:
        return self.kernel == SIGMOID

    @property
    def _gamma(self) -> float:
        """The value used, under the name by which programs read it from scikit-learn's models."""
        return self._kernel.gamma if self._kernel and self.kernel != "linear" else 0.0

    def _begin_fit(self, X: Matrix, sample_weight: Any) -> np.ndarray:
        """Fix the kernel for these rows, and return their weights. A negative one counts as 0."""
        if self._is_given:
            if sparse.issparse(X):
                raise TypeError("a precomputed kernel must be dense; sparse input is not supported")
            if X.shape[0] != X.shape[1]:
                raise InputError(f"a precomputed kernel must be a square matrix, not {X.shape}")
        self._kernel = resolve_kernel(self, X) if self.kernel in _NAMED else None
        rows = X if self._function is None else self._function.rows
        self.shape_fit_ = getattr(rows, "shape", X.shape[:1])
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
        if weights.max() <= 0:
            raise InputError("sample_weight is zero or negative for all rows")
        return np.maximum(weights, 0)

    def _bounds(self, weights: np.ndarray) -> np.ndarray:
        """C times the weights, where a weight of 0 leaves a row out even if C is infinite."""
        return np.multiply(self.C, weights, out=np.zeros(len(weights)), where=weights > 0)

    def _space(self, X: Matrix, weights: np.ndarray) -> KernelSpace:
        landmarks = landmarks_of(self, self._kernel, X, weights)
        return KernelSpace(self._kernel, X, self.cache_size, landmarks)

    def _options(self) -> QPOptions:
        max_iter = MAX_ITER if self.max_iter == -1 else int(self.max_iter)
        return QPOptions(
            self.solver, float(self.tol), max_iter, float(self.time_limit or np.inf),
            self.cache_size, self.verbose, getattr(self, "record_history", False), self._began,
            self._deadline,
        )  # fmt: skip

    def _keep_support(self, space: KernelSpace, support: np.ndarray, coefficients: Any) -> None:
        """On landmarks those stand in for the support vectors, with a row for each function."""
        X, self._on_landmarks = space.X, False
        self._centres: Any = None if self._is_given else X[support]
        if span := space.landmarks:
            self._coefficients = coefficients
            coefficients = span.coefficients(self._centres, self._by_function())
            support, self._centres, self._on_landmarks = span.places, span.centres, True
            self.n_support_ = np.array([len(span)], np.int32)
        self.support_ = support.astype(np.int32)
        if self._is_given:
            warn_if_indefinite(X, support)
        self.support_vectors_ = np.empty((0, 0)) if self._kernel is None else self._centres
        self._coefficients = coefficients
        as_given = type(X) if sparse.issparse(X) and self._kernel else np.asarray
        self.dual_coef_ = as_given(coefficients)
        self._weights: Any = self._combined() if self.kernel == "linear" else None
        self._prepared: dict[str, Callable[[Matrix], np.ndarray]] = {}
        """Filled by the first prediction. It is not pickled."""

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value for name, value in super().__getstate__().items() if name != "_prepared"
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state | {"_prepared": {}})

    def _by_function(self) -> Matrix:
        """The support vectors' coefficients, with a row for each decision function."""
        return self._coefficients

    @property
    def fit_status_(self) -> int:
        return int(not self.converged_)

    def _fit_one_function(
        self, space: KernelSpace, qp: BoxQP, solution: Solution, x: np.ndarray
    ) -> None:
        """Set the attributes of a model with one coefficient for each row."""
        support = np.flatnonzero(x)
        self.n_support_ = np.array([len(support)], np.int32)
        self._keep_support(space, support, x[None, support])
        self.intercept_ = np.array([solution.intercept])
        self.n_free_ = qp.count_free(solution.point)
        self._report([solution])

    def _combined(self) -> Matrix:
        """The linear kernel's weights, which are sparse if the support vectors are."""
        centres, coefficients = self._centres, self._by_function()
        if not sparse.issparse(centres):
            return coefficients @ centres
        if coefficients.shape[0] == 1 and centres.shape[1] <= centres.nnz:
            weights = centres.T @ coefficients[0]  # several times as fast as a sparse product
            used = np.flatnonzero(weights != 0)
            return type(centres)((weights[used], used, [0, len(used)]), (1, len(weights)))
        return type(centres)(sparse.csr_matrix(coefficients) @ centres)

    @property
    def coef_(self) -> Any:
        if self.kernel != "linear" or not hasattr(self, "_weights"):
            raise AttributeError("coef_ exists only after a fit with the linear kernel")
        if sparse.issparse(self.dual_coef_):
            as_given: Any = type(self.dual_coef_)
            weights = as_given(self._weights, copy=True)
            weights.sort_indices()
            weights.data.flags.writeable = False
        else:
            weights = self._weights.view()
            weights.flags.writeable = False
        return weights

    def save_libsvm(self, path: str | PathLike[str]) -> None:
        """Write a model file that LIBSVM's `svm-predict` and `svm_load_model` read."""
        check_is_fitted(self)
        write_output(path, model_text(self._as_exported(), self._libsvm_type))

    def _as_exported(self) -> Self:
        """With its fitted attributes in LIBSVM's layout."""
        return self

    def _values(self, X: Matrix) -> np.ndarray:
        """A column for each decision function."""
        if self._weights is not None:
            sums = dense(X @ self._weights.T)
        elif self._centres is None:
            sums = dense(X)[:, self.support_] @ self._by_function().T
        elif self._kernel is None:  # a callable kernel, in a pickle of format 1
            sums = dense(self.kernel(X, self._centres)) @ self._by_function().T
        else:
            if not self._prepared:
                weights = self._by_function()
                self._prepared["sums"] = expansion_of(self._kernel, self._centres, weights)
            sums = self._prepared["sums"](X)
        sums += self.intercept_
        return sums
