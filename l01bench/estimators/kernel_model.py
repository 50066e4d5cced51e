"""Two-class models of the form f(x) = Σ dual_coef_[j] K(x, support vector j) + intercept_."""

from typing import Any, ClassVar

import numpy as np

from l01bench.errors import InputError
from l01bench.estimators._landmarks import landmarks_of
from l01bench.estimators.base import SharingClassifier
from l01bench.estimators.parameters import Rule, one_of
from l01bench.estimators.sharing import Shared
from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold
from l01bench.numerics.rows import Matrix, without_repeats
from l01bench.problems.kernel_space import is_worth_storing, room_for_landmarks, unstored
from l01bench.problems.kernels import KERNELS, Kernel
from l01bench.problems.landmarks import Landmarks
from l01bench.problems.qmatrix import Gram, QMatrix
from l01bench.solvers.solution import Solution

_MOST_TO_STORE = 3000
"""Rows, for one fit. Of more, most are never support vectors."""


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


def gram_operator(
    kernel: Kernel, X: Matrix | Shared, cache_size: float = 200, solves_often: bool = False
) -> QMatrix:
    """As `KernelSpace.matrix`, for rows whose Q may serve a run of fits, or many solves in one."""
    shared = X if isinstance(X, Shared) else Shared(X)
    reused = shared.keeps or (solves_often and shared.X.shape[0] <= _MOST_TO_STORE)
    if is_worth_storing(kernel, shared.X, cache_size, reused):
        return Gram(shared.gram(kernel))
    return shared.of(unstored, kernel)


class KernelClassifier(SharingClassifier):
    _rules: ClassVar[dict[str, Rule]] = {"kernel": one_of(*KERNELS)}

    def _space(self, shared: Shared) -> tuple[Landmarks | None, QMatrix]:
        """For a method that solves many QPs on one Q."""
        kernel, cache_size = resolve_kernel(self, shared.X), getattr(self, "cache_size", 200)
        if landmarks := shared.carried(landmarks_of, self, kernel, shared.X):
            room = room_for_landmarks(cache_size)
            return landmarks, shared.carried(Landmarks.matrix, landmarks, shared.X, room)
        return None, gram_operator(kernel, shared, cache_size, solves_often=True)

    def _features_on_landmarks(self, shared: Shared, copies: float) -> tuple[Landmarks, np.ndarray]:
        """For a method that holds so many copies of all the rows' features."""
        landmarks = landmarks_of(self, resolve_kernel(self, shared.X), shared.X)
        assert landmarks
        self._need_memory("matrix of features", (shared.X.shape[0], len(landmarks)), copies)
        return landmarks, landmarks.unstored(shared.X).features()

    def _gram(self, X: Matrix | Shared, copies: int = 2) -> np.ndarray:
        """The whole Gram matrix, for a method that holds this many matrices of its size."""
        shared = X if isinstance(X, Shared) else Shared(X)
        if not shared.holds_gram():
            self._need_memory("Gram matrix", 2 * shared.X.shape[:1], copies)
        return shared.gram(resolve_kernel(self, shared.X))

    def _fit_fold(self, fold: Fold) -> Fit:
        fit = super()._fit_fold(fold)
        is_exact = getattr(self, "landmarks", None) is None and fold.whole.stores
        if len(self.classes_) > 2 or self._kernel.name == "linear" or not is_exact:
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

    def _set_from_dual(self, X: Matrix, dual: Solution, landmarks: Landmarks | None) -> None:
        if landmarks is None:
            self._set_expansion(X, dual.point, dual.intercept)
        else:
            used = np.flatnonzero(dual.point)
            coefficients = landmarks.coefficients(X[used], dual.point[None, used])[0]
            self._set_on_landmarks(landmarks, coefficients, dual)

    def _set_on_landmarks(self, span: Landmarks, coefficients: np.ndarray, found: Solution) -> None:
        self._kernel, self.support_, self.support_vectors_ = span.kernel, span.places, span.centres
        self.dual_coef_, self.intercept_ = coefficients[None], np.array([found.intercept])
        if self._kernel.name == "linear":
            self.coef_ = np.asarray(span.centres.T @ coefficients)[None]

    def _decide(self, X: Matrix) -> np.ndarray:
        if self._kernel.name == "linear":
            return X @ self.coef_[0] + self.intercept_[0]
        values = self._kernel.expansion(vars(self)["support_vectors_"], self.dual_coef_, X)
        return values[:, 0] + self.intercept_[0]
