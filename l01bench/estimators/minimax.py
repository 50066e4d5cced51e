"""The quadratic-surface minimax probability machine."""

from typing import ClassVar

import numpy as np

from l01bench.estimators.parameters import POSITIVE, Rule
from l01bench.estimators.sharing import Shared
from l01bench.estimators.surface import SurfaceClassifier
from l01bench.solvers.minimax import minimax_probability
from l01bench.solvers.solution import Solution


class QuadraticMPM(SurfaceClassifier):
    """The surface with the best worst-case accuracy, given the monomials' means and covariances.

    `ridge` keeps the covariances invertible; it is relative to the monomials' mean variance. After
    `fit`, `W_`, `b_` and `c_` are the surface. It has no support vectors.
    """

    _rules: ClassVar[dict[str, Rule]] = {"ridge": POSITIVE}

    def __init__(
        self, ridge: float = 1e-6, *, tol: float = 1e-8, max_iter: int = 5000,
        time_limit: float | None = None,
    ) -> None:  # fmt: skip
        self.ridge = ridge
        self.tol = tol
        self.max_iter = max_iter
        self.time_limit = time_limit

    def _peak(self, count: int, terms: int) -> tuple[float, float]:
        return 3.2, 10 * terms**2

    def _fit_shared(self, shared: Shared, labels: np.ndarray) -> Solution:
        space, features = self._mapped(shared)
        stopping = self._stopping(self.tol, self.max_iter)
        solution = minimax_probability(features, labels, self.ridge, stopping)
        self._set_surface(space, solution.point, solution.intercept)
        return solution
