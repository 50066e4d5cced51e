"""What SVC and NuSVC share: classes and their weights, LIBSVM's layout, votes and probabilities."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar, Self

import numpy as np
from sklearn.base import ClassifierMixin
from sklearn.exceptions import NotFittedError
from sklearn.utils.metaestimators import available_if
from sklearn.utils.validation import check_is_fitted

from l01bench.errors import InputError
from l01bench.estimators._progress import watched
from l01bench.estimators.base import encode_classes
from l01bench.estimators.kernel_machine import KernelMachine
from l01bench.estimators.one_vs_one import Fitted, by_pair
from l01bench.estimators.parameters import (
    FLAG,
    NONE,
    ParameterError,
    Rule,
    instance_of,
    one_of,
)
from l01bench.estimators.probabilities import calibrated
from l01bench.estimators.voting import class_scores
from l01bench.estimators.weights import class_weights
from l01bench.numerics.rows import Matrix
from l01bench.problems.class_pairs import PairFits
from l01bench.problems.kernel_space import KernelSpace
from l01bench.solvers.calibration import class_chances
from l01bench.solvers.watching import stage

ClassRows = tuple[Matrix, np.ndarray, np.ndarray]
"""The checked rows, and the number of the class and the weight of each."""
_VALUES_AT_ONCE = 2**21
_NO_CHANCES = False, "deprecated"
"""The second is scikit-learn's default for `probability`, from its version 1.9."""


def has_chances(model: Any) -> bool:
    if model.probability in _NO_CHANCES:
        raise AttributeError("predict_proba is not available when probability=False")
    return True


class SupportVectorClassifier(ClassifierMixin, KernelMachine):
    probability: bool
    class_weight: Any
    decision_function_shape: str
    break_ties: bool
    _sigmoids: tuple[np.ndarray, np.ndarray] | None = None
    _rules: ClassVar[dict[str, Rule]] = KernelMachine._rules | {
        "probability": FLAG | one_of("deprecated"),
        "class_weight": NONE | one_of("balanced") | instance_of(dict, "a dict"),
        "decision_function_shape": one_of("ovr", "ovo"),
        "break_ties": FLAG,
    }

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Self:
        X, codes, weights = self._begin_classes(X, y, sample_weight)
        with watched(self):
            space = self._space(X, weights)
            with stage(0, 1 if self.probability in _NO_CHANCES else 0.25):
                found = self._fit_pairs(space, codes, weights)
            self._finish(space, codes, weights, found)
        return self

    @abstractmethod
    def _fit_pairs(self, space: KernelSpace, codes: np.ndarray, weights: np.ndarray) -> Fitted:
        """`codes` are the rows' classes, and `weights` include those of the classes."""
        raise NotImplementedError

    def _begin_classes(self, X: Any, y: Any, sample_weight: Any) -> ClassRows:
        self.check_params()
        X, y = self._training_rows(X, y)
        self.classes_, codes = encode_classes(y)
        self.class_weight_ = class_weights(self.class_weight, self.classes_, codes)
        weights = self._begin_fit(X, sample_weight) * self.class_weight_[codes]
        unweighted = self.classes_[np.bincount(codes, weights) == 0].tolist()
        if len(self.classes_) - len(unweighted) < 2:
            raise InputError(
                f"class {unweighted[0]!r} has weight zero, which leaves only one class"
            )
        return X, codes, weights

    def _finish(
        self, space: KernelSpace, codes: np.ndarray, weights: np.ndarray, found: Fitted
    ) -> None:
        self._keep_pairs(space, codes, found.fits)
        wanted = self.probability not in _NO_CHANCES
        with stage(0.25, 1):
            self._sigmoids = calibrated(self, space, codes, weights) if wanted else None
        self._report(found.solutions)
        self.n_iter_ = found.fits.iterations

    def _keep_pairs(self, space: KernelSpace, codes: np.ndarray, fits: PairFits) -> None:
        support = np.flatnonzero(fits.coefficients.any(axis=0))
        support = support[codes[support].argsort(kind="stable")]
        self.n_support_ = np.bincount(codes[support], minlength=len(self.classes_)).astype(np.int32)
        self.intercept_, self.n_free_ = fits.intercepts, int(fits.free.sum())
        self._keep_support(space, support, fits.coefficients[:, support])

    def _by_function(self) -> Matrix:
        if self._on_landmarks:
            return self._coefficients
        return by_pair(self._coefficients, self.n_support_)

    def _as_exported(self) -> Self:
        """There a vector serves only its own class's pairs, so all but one class get a copy."""
        if not self._on_landmarks:
            return self
        count, size = len(self.classes_), self._coefficients.shape[1]
        firsts, seconds = np.triu_indices(count, 1)
        coefficients = np.zeros((count - 1, count - 1, size))
        coefficients[seconds - 1, firsts] = self._coefficients
        return self._twin(
            dual_coef_=coefficients.reshape(count - 1, -1),
            support_vectors_=self._centres[np.tile(np.arange(size), count - 1)],
            n_support_=np.array([size] * (count - 1) + [0], np.int32),
        )

    def _values_in_parts(self, X: Matrix) -> Iterator[tuple[slice, np.ndarray]]:
        """Pairs are many, so their values are held for only some rows at a time."""
        count, step = X.shape[0], max(1, _VALUES_AT_ONCE // len(self.intercept_))
        for top in range(0, count, step):
            part = slice(top, top + step)
            yield part, self._values(X if count <= step else X[part])

    def _scores(self, X: Matrix, with_confidence: bool) -> np.ndarray:
        """Of each class."""
        count = len(self.classes_)
        if X.shape[0] * len(self.intercept_) <= _VALUES_AT_ONCE:
            return class_scores(self._values(X), count, with_confidence)
        parts = self._values_in_parts(X)
        return np.concatenate([class_scores(values, count, with_confidence) for _, values in parts])

    @property
    def probA_(self) -> np.ndarray:
        check_is_fitted(self)
        return self._sigmoids[0] if self._sigmoids else np.empty(0)

    @property
    def probB_(self) -> np.ndarray:
        check_is_fitted(self)
        return self._sigmoids[1] if self._sigmoids else np.empty(0)

    @available_if(has_chances)
    def predict_proba(self, X: Any) -> np.ndarray:
        """As in scikit-learn, the likeliest class may differ from `predict`'s near the boundary."""
        X, count = self._rows_to_predict(X), len(self.classes_)
        if not self._sigmoids:
            raise NotFittedError("there is no predict_proba when fitted with probability=False")
        A, B = self._sigmoids[0] * (-1 if count == 2 else 1), self._sigmoids[1]
        parts = self._values_in_parts(X)
        return np.concatenate([class_chances(A * values + B, count) for _, values in parts])

    @available_if(has_chances)
    def predict_log_proba(self, X: Any) -> np.ndarray:
        return np.log(self.predict_proba(X))

    def decision_function(self, X: Any) -> np.ndarray:
        X = self._rows_to_predict(X)
        if len(self.classes_) == 2:
            return self._values(X)[:, 0]
        return self._values(X) if self.decision_function_shape == "ovo" else self._scores(X, True)

    def predict(self, X: Any) -> np.ndarray:
        if self.break_ties and self.decision_function_shape == "ovo":
            message = "break_ties must be False when decision_function_shape is 'ovo'"
            raise ParameterError("break_ties", message)
        X = self._rows_to_predict(X)
        if len(self.classes_) == 2:
            return self.classes_[(self._values(X)[:, 0] >= 0).astype(int)]
        return self.classes_[self._scores(X, self.break_ties).argmax(axis=1)]
