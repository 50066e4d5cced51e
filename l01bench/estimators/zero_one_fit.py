"""The choice of start and solver for the 0/1 loss, whatever the space."""

from dataclasses import replace
from typing import Any

import numpy as np

from l01bench.estimators.parameters import COUNT, FLAG, FRACTION, NONE, POSITIVE, one_of
from l01bench.problems.certificate import Certificate
from l01bench.problems.qmatrix import Factor
from l01bench.problems.zero_one import p_stationarity
from l01bench.solvers.solution import Solution, Status, Stopping
from l01bench.solvers.zero_one.admm import Stationarity, admm
from l01bench.solvers.zero_one.continuation import continuation
from l01bench.solvers.zero_one.newton import newton

RULES = {
    "start": one_of("continuation", "zero"),
    "sigma": NONE | POSITIVE,
    "adaptive": FLAG,
    "alpha": NONE | POSITIVE,
    "tau": FRACTION,
    "tol": NONE | POSITIVE,
    "max_iter": NONE | COUNT,
}
_DEFAULT_LIMITS = {"newton": (1e-8, 100), "admm": (1e-3, 1000), "sssnal": (1e-9, 200)}


def stopping_for(model: Any, solver: str) -> Stopping:
    tol, max_iter = _DEFAULT_LIMITS[solver]
    return model._stopping(model.tol or tol, model.max_iter or max_iter)


def fit_zero_one(
    model: Any, solver: str, features: np.ndarray, labels: np.ndarray,
    stationarity: Stationarity | None = None,
) -> tuple[Solution, Certificate]:  # fmt: skip
    """Solve with the model's parameters. Newton counts as converged only when certified."""
    C, stopping, start = float(model.C), stopping_for(model, solver), None
    if model.start == "continuation":
        start = continuation(features, labels, C, stopping.deadline)
    if solver == "newton":
        solution = newton(features, labels, C, stopping, start, model.alpha, model.tau)
        if start is not None and not solution.converged and start.objective < solution.objective:
            solution = replace(
                solution, point=start.point, intercept=start.intercept,
                multipliers=start.multipliers, objective=start.objective,
            )  # fmt: skip
    else:
        solution = admm(
            Factor(features), labels, C, stopping, start, model.sigma, model.adaptive, stationarity
        )
    if start is not None:
        solution = replace(solution, iterations=start.iterations + solution.iterations)
    assert solution.multipliers is not None
    certificate = p_stationarity(
        features, labels, solution.point, solution.intercept, solution.multipliers,
        max(stopping.tol, 1e-6),
    )  # fmt: skip
    if solver == "newton" and solution.converged and not certificate.holds:
        solution = replace(solution, status=Status.STALLED, residual=certificate.residual)
    return solution, certificate
