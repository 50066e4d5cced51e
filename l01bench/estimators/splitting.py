"""The kernel SVM with any lower semi-continuous loss."""

from typing import Any, ClassVar

import numpy as np
from sklearn.utils import check_random_state

from l01bench.estimators.kernel_model import KernelClassifier
from l01bench.estimators.parameters import COUNT, POSITIVE, Rule, instance_of, one_of
from l01bench.estimators.sharing import Shared
from l01bench.numerics.threads import blas_threads
from l01bench.problems.losses import LOSSES, Loss
from l01bench.solvers.solution import Solution
from l01bench.solvers.splitting import SplittingOnFeatures, SplittingProblem, splitting


class SplittingSVC(KernelClassifier):
    """Minimise the mean of loss(y_i f(x_i)) + lam ‖f‖², with no intercept, from several starts.

    It holds the Gram matrix, and refuses at once if that would not fit in memory. With
    `landmarks`, as for `SVC`, it holds the rows' features instead.

    Parameters
    ----------
    loss : "hinge", "piecewise-linear", "logarithmic", "ramp" (or "L1" to "L4"), "zero-one", or an
        object with `value(margins)` and `prox(margins, step)`.
    kernel, gamma : "rbf" is exp(−γ ‖x − z‖₂²), and "laplacian" the Matérn kernel exp(−γ ‖x − z‖₁).
    lam, rho : the regulariser's weight and the splitting's penalty.
    n_starts, random_state : the starts are coefficients drawn from [−10, 10].
    start : "random" is those starts. "zero" is the one start f = 0, which is far nearer: the way in
        from a random one takes steps in proportion to rho times the rows, over lam.
    inner : "direct" factors once and advances all starts together. "cg" is the paper's form.
    tol : the bound on ‖α − Ac‖.

    Attributes
    ----------
    dual_coef_, support_vectors_ : the expansion of the start with the lowest objective.
    condition_holds_ : whether rho > 4 lam ‖A⁻¹‖, under which convergence is proven.
    """

    _rules: ClassVar[dict[str, Rule]] = {
        "loss": one_of(*LOSSES) | instance_of(Loss, "an object with value and prox methods"),
        "kernel": one_of("rbf", "laplacian"),
        "lam": POSITIVE,
        "rho": POSITIVE,
        "n_starts": COUNT,
        "start": one_of("random", "zero"),
        "inner": one_of("direct", "cg"),
    }

    def __init__(
        self, loss: Any = "logarithmic", *, kernel: str = "rbf", gamma: float | str = "scale",
        lam: float = 0.01, rho: float = 0.05, n_starts: int = 20, inner: str = "direct",
        tol: float = 1e-10, max_iter: int = 20_000, random_state: Any = 0,
        time_limit: float | None = None, record_history: bool = False, start: str = "random",
        landmarks: Any = None,
    ) -> None:  # fmt: skip
        self.loss = loss
        self.kernel = kernel
        self.gamma = gamma
        self.lam = lam
        self.rho = rho
        self.n_starts = n_starts
        self.inner = inner
        self.tol = tol
        self.max_iter = max_iter
        self.random_state = random_state
        self.time_limit = time_limit
        self.record_history = record_history
        self.start = start
        self.landmarks = landmarks

    def _fit_shared(self, shared: Shared, labels: np.ndarray) -> Solution:
        loss = LOSSES[self.loss] if isinstance(self.loss, str) else self.loss
        terms, landmarks = (labels, loss, self.lam, self.rho), None
        if self.landmarks is None:
            problem = SplittingProblem(self._gram(shared, copies=3), *terms)
        else:
            landmarks, features = self._features_on_landmarks(shared, copies=1.5)
            problem = SplittingOnFeatures(features.T @ features, *terms, features)
        starts = np.zeros((1, len(labels)))
        if self.start == "random":
            draw = check_random_state(self.random_state).uniform
            starts = draw(-10, 10, (self.n_starts, len(labels)))
        with blas_threads(len(labels) > 500):
            self.condition_holds_ = bool(problem.meets_convergence_condition())
            solution = splitting(
                problem, self._stopping(self.tol, self.max_iter), starts, self.inner
            )
        self._set_from_dual(shared.X, solution, landmarks)
        return solution
