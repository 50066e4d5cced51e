"""C-support vector classification."""

from itertools import combinations
from typing import Any, ClassVar, Self

import numpy as np
from scipy import sparse
from sklearn.base import ClassifierMixin
from sklearn.utils.class_weight import compute_class_weight

from l01bench.errors import InputError
from l01bench.estimators.base import class_scores, encode_classes
from l01bench.estimators.kernel_machine import MAX_ITER, KernelMachine
from l01bench.estimators.parameters import (
    FLAG,
    NONE,
    ParameterError,
    Rule,
    instance_of,
    one_of,
)
from l01bench.estimators.reuse import keep, recall
from l01bench.numerics.rows import Matrix, dense
from l01bench.problems.qp import hinge_dual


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
        bounds = self._bounds(self._begin_fit(X, sample_weight) * self._weigh_classes(y)[codes])
        unweighted = self.classes_[np.bincount(codes, bounds) == 0].tolist()
        if len(self.classes_) - len(unweighted) < 2:
            raise InputError(
                f"class {unweighted[0]!r} has weight zero, which leaves only one class"
            )

        # LIBSVM's layout: a support vector of class k has one coefficient against each other class.
        count = len(self.classes_)
        coefficients, solutions, self.n_free_ = np.zeros((count - 1, len(y))), [], 0
        for first, second in combinations(range(count), 2):
            index = np.flatnonzero((codes == first) | (codes == second))
            in_first = codes[index] == first
            # scikit-learn's signs favour the second of two classes, but the first of a pair.
            labels = np.where(in_first == (count > 2), 1.0, -1.0)
            qp = hinge_dual(self._matrix(X, index if count > 2 else None), labels, bounds[index])
            solution = self._solve(qp, recall("start", X, self._kernel) if count == 2 else None)
            keep("start", X, self._kernel, solution.point)
            coefficients[np.where(in_first, second - 1, first), index] = solution.point
            self.n_free_ += int(qp.free(solution.point).sum())
            solutions.append(solution)

        support = np.flatnonzero(coefficients.any(axis=0))
        support = support[np.argsort(codes[support], kind="stable")]
        self._keep_support(X, support, coefficients[:, support])
        self.n_support_ = np.bincount(codes[support], minlength=count).astype(np.int32)
        self.intercept_ = np.array([solution.intercept for solution in solutions])
        self._weights = self._combined(self._by_pair()) if self.kernel == "linear" else None
        self._report(solutions)
        self.n_iter_ = np.array([solution.iterations for solution in solutions], np.int32)
        return self

    def _weigh_classes(self, y: np.ndarray) -> np.ndarray:
        self.class_weight_ = np.ones(len(self.classes_))
        if self.class_weight is not None:
            self.class_weight_ = compute_class_weight(self.class_weight, classes=self.classes_, y=y)
        if not (np.isfinite(self.class_weight_).all() and self.class_weight_.min() >= 0):
            raise ParameterError("class_weight", "class_weight must be finite and not negative")
        return self.class_weight_

    def _by_pair(self) -> Matrix:
        """The support vectors' coefficients with a row for each pair of classes, held sparse."""
        count = len(self.classes_)
        own = np.repeat(np.arange(count), self.n_support_)
        slots, vectors = np.nonzero(self._coefficients)
        other = slots + (slots >= own[vectors])
        first, second = np.minimum(own[vectors], other), np.maximum(own[vectors], other)
        pairs = first * (2 * count - first - 3) // 2 + second - 1
        entries = self._coefficients[slots, vectors], (pairs, vectors)
        return sparse.csr_matrix(entries, (len(self.intercept_), len(own)))

    def _pairwise(self, sums_of: Any) -> np.ndarray:
        """Combine each class's sums over its own support vectors into a column for each pair."""
        ends = np.cumsum(self.n_support_)
        sums = [
            sums_of(slice(end - size, end)) for size, end in zip(self.n_support_, ends, strict=True)
        ]
        pairs = combinations(range(len(sums)), 2)
        return np.column_stack([sums[i][:, j - 1] + sums[j][:, i] for i, j in pairs])

    def _pair_values(self, X: Matrix) -> np.ndarray:
        if self._weights is not None:
            return dense(X @ self._weights.T) + self.intercept_
        return (
            self._pairwise(lambda part: self._expansion(X, self._coefficients, part))
            + self.intercept_
        )

    def decision_function(self, X: Any) -> np.ndarray:
        values = self._pair_values(self._rows_to_predict(X))
        if len(self.classes_) == 2:
            return values[:, 0]
        if self.decision_function_shape == "ovo":
            return values
        return class_scores(values, len(self.classes_))

    def predict(self, X: Any) -> np.ndarray:
        if self.break_ties and self.decision_function_shape == "ovo":
            message = "break_ties must be False when decision_function_shape is 'ovo'"
            raise ParameterError("break_ties", message)
        values = self._pair_values(self._rows_to_predict(X))
        if len(self.classes_) == 2:
            return self.classes_[(values[:, 0] >= 0).astype(int)]
        return self.classes_[
            class_scores(values, len(self.classes_), self.break_ties).argmax(axis=1)
        ]
