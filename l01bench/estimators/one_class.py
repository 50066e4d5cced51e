"""The one-class SVM, for novelty detection."""

from typing import Any, ClassVar, Self

import numpy as np
from sklearn.base import OutlierMixin

from l01bench.estimators._progress import watched
from l01bench.estimators._sigmoid import one_class_by_libsvm
from l01bench.estimators.kernel_machine import MAX_ITER, KernelMachine
from l01bench.estimators.onnx_export import exported_as
from l01bench.estimators.parameters import SHARE, Rule
from l01bench.problems.qp import BoxQP


@exported_as("SklearnOneClassSVM")
class OneClassSVM(OutlierMixin, KernelMachine):
    """A replacement for `sklearn.svm.OneClassSVM`. It differs from it as `l01bench.SVC` does.

    The dual has LIBSVM's scale, with 0 ≤ x ≤ 1 and Σ x = ν n.
    """

    _libsvm_type = "one_class"
    _rules: ClassVar[dict[str, Rule]] = KernelMachine._rules | {"nu": SHARE}

    def __init__(
        self, *, kernel: Any = "rbf", degree: int = 3, gamma: float | str = "scale",
        coef0: float = 0.0, tol: float = 1e-6, nu: float = 0.5, shrinking: bool = True,
        cache_size: float = 200, verbose: bool = False, max_iter: int = MAX_ITER,
        solver: str = "auto", time_limit: float | None = None,
        landmarks: Any = None, random_state: Any = None,
    ) -> None:  # fmt: skip
        self.kernel = kernel
        self.degree = degree
        self.gamma = gamma
        self.coef0 = coef0
        self.tol = tol
        self.nu = nu
        self.shrinking = shrinking
        self.cache_size = cache_size
        self.verbose = verbose
        self.max_iter = max_iter
        self.solver = solver
        self.time_limit = time_limit
        self.landmarks = landmarks
        self.random_state = random_state

    def fit(self, X: Any, y: Any = None, sample_weight: Any = None) -> Self:
        self.check_params()
        X = self._training_rows(X)
        bounds, count = self._begin_fit(X, sample_weight), X.shape[0]
        total = self.nu * bounds.sum()
        space = self._space(X, bounds)
        qp = BoxQP(space.matrix(), np.zeros(count), np.ones(count), total, np.zeros(count), bounds)
        # Rows filled in turn leave at most one variable free; an even spread would free them all.
        order, start = np.random.default_rng(0).permutation(count), np.empty(count)
        start[order] = np.clip(total - np.cumsum(bounds[order]) + bounds[order], 0, bounds[order])
        with watched(self):
            if self._goes_to_libsvm:
                solution = one_class_by_libsvm(self, qp, X, bounds)
            else:
                solution = self._options().solve(qp, None if qp.matrix.on_landmarks else start)
        self._fit_one_function(space, qp, solution, solution.point)
        self.offset_ = -self.intercept_
        return self

    def decision_function(self, X: Any) -> np.ndarray:
        """Positive for an inlier."""
        return self._values(self._rows_to_predict(X))[:, 0]

    def score_samples(self, X: Any) -> np.ndarray:
        return self.decision_function(X) + self.offset_

    def predict(self, X: Any) -> np.ndarray:
        return np.where(self.decision_function(X) > 0, 1, -1)
