"""Two-class models of the form f(x) = Σ dual_coef_[j] K(x, support vector j) + intercept_."""

from typing import Any, ClassVar

import numpy as np

from l01bench.errors import InputError
from l01bench.estimators.base import SharingClassifier
from l01bench.estimators.parameters import Rule, one_of
from l01bench.estimators.sharing import Shared
from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold
from l01bench.numerics.rows import Matrix, without_repeats
from l01bench.problems.kernels import KERNELS, Kernel


def resolve_kernel(model: Any, X: Matrix) -> Kernel:
    """The model's kernel, with gamma="scale" or "auto" worked out as scikit-learn does."""
    if model.kernel == "linear":
        return Kernel("linear")
    gamma = model.gamma
    if gamma == "auto":
        gamma = 1 / X.shape[1]
    elif gamma == "scale":
        variance = _variance(without_repeats(X))
        gamma = 1 / (X.shape[1] * variance) if variance > 0 else 1.0
    coef0, degree = getattr(model, "coef0", 0.0), getattr(model, "degree", 3)
    return Kernel(model.kernel, float(gamma), float(coef0), int(degree))


def _variance(X: Matrix) -> float:
    with np.errstate(over="ignore", invalid="ignore"):
        if isinstance(X, np.ndarray):
            variance = X.var()
        else:
            cells = X.shape[0] * X.shape[1]
            mean = X.data.sum() / cells
            variance = (np.square(X.data - mean).sum() + (cells - len(X.data)) * mean**2) / cells
    if not np.isfinite(variance):
        raise InputError('the features are so large that gamma="scale" overflows; scale them')
    return float(variance)


class KernelClassifier(SharingClassifier):
    _rules: ClassVar[dict[str, Rule]] = {"kernel": one_of(*KERNELS)}

    def _gram(self, X: Matrix | Shared, copies: int = 2) -> np.ndarray:
        """The whole Gram matrix, for a method that holds this many matrices of its size."""
        shared = X if isinstance(X, Shared) else Shared(X)
        if not shared.holds_gram():
            self._need_memory("Gram matrix", 2 * shared.X.shape[:1], copies)
        return shared.gram(resolve_kernel(self, shared.X))

    def _fit_fold(self, fold: Fold) -> Fit:
        fit = super()._fit_fold(fold)
        if len(self.classes_) > 2 or self._kernel.name == "linear" or not fold.whole.stores:
            return fit

        def answers() -> np.ndarray:
            sums = self.dual_coef_[0] @ fold.across(self._kernel)[self.support_]
            return self.classes_[(sums + self.intercept_[0] > 0).astype(int)]

        return fit._replace(answers=answers)

    def _set_expansion(self, X: Matrix, coefficients: np.ndarray, intercept: float) -> None:
        self._kernel = resolve_kernel(self, X)
        self.support_ = np.flatnonzero(coefficients)
        self.support_vectors_ = X[self.support_]
        self.dual_coef_ = coefficients[None, self.support_]
        self.intercept_ = np.array([intercept])
        if self._kernel.name == "linear":
            self.coef_ = np.asarray(X.T @ coefficients)[None]

    def _decide(self, X: Matrix) -> np.ndarray:
        if self._kernel.name == "linear":
            return X @ self.coef_[0] + self.intercept_[0]
        values = self._kernel.expansion(self.support_vectors_, self.dual_coef_, X)
        return values[:, 0] + self.intercept_[0]
