"""The box QP on landmarks, solved exactly on the rows near the margin with the rest held.

A pass over all the rows then gives the gradient in double precision. Any variable that should move
joins the near ones, and they are solved again. The equality's coefficients must be ones.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from l01bench.numerics.threads import blas_threads
from l01bench.problems.landmarks import LandmarkMatrix
from l01bench.problems.qmatrix import Factor, Gram, QMatrix
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.landmarks.smoothed_newton import rows_in_band, smoothed_newton
from l01bench.solvers.qp.sssnal.augmented_lagrangian import status_at_rounding_floor
from l01bench.solvers.solution import Solution, Stopping
from l01bench.solvers.watching import watched_by

_PATIENCE = 4
_MOST_STEPS = 2000
"""Of one solve on the near rows."""


def solve_on_landmarks(
    solver: Callable[[BoxQP, Stopping, np.ndarray], Solution], qp: BoxQP, stopping: Stopping,
    start: np.ndarray | None, room: float,
) -> Solution:  # fmt: skip
    """`solver` is for the near rows, and `room` how many values may be held for them.

    The start need not be feasible. It is the function that it gives that should be near.
    """
    matrix = qp.matrix.on_landmarks
    assert matrix
    span, history = matrix.landmarks, stopping.history()
    x, remoteness, steps = _guess(qp, matrix, stopping, start)
    guessed, x = x, qp.feasible(x, np.argsort(remoteness))
    remoteness[x != guessed] = 0.0
    near, moments = _NearRows(matrix, room), matrix.moments(x)
    wanted = 0 if stopping.out_of_time() else int((remoteness < 1).sum())
    near.join(remoteness, max(wanted, 200))
    limits = Stopping(stopping.tol, _MOST_STEPS, stopping.deadline)
    idle, best, objective = 0, np.inf, np.inf

    while True:
        steps += 1
        with watched_by(None):
            part = solver(near.problem(qp, x, span.weights(moments)), limits, x[near.index])
        moments += matrix.moments(part.point - x[near.index], near.index)
        x[near.index] = part.point
        gradient = matrix.values(span.from_moments(moments)) + qp.linear
        residual, strict = qp.residuals(x, gradient)
        previous, objective = objective, qp.objective(x, gradient)
        if stopping.record:
            history.add(objective=objective, residual=residual)
        improved = strict < 0.9 * best or objective < previous - 1e-10 * abs(objective)
        idle, best = 0 if improved else idle + 1, min(best, strict)
        status = stopping.status(strict, steps)
        if status or idle > _PATIENCE or not np.isfinite(strict):
            break
        slack = _slack(qp, x, gradient + part.intercept)
        waiting = int((np.delete(slack, near.index) < 0).sum())
        near.join(slack, min(2 * waiting + 50, len(near.index)))
        if not waiting:
            limits = replace(limits, tol=limits.tol / 10)

    status = status or status_at_rounding_floor(residual, strict, stopping)
    intercept = qp.multiplier(x, gradient)
    return Solution(
        x, objective, residual, steps, status, intercept, gradient, history,
        method="smoothed-newton",
    )  # fmt: skip


def _guess(
    qp: BoxQP, matrix: LandmarkMatrix, stopping: Stopping, start: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray, int]:
    """As a `Guess`. A start with few variables astray needs no smoothing."""
    if not (qp.lower < qp.upper).any():
        return qp.lower, np.full(len(qp.lower), np.inf), 0
    if start is None:
        return smoothed_newton(qp, matrix, stopping, None)
    coefficients = matrix.landmarks.from_moments(matrix.moments(start))
    gradient, x = matrix.values(coefficients) + qp.linear, np.clip(start, qp.lower, qp.upper)
    intercept = qp.multiplier(x, gradient)
    slack, few = _slack(qp, x, gradient + intercept), rows_in_band(len(matrix.landmarks))
    astray = int(((slack < 0) | (x != start)).sum())
    if astray > few / 2:
        return smoothed_newton(qp, matrix, stopping, (coefficients, intercept))
    ranks = np.argsort(np.argsort(slack))
    return x, np.where(slack < np.inf, ranks / min(3 * astray + 200, few), np.inf), 0


def _slack(qp: BoxQP, x: np.ndarray, reduced: np.ndarray) -> np.ndarray:
    """By how much each gradient holds its variable at a bound. It is negative for the others."""
    slack = np.where(x <= qp.lower, reduced, np.where(x >= qp.upper, -reduced, -np.abs(reduced)))
    return np.where(qp.lower < qp.upper, slack, np.inf)


class _NearRows:
    """Their features, and while they are few their Gram matrix, on which SMO is faster."""

    def __init__(self, matrix: LandmarkMatrix, room: float) -> None:
        self.matrix, size = matrix, len(matrix.landmarks)
        self.most_stored = 4 * rows_in_band(size)
        self.most = max(2 * self.most_stored, int(room / size / 2))
        self.index, self.features = np.empty(0, np.int64), np.empty((0, size))
        self.gram: np.ndarray | None = np.empty((0, 0))

    def join(self, scores: np.ndarray, count: int) -> None:
        """Take in the `count` others with the lowest scores. If full, it drops the highest."""
        others = scores.copy()
        others[self.index] = np.inf
        count = min(count, self.most - min(len(self.index), self.most // 2))
        new = np.sort(np.argsort(others)[:count])
        new = new[others[new] < np.inf] if len(self.index) else new
        if len(self.index) + len(new) > self.most:
            staying = np.argsort(scores[self.index])[: self.most - len(new)]
            self.index, self.features = self.index[staying], self.features[staying]
        old, added = self.features, self.matrix.features(new)
        self.index, self.features = np.r_[self.index, new], np.vstack([old, added])
        if self.gram is None or len(self.index) > self.most_stored:
            self.gram = None
            return
        with blas_threads(added.size * len(self.index) > 1e8):
            across, corner = added @ old.T, added @ added.T
        self.gram = np.block([[self.gram, across.T], [across, corner]]) if len(old) else corner

    def problem(self, qp: BoxQP, x: np.ndarray, weights: np.ndarray) -> BoxQP:
        """`weights` are those of x on the features."""
        index, features = self.index, Factor(self.features)
        matrix: QMatrix = features if self.gram is None else Gram(self.gram)
        linear = qp.linear[index] + self.features @ (weights - features.weights(x[index]))
        copies = None if qp.copies is None else qp.copies[index]
        box = x[index].sum(), qp.lower[index], qp.upper[index]
        return BoxQP(matrix, linear, qp.normal[index], *box, copies, qp.units)
