"""The 0/1 solvers within the conditions of their theorems, which speak of a known minimiser."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
from sklearn.utils import check_random_state

from l01bench.estimators.parameters import NONE, POSITIVE, Rule, one_of
from l01bench.estimators.surface import QuadraticSurfaceSVC
from l01bench.estimators.zero_one_fit import HINGE_SMOOTHING
from l01bench.problems.qmatrix import Factor
from l01bench.problems.zero_one import largest_step
from l01bench.solvers.solution import Solution, Status, Stopping
from l01bench.solvers.zero_one.admm import Stationarity
from l01bench.solvers.zero_one.continuation import admissible_step, continuation
from l01bench.solvers.zero_one.newton import NewtonParameters, newton
from l01bench.solvers.zero_one.relaxation import hinge_start

_SAME_POINT = 1e-5


class NearMinimiserSVC(QuadraticSurfaceSVC):
    """Finds a local minimiser by continuation, and then runs Newton or ADMM from near it.

    Newton's α is below that minimiser's α*, as Li and Song's Theorem 4.1 requires, and ADMM's σ is
    by default 1 / α. The start is the minimiser, moved in a random direction by `distance` times
    its length, and the fit has converged only if it came back. With None the start is the hinge
    solution. `least_sigma_` is the σ below which the minimiser is no fixed point of ADMM, and is
    NaN if it answers one class.
    """

    _rules: ClassVar[dict[str, Rule]] = QuadraticSurfaceSVC._rules | {
        "solver": one_of("newton", "admm-cg"),
        "distance": NONE | POSITIVE,
    }

    def __init__(
        self, C: float = 100.0, *, solver: str = "newton", distance: float | None = None,
        sigma: float | None = None, random_state: Any = None, time_limit: float | None = None,
    ) -> None:  # fmt: skip
        super().__init__(C, solver=solver, sigma=sigma, tau=0.99, random_state=random_state)
        self.distance, self.time_limit = distance, time_limit

    def _fit_locally(
        self, solver: str, features: np.ndarray, labels: np.ndarray, stopping: Stopping,
        stationarity: Stationarity | None,
    ) -> Solution:  # fmt: skip
        C = float(self.C)
        minimiser = continuation(features, labels, C, stopping.deadline)
        assert minimiser.multipliers is not None
        values = features @ minimiser.point + minimiser.intercept
        violation, separates = 1 - labels * values, values.min() < 0 < values.max()
        bound = largest_step(violation, minimiser.multipliers, C)
        self.least_sigma_ = 1 / bound if separates else np.nan

        if self.distance is None:
            start = hinge_start(features, labels, C, stopping.deadline)
            smoothing = HINGE_SMOOTHING / C
        else:
            start, smoothing = self._moved(minimiser, self.distance), 0.0
        step = admissible_step(minimiser, violation, C)
        if solver == "admm":
            penalty = self._penalty(step)
            found = self._admm(Factor(features), labels, stopping, penalty, start, stationarity)
        else:
            parameters = NewtonParameters(step, smoothing, self.tau)
            found = newton(features, labels, C, stopping, parameters, start)
        ended = np.append(found.point - minimiser.point, found.intercept - minimiser.intercept)
        is_elsewhere = np.linalg.norm(ended) > _SAME_POINT * (1 + np.linalg.norm(minimiser.point))
        if self.distance is not None and found.converged and is_elsewhere:
            found = replace(found, status=Status.STALLED)
        return replace(found, holds_to=0.0)

    def _moved(self, minimiser: Solution, distance: float) -> Solution:
        point = np.append(minimiser.point, minimiser.intercept)
        direction = check_random_state(self.random_state).standard_normal(len(point))
        point += distance * np.linalg.norm(point) / np.linalg.norm(direction) * direction
        return replace(minimiser, point=point[:-1], intercept=float(point[-1]))
