"""Classifiers whose boundary is a quadratic surface."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

import numpy as np
from sklearn.utils.validation import check_is_fitted

from l01bench.errors import InputError
from l01bench.estimators.base import SharingClassifier
from l01bench.estimators.parameters import ParameterError, Rule, one_of
from l01bench.estimators.sharing import Shared
from l01bench.estimators.zero_one_fit import COPIES, RULES, ZeroOneClassifier, in_systems
from l01bench.numerics.memory import values_in
from l01bench.problems.qmatrix import Factor
from l01bench.problems.qp import hinge_dual
from l01bench.problems.surface import MOST_FEATURES, SurfaceMap, stationarity_in_coefficients
from l01bench.solvers.qp.path import Path
from l01bench.solvers.qp.published import libsvm
from l01bench.solvers.solution import Solution

_OF_HINGE = "sssnal", "libsvm"
_CACHE_SIZE = 200
"""The MB of the rows' products that the hinge solvers may hold."""


class Contribution(NamedTuple):
    features: tuple[str, ...]
    """One name for a feature's own term, two for a pair's."""
    weight: float


def mapped(X: np.ndarray) -> tuple[SurfaceMap, np.ndarray]:
    space = SurfaceMap.fit(X)
    return space, space.features(X)


class SurfaceClassifier(SharingClassifier):
    """f(x) = ½ xᵀ W_ x + b_·x + c_, in the features as given."""

    _takes_sparse = False

    def _mapped(self, shared: Shared) -> tuple[SurfaceMap, np.ndarray]:
        count, width = shared.X.shape
        if width <= MOST_FEATURES:  # more are refused for that reason
            shape = count, width * (width + 3) // 2
            self._need_memory("matrix of monomials", shape, *self._peak(*shape))
        return shared.of(mapped)

    def _peak(self, count: int, terms: int) -> tuple[float, float]:
        """The copies of the features that a fit holds at once, and its other floats."""
        return 1, 0

    def _set_surface(self, space: SurfaceMap, theta: np.ndarray, intercept: float) -> None:
        # Far from the origin the terms of f cancel, so predictions expand about the mean.
        self.W_, slope = space.about_mean(theta)
        self._about_mean = space.mean, slope, float(intercept)
        self.b_, self.c_ = space.about_origin(self.W_, slope, intercept)

    def _decide(self, X: np.ndarray) -> np.ndarray:
        mean, slope, value = self._about_mean
        offsets = X - mean
        return np.einsum("ij,ij->i", offsets @ self.W_ / 2 + slope, offsets) + value

    def contributions(self, feature_names: Sequence[str] | None = None) -> list[Contribution]:
        """Features and pairs, largest first: |W_ii| + |b_i| for one, and |W_ij| for two.

        This is the ranking of Wu, Yang and Ye's section III-C. It compares coefficients, so the
        features should be on one scale.
        """
        check_is_fitted(self)
        if len(self.classes_) > 2:
            raise InputError("each pair of classes has its own surface: use estimators_[k]")
        count = len(self.b_)
        if feature_names is None:
            feature_names = getattr(self, "feature_names_in_", [f"x{i}" for i in range(count)])
        names = [str(name) for name in feature_names]
        if len(names) != count:
            raise InputError(f"the surface has {count} features, but {len(names)} names were given")
        weights = np.abs(self.W_) + np.diag(np.abs(self.b_))
        terms = [
            Contribution((names[i],) if i == j else (names[i], names[j]), float(weights[i, j]))
            for i, j in zip(*np.triu_indices(count), strict=True)
        ]
        return sorted(terms, key=lambda term: -term.weight)


class QuadraticSurfaceSVC(ZeroOneClassifier, SurfaceClassifier):
    """The kernel-free SVM: minimise ½ Σ ‖W x_i + b‖² + C Σ loss(1 − y_i f(x_i)).

    Takes at most 100 features. On features scaled to [−1, 1], useful C is about 30 to 1000.

    Parameters
    ----------
    C : the penalty on each loss.
    loss : "zero-one", or "hinge" for the convex SQSSVM.
    solver : for the 0/1 loss, "newton" (which "auto" means), "admm", "admm-cg" or "exact".
        "admm-cg" solves the systems of small working sets by conjugate gradients, as its paper
        does, and "admm" solves all directly. "exact" proves the global optimum, and suits up to
        about a hundred rows. For the hinge, "auto" (or "sssnal") chooses as `SVC` does, and
        "libsvm" has its own tolerance, 1e-3, and keeps to no `max_iter` or `time_limit`.
    restarts, random_state : after the solver, search for a better local minimiser with this many
        random restarts. 0 is no search. A `random_state` of None is the seed 0.
    start : "continuation" reaches a good local minimiser by many hinge problems, and leaves the
        solver little to do. "hinge" solves one, and "zero" none. The papers give no start.
    tol, max_iter : None takes 1e-8 and 100 for Newton, 1e-3 and 1000 for ADMM, and 1e-9 and 200
        for the hinge.
    alpha, tau : Newton's prox parameter and the rate at which its perturbation shrinks. From
        the hinge start, `tau=0.99` gives better classifiers than the default, and converges later.
    sigma, adaptive : ADMM's penalty, and whether to retune it every ten steps.
    keep_working_set : ADMM lowers σ whenever its working set would be empty.
    keep_best : Newton returns the iterate with the fewest training errors, and not its last.
    time_limit : seconds for each pair of classes. For "exact", None means 60.
    record_history : keep the objective and residual of each step in `history_`.

    Attributes
    ----------
    W_, b_, c_ : the surface.
    solver_ : the method that finished, as for `SVC`.
    support_, multipliers_ : the rows with a nonzero multiplier, and those multipliers.
    n_start_iter_, n_solver_iter_ : the start's hinge problems, and the solver's own steps.
        `n_iter_` is their sum.
    convergence_order_ : for Newton, the order that its last steps show, or NaN.
    certificate_ : for the 0/1 loss, whether the point is a P-stationary local minimiser.
    lower_bound_, gap_, n_nodes_ : for "exact", what no objective is below, its distance from
        `objective_` as a share of that, and the nodes visited.
    """

    _names_its_solver = True
    _rules: ClassVar[dict[str, Rule]] = RULES | {
        "loss": one_of("zero-one", "hinge"),
        "solver": one_of("auto", "newton", "admm", "admm-cg", "exact", *_OF_HINGE),
    }

    def __init__(
        self, C: float = 100.0, *, loss: str = "zero-one", solver: str = "auto",
        start: str = "continuation", tol: float | None = None, max_iter: int | None = None,
        alpha: float | None = None, tau: float = 0.5, sigma: float | None = None,
        adaptive: bool = False, time_limit: float | None = None, record_history: bool = False,
        restarts: int = 0, random_state: Any = None, keep_best: bool = False,
        keep_working_set: bool = False,
    ) -> None:  # fmt: skip
        self.C = C
        self.loss = loss
        self.solver = solver
        self.start = start
        self.tol = tol
        self.max_iter = max_iter
        self.alpha = alpha
        self.tau = tau
        self.sigma = sigma
        self.adaptive = adaptive
        self.time_limit = time_limit
        self.record_history = record_history
        self.restarts = restarts
        self.random_state = random_state
        self.keep_best = keep_best
        self.keep_working_set = keep_working_set

    def check_params(self) -> None:
        super().check_params()
        if self.solver != "auto" and (self.solver in _OF_HINGE) != (self.loss == "hinge"):
            raise ParameterError(
                "solver",
                f"solver={self.solver!r} does not solve loss={self.loss!r}: the hinge loss takes "
                "'sssnal' or 'libsvm', and the 0/1 loss 'newton', 'admm', 'admm-cg' or 'exact'",
            )
        if self.restarts and self.loss == "hinge":
            raise ParameterError("restarts", "the hinge loss is convex, so restarts must be 0")

    def _peak(self, count: int, terms: int) -> tuple[float, float]:
        if self.loss == "hinge":
            cache = min(count**2, values_in(_CACHE_SIZE))
            return 5 if self.solver == "libsvm" else 2.5, in_systems(count, terms) + cache
        return 1 + COPIES, in_systems(count, terms)

    def _fit_shared(self, shared: Shared, labels: np.ndarray) -> Solution:
        X = shared.X
        space, features = self._mapped(shared)
        if self.loss == "hinge":
            solution = self._fit_hinge(shared, features, labels)
        elif self.solver in ("admm", "admm-cg"):
            solution = self._fit_admm(X, space, features, labels)
        else:
            method = "newton" if self.solver == "auto" else self.solver
            solution = replace(self._fit_zero_one(method, features, labels), method=method)
        assert solution.multipliers is not None
        self._set_surface(space, solution.point, solution.intercept)
        self.support_ = np.flatnonzero(solution.multipliers)
        self.multipliers_ = solution.multipliers[self.support_]
        self._warn_if_constant(features @ solution.point + solution.intercept)
        return solution

    def _fit_hinge(self, shared: Shared, features: np.ndarray, labels: np.ndarray) -> Solution:
        matrix = Factor(features)
        qp, stopping = hinge_dual(matrix, labels, self.C), self._limits("hinge")
        if self.solver == "libsvm":
            dual = libsvm.solve_linear(qp, features, labels, float(self.C), self.tol or 1e-3)
        else:
            dual = shared.carried(Path).solve(qp, self.C, stopping)
        theta = matrix.weights(dual.point)
        violation = 1 - labels * (features @ theta + dual.intercept)
        objective = theta @ theta / 2 + self.C * np.maximum(violation, 0).sum()
        return replace(dual, point=theta, objective=objective, multipliers=np.abs(dual.point))

    def _fit_admm(
        self, X: np.ndarray, space: SurfaceMap, features: np.ndarray, labels: np.ndarray
    ) -> Solution:
        def stationarity(theta: np.ndarray, multipliers: np.ndarray) -> float:
            W, b, _ = space.surface(theta, 0.0)
            return stationarity_in_coefficients(X, W, b, labels * multipliers)

        # ADMM updates the intercept apart, so its iterates are the paper's only if the features
        # vanish where the paper's do: at x = 0.
        origin = space.features(np.zeros((1, X.shape[1])))[0]
        solution = self._fit_zero_one("admm", features - origin, labels, stationarity)
        return replace(solution, intercept=solution.intercept - origin @ solution.point)
