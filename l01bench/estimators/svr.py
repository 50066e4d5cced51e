"""ε-support vector regression."""

import warnings
from typing import Any, ClassVar, Self

import numpy as np
from sklearn.base import RegressorMixin

from l01bench.estimators._progress import watched
from l01bench.estimators._sigmoid import targets_by_libsvm
from l01bench.estimators.kernel_machine import MAX_ITER, KernelMachine
from l01bench.estimators.onnx_export import exported_as
from l01bench.estimators.parameters import NONNEGATIVE, Rule
from l01bench.estimators.tuning._fold_fitter import FoldFitter
from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold
from l01bench.numerics.rows import transposed_times
from l01bench.problems.kernel_space import KernelSpace
from l01bench.problems.qmatrix import Gram, QMatrix
from l01bench.problems.qp import regression_dual
from l01bench.solvers.qp.path import Path
from l01bench.solvers.solution import Solution


@exported_as("SklearnSVR")
class SVR(RegressorMixin, FoldFitter, KernelMachine):
    """A replacement for `sklearn.svm.SVR`. It differs from it as `l01bench.SVC` does."""

    _libsvm_type = "epsilon_svr"
    _rules: ClassVar[dict[str, Rule]] = KernelMachine._rules | {"epsilon": NONNEGATIVE}

    def __init__(
        self, *, kernel: Any = "rbf", degree: int = 3, gamma: float | str = "scale",
        coef0: float = 0.0, tol: float = 1e-6, C: float = 1.0, epsilon: float = 0.1,
        shrinking: bool = True, cache_size: float = 200, verbose: bool = False,
        max_iter: int = MAX_ITER, solver: str = "auto", time_limit: float | None = None,
        landmarks: Any = None, random_state: Any = None,
    ) -> None:  # fmt: skip
        self.kernel = kernel
        self.degree = degree
        self.gamma = gamma
        self.coef0 = coef0
        self.tol = tol
        self.C = C
        self.epsilon = epsilon
        self.shrinking = shrinking
        self.cache_size = cache_size
        self.verbose = verbose
        self.max_iter = max_iter
        self.solver = solver
        self.time_limit = time_limit
        self.landmarks = landmarks
        self.random_state = random_state

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Self:
        self.check_params()
        X, y = self._training_rows(X, y, y_numeric=True)
        weights = self._begin_fit(X, sample_weight)
        with watched(self):
            space = self._space(X, weights)
            self._fit_targets(space, y, weights, space.matrix())
        if 0 < (span := np.ptp(y[weights > 0].astype(float))) <= 2 * self.epsilon:
            message = (
                f"SVR is a constant: the targets span {span:.3g}, so the tube of "
                f"epsilon={self.epsilon:.3g} holds every row. Lower epsilon, or scale the targets."
            )
            warnings.warn(message, UserWarning, stacklevel=2)
        return self

    def _fit_fold(self, fold: Fold) -> Fit:
        self.check_params()
        X, y = self._training_rows(fold.X, fold.y, y_numeric=True)
        weights = self._begin_fit(X, fold.weights)
        space = fold.carried(SVR._space, self, X, weights)
        stored = None if space.landmarks else fold.carried(Fold.stored, fold, self._kernel)
        half = Gram(stored[0]) if stored else fold.carried(KernelSpace.matrix, space)
        solution = self._fit_targets(space, y, weights, half, fold.carried(Path))

        def answers() -> np.ndarray:
            assert stored
            x = solution.point[: len(y)] + solution.point[len(y) :]
            return transposed_times(stored[1], x) + self.intercept_

        return Fit(lambda: self, answers if stored else None, solution.holds_to, self.converged_)

    def _fit_targets(
        self, space: KernelSpace, y: np.ndarray, weights: np.ndarray, half: QMatrix,
        path: Path | None = None,
    ) -> Solution:  # fmt: skip
        # The intercept absorbs an offset, which would otherwise swamp the gradient's digits.
        offset = float(np.median(y))
        y, count = y.astype(float) - offset, len(y)
        qp = regression_dual(half, y, self.epsilon, self._bounds(weights))
        options = self._options()
        if self._goes_to_libsvm:
            solution = targets_by_libsvm(self, qp, space.X, y, weights)[1]
        else:
            solution = options.solve_along(path, qp, self.C) if path else options.solve(qp)
        x = solution.point[:count] + solution.point[count:]
        self._fit_one_function(space, qp, solution, x)
        self.intercept_ += offset
        return solution

    def predict(self, X: Any) -> np.ndarray:
        return self._values(self._rows_to_predict(X))[:, 0]
