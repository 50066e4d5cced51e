"""ν-support vector classification and regression."""

from typing import Any, ClassVar, Self

import numpy as np
from sklearn.base import RegressorMixin

from l01bench.estimators._classifier import ClassRows, SupportVectorClassifier
from l01bench.estimators._progress import watched
from l01bench.estimators._sigmoid import pairs_by_libsvm, targets_by_libsvm
from l01bench.estimators.kernel_machine import MAX_ITER, KernelMachine
from l01bench.estimators.one_vs_one import Fitted, fit_each_pair
from l01bench.estimators.onnx_export import exported_as
from l01bench.estimators.parameters import POSITIVE, SHARE, InfeasibleError, Rule
from l01bench.problems.kernel_space import KernelSpace
from l01bench.problems.nu import NuQP
from l01bench.problems.qp import BoxQP, regression_dual
from l01bench.solvers.solution import Solution, Status

_ROUNDING = 1e-12


@exported_as("SklearnSVC")
class NuSVC(SupportVectorClassifier):
    """A replacement for `sklearn.svm.NuSVC`. It differs from it as `l01bench.SVC` does.

    In each pair of classes, at most the share `nu` of the weight is on margin errors, and at least
    that share is on support vectors. `class_weight`, which scikit-learn accepts and ignores,
    multiplies the rows' weights.

    `objective_` and `residual_` are those of the C-SVC that the model equals. If `nu` is too small
    to leave a margin, a C-SVC with a large C stands in, and `status_` is "no margin".
    """

    solver = "auto"
    _libsvm_type = "nu_svc"
    _rules: ClassVar[dict[str, Rule]] = SupportVectorClassifier._rules | {"nu": SHARE}

    def __init__(
        self, *, nu: float = 0.5, kernel: Any = "rbf", degree: int = 3,
        gamma: float | str = "scale", coef0: float = 0.0, shrinking: bool = True,
        probability: bool = False, tol: float = 1e-6, cache_size: float = 200,
        class_weight: Any = None, verbose: bool = False, max_iter: int = MAX_ITER,
        decision_function_shape: str = "ovr", break_ties: bool = False, random_state: Any = None,
        time_limit: float | None = None,
    ) -> None:  # fmt: skip
        self.nu, self.tol, self.max_iter, self.time_limit = nu, tol, max_iter, time_limit
        self.kernel, self.degree, self.gamma, self.coef0 = kernel, degree, gamma, coef0
        self.shrinking, self.cache_size, self.verbose = shrinking, cache_size, verbose
        self.probability, self.random_state = probability, random_state
        self.class_weight, self.break_ties = class_weight, break_ties
        self.decision_function_shape = decision_function_shape

    def _begin_classes(self, X: Any, y: Any, sample_weight: Any) -> ClassRows:
        _, codes, weights = rows = super()._begin_classes(X, y, sample_weight)
        totals = np.bincount(codes, weights)
        light, heavy = totals.argmin(), totals.argmax()
        largest = 2 * totals[light] / (totals[light] + totals[heavy])
        if self.nu > largest * (1 + _ROUNDING):
            names = self.classes_[[light, heavy]].tolist()
            raise InfeasibleError(
                f"NuSVC: the specified nu is infeasible. Classes {names[0]!r} and {names[1]!r} "
                f"weigh {totals[light]:.10g} and {totals[heavy]:.10g}, so nu can be at most "
                f"{_rounded_down(largest):g}, not {self.nu}. "
                + ('Lower it, or set class_weight="balanced".' if largest else "Drop that class.")
            )
        return rows

    def _fit_pairs(self, space: KernelSpace, codes: np.ndarray, weights: np.ndarray) -> Fitted:
        def by_our_qp(hinge: BoxQP, *_: np.ndarray) -> tuple[BoxQP, Solution]:
            return self._options().solve_nu(NuQP.of_classes(hinge, self.nu))

        solver = (
            pairs_by_libsvm(self, space.X, codes, weights) if self._goes_to_libsvm else by_our_qp
        )
        return fit_each_pair(space, codes, len(self.classes_), weights, solver)

    def _advice(self) -> str:
        if self.status_ != Status.NO_MARGIN:
            return super()._advice()
        model = "" if self._goes_to_libsvm else ", so an SVC with a large C stands in"
        return f"The classes overlap too much for nu={self.nu}{model}. Raise nu."


def _rounded_down(share: float) -> float:
    """To four digits, so that the figure in a message is itself feasible."""
    scale = 10 ** (3 - np.floor(np.log10(share or 1.0)))
    return float(np.floor(share * scale * (1 + _ROUNDING / 2)) / scale)


@exported_as("SklearnSVR")
class NuSVR(RegressorMixin, KernelMachine):
    """A replacement for `sklearn.svm.NuSVR`. It differs from it as `l01bench.SVC` does.

    At most the share `nu` of the weight is on rows outside the tube, and unless the tube has no
    width, at least that share is on support vectors. `objective_` and `residual_` are those of the
    ε-SVR that the model equals.
    """

    solver = "auto"
    _libsvm_type = "nu_svr"
    _rules: ClassVar[dict[str, Rule]] = KernelMachine._rules | {"nu": SHARE, "C": POSITIVE}

    def __init__(
        self, *, nu: float = 0.5, C: float = 1.0, kernel: Any = "rbf", degree: int = 3,
        gamma: float | str = "scale", coef0: float = 0.0, shrinking: bool = True,
        tol: float = 1e-6, cache_size: float = 200, verbose: bool = False,
        max_iter: int = MAX_ITER, time_limit: float | None = None,
    ) -> None:  # fmt: skip
        self.nu, self.C, self.tol = nu, C, tol
        self.kernel, self.degree, self.gamma, self.coef0 = kernel, degree, gamma, coef0
        self.shrinking, self.cache_size, self.verbose = shrinking, cache_size, verbose
        self.max_iter, self.time_limit = max_iter, time_limit

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Self:
        self.check_params()
        X, y = self._training_rows(X, y, y_numeric=True)
        weights, offset = self._begin_fit(X, sample_weight), float(np.median(y))
        y, space = y.astype(float) - offset, self._space(X, weights)  # as in SVR
        qp = regression_dual(space.matrix(), y, 0.0, self._bounds(weights))
        with watched(self):
            if self._goes_to_libsvm:
                qp, solution = targets_by_libsvm(self, qp, X, y, weights)
            else:
                qp, solution = self._options().solve_nu(NuQP.of_targets(qp, self.nu))
        self._fit_one_function(space, qp, solution, solution.point.reshape(2, -1).sum(axis=0))
        self.intercept_ += offset
        return self

    def predict(self, X: Any) -> np.ndarray:
        return self._values(self._rows_to_predict(X))[:, 0]
