"""C-support vector classification."""

from typing import Any, ClassVar, Self

import numpy as np
from sklearn.base import ClassifierMixin

from l01bench.errors import InputError
from l01bench.estimators.base import encode_classes
from l01bench.estimators.kernel_machine import MAX_ITER, KernelMachine
from l01bench.estimators.one_vs_one import by_pair, fit_pairs
from l01bench.estimators.parameters import (
    FLAG,
    NONE,
    ParameterError,
    Rule,
    instance_of,
    one_of,
)
from l01bench.estimators.voting import class_scores
from l01bench.estimators.weights import class_weights
from l01bench.numerics.rows import Matrix

_VALUES_AT_ONCE = 2**21


class SVC(ClassifierMixin, KernelMachine):
    """A replacement for `sklearn.svm.SVC`, with its arguments and fitted attributes.

    It differs in these ways:

    - `tol` bounds the relative KKT residual R_KKT, and defaults to 1e-6.
    - `max_iter` is finite (-1 means the default). It counts outer steps, not SMO steps.
    - `kernel` may also be "laplacian". "sigmoid" is refused: its problem is not convex.
    - `probability=True` is refused. Wrap the model in `CalibratedClassifierCV`.
    - `shrinking` and `random_state` are accepted and change nothing.
    - `solver` is "sssnal", our fastest; "sssnal-paper", the method as Niu et al. print it; or one
      of their rivals, "fapg" and "p2gp".
    - `time_limit` is in seconds for each pair of classes, and `record_history` keeps `history_`.

    After `fit` it also has `objective_` (of the dual, as LIBSVM prints it), `residual_`,
    `converged_`, `status_`, and `n_free_`, the support vectors strictly inside the box.
    """

    _rules: ClassVar[dict[str, Rule]] = KernelMachine._rules | {
        "probability": Rule(
            lambda value: value in (False, "deprecated"),
            "False (probabilities are not supported; use CalibratedClassifierCV)",
        ),
        "class_weight": NONE | one_of("balanced") | instance_of(dict, "a dict"),
        "decision_function_shape": one_of("ovr", "ovo"),
        "break_ties": FLAG,
    }

    def __init__(
        self, *, C: float = 1.0, kernel: Any = "rbf", degree: int = 3, gamma: float | str = "scale",
        coef0: float = 0.0, shrinking: bool = True, probability: bool = False, tol: float = 1e-6,
        cache_size: float = 200, class_weight: Any = None, verbose: bool = False,
        max_iter: int = MAX_ITER, decision_function_shape: str = "ovr", break_ties: bool = False,
        random_state: Any = None, solver: str = "sssnal", time_limit: float | None = None,
        record_history: bool = False,
    ) -> None:  # fmt: skip
        self.C = C
        self.kernel = kernel
        self.degree = degree
        self.gamma = gamma
        self.coef0 = coef0
        self.shrinking = shrinking
        self.probability = probability
        self.tol = tol
        self.cache_size = cache_size
        self.class_weight = class_weight
        self.verbose = verbose
        self.max_iter = max_iter
        self.decision_function_shape = decision_function_shape
        self.break_ties = break_ties
        self.random_state = random_state
        self.solver = solver
        self.time_limit = time_limit
        self.record_history = record_history

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Self:
        self.check_params()
        X, y = self._training_rows(X, y)
        self.classes_, codes = encode_classes(y)
        self.class_weight_ = class_weights(self.class_weight, self.classes_, codes)
        bounds = self._bounds(self._begin_fit(X, sample_weight) * self.class_weight_[codes])
        unweighted = self.classes_[np.bincount(codes, bounds) == 0].tolist()
        if len(self.classes_) - len(unweighted) < 2:
            raise InputError(
                f"class {unweighted[0]!r} has weight zero, which leaves only one class"
            )

        fits, solutions = fit_pairs(self, X, codes, bounds)
        support = np.flatnonzero(fits.coefficients.any(axis=0))
        support = support[codes[support].argsort(kind="stable")]
        self.n_support_ = np.bincount(codes[support], minlength=len(self.classes_)).astype(np.int32)
        self.intercept_, self.n_free_ = fits.intercepts, int(fits.free.sum())
        self._keep_support(X, support, fits.coefficients[:, support])
        self._report(solutions)
        self.n_iter_ = fits.iterations
        return self

    def _by_function(self) -> Matrix:
        return by_pair(self._coefficients, self.n_support_)

    def _scores(self, X: Matrix, with_confidence: bool) -> np.ndarray:
        """Of each class. Pairs are many, so their values are held for only some rows at a time."""
        count, step = X.shape[0], max(1, _VALUES_AT_ONCE // len(self.intercept_))
        if count <= step:
            return class_scores(self._values(X), len(self.classes_), with_confidence)
        parts = (X[top : top + step] for top in range(0, count, step))
        return np.vstack([self._scores(part, with_confidence) for part in parts])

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
