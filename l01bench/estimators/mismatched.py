"""An SVM that is trained with one γ and used with another, to explain some published figures."""

from typing import ClassVar

import numpy as np

from l01bench.estimators.kernel_model import KernelClassifier, resolve_kernel
from l01bench.estimators.libsvm import LibSVC
from l01bench.estimators.parameters import POSITIVE, Rule, one_of
from l01bench.estimators.sharing import Shared
from l01bench.numerics.rows import dense
from l01bench.problems.qp import hinge_dual
from l01bench.solvers.solution import Solution, Status


class MismatchedSVC(KernelClassifier):
    """LIBSVM's multipliers of C-SVC for `trained_gamma`. The intercept and all else use `gamma`."""

    degree, coef0 = 3, 0.0
    _rules: ClassVar[dict[str, Rule]] = {"kernel": one_of("rbf"), "trained_gamma": POSITIVE}

    def __init__(
        self, C: float = 1.0, *, kernel: str = "rbf", gamma: float = 1.0, trained_gamma: float = 1.0
    ) -> None:
        self.C = C
        self.kernel = kernel
        self.gamma = gamma
        self.trained_gamma = trained_gamma

    def _fit_shared(self, shared: Shared, labels: np.ndarray) -> Solution:
        trained = LibSVC(C=self.C, gamma=self.trained_gamma, tol=1e-4).fit(shared.X, labels)
        x = np.zeros(len(labels))
        x[trained.support_] = dense(trained.dual_coef_)[0]
        qp = hinge_dual(resolve_kernel(self, shared.X).matrix(shared.X), labels, self.C)
        gradient, steps = qp.gradient(x), int(np.max(trained.n_iter_))
        objective, residual = qp.objective(x, gradient), qp.residuals(x, gradient)[0]
        intercept = qp.multiplier(x, gradient)
        self._set_expansion(shared.X, x, intercept)
        return Solution(x, objective, residual, steps, Status(trained.status_), intercept)
