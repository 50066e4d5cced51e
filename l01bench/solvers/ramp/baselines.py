"""What Tian and So compare SpADMM with: the subgradient method, DCA, and DCA then SpADMM."""

from dataclasses import replace
from itertools import count

import numpy as np

from l01bench.history import recording
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.problems.ramp import RampProblem
from l01bench.solvers.ramp.dca import dca
from l01bench.solvers.ramp.spadmm import spadmm
from l01bench.solvers.solution import Solution, Status, Stopping


def subgradient(problem: RampProblem, stopping: Stopping, start: np.ndarray) -> Solution:
    """Steps of 1 / (c (k + 2)), which stay below the 1 / c of section 4.1.

    The residual is the size of the subgradient used, over that of the rows if they are small. It
    need not shrink at a kink, so this method usually runs to its limit.
    """
    w, history = start, stopping.history()
    unit = min(1.0, float(np.abs(problem.X[:100]).max())) or 1.0
    for iteration in count():
        margins = problem.margins(w)
        sloped = (margins >= 0) & (margins < problem.rho)
        direction = problem.c * np.append(w[:-1], 0.0) - problem.combine(sloped / problem.rho)
        residual = float(np.linalg.norm(direction)) / unit
        if stopping.record:
            with recording():
                history.add(objective=problem.objective(w))
        if status := stopping.status(residual, iteration):
            break
        w = w - direction / (problem.c * (iteration + 2))
    assert status is not None
    return Solution(w, problem.objective(w), residual, iteration, status, w[-1], None, history)


def ramp_dca(problem: RampProblem, stopping: Stopping, start: np.ndarray) -> Solution:
    """In w / ρ the problem is c ρ² times a capped hinge problem with C = 1 / (c ρ²)."""
    rho, scale = problem.rho, problem.c * problem.rho**2
    history = stopping.history()
    if stopping.record:
        history.add(objective=lambda: problem.objective(start))
    stopping = replace(stopping, began=history.since)
    matrix = Gram(problem.gram) if problem.wide else Factor(problem.X)
    dual = dca(matrix, problem.labels, 1 / scale, 1.0, stopping, 1 - problem.margins(start) / rho)
    w = rho * np.append(dual.point @ problem.X, dual.intercept)
    later = {
        "objective": [scale * value for value in dual.history["objective"]],
        "time": dual.history["time"],
    }
    return replace(
        dual, point=w, objective=problem.objective(w), intercept=w[-1], multipliers=None,
        history={name: values + later[name] for name, values in history.items()},
    )  # fmt: skip


def hybrid(
    problem: RampProblem, stopping: Stopping, start: np.ndarray, beta: float, gamma: float
) -> Solution:
    """Algorithm 3. The two phases share the iteration limit."""
    stopping = replace(stopping, began=stopping.history().since)
    first = ramp_dca(problem, stopping, start)
    remaining = stopping.max_iter - first.iterations
    if remaining == 0:
        return replace(first, status=Status.ITERATION_LIMIT)
    second = spadmm(problem, replace(stopping, max_iter=remaining), first.point, beta, gamma)
    curves = {name: values + second.history[name][1:] for name, values in first.history.items()}
    iterations = first.iterations + second.iterations
    return replace(second, iterations=iterations, history=curves)
