"""FAPG: accelerated projected gradient steps for the box QP.

After Ito, Takeda and Toh, "A unified formulation and fast accelerated proximal gradient method for
classification". The estimate of the Lipschitz constant backtracks, and shrinks again after each
step. Momentum restarts when it points uphill, and restarts are then banned for doubling intervals.
A step costs one product with Q, because the gradient is linear in the point.
"""

from itertools import count

import numpy as np

from l01bench.history import recording
from l01bench.numerics.lapack import dot
from l01bench.problems.qp import BoxQP
from l01bench.solvers.solution import Solution, Stopping

_CHECK_EVERY = 5
_WithGradient = tuple[np.ndarray, np.ndarray]


def fapg(qp: BoxQP, stopping: Stopping, start: np.ndarray | None = None) -> Solution:
    x = qp.project(np.zeros(len(qp.linear)) if start is None else start)
    gradient = qp.gradient(x)
    previous, previous_gradient = x, gradient
    lipschitz, shrink, momentum, last_momentum = 1.0, 1.1, 1.0, 1.0
    banned_until, ban, history = 0, 2, stopping.history()

    for iteration in count():
        if stopping.record:
            with recording():
                history.add(
                    objective=qp.objective(x, gradient), residual=qp.residuals(x, gradient)[0]
                )
        if iteration % _CHECK_EVERY == 0 or iteration >= stopping.max_iter:
            residual, strict = qp.residuals(x, gradient)
            if status := stopping.status(strict, iteration):
                break

        weight = (last_momentum - 1) / momentum
        ahead = x + weight * (x - previous)
        ahead_gradient = gradient + weight * (gradient - previous_gradient)
        trial, trial_gradient, lipschitz = _backtrack(
            qp, (x, gradient), (ahead, ahead_gradient), lipschitz
        )
        lipschitz /= shrink

        if iteration >= banned_until and dot(ahead_gradient, trial - x) > 0:
            previous, previous_gradient, momentum, last_momentum = x, gradient, 1.0, 1.0
            banned_until, ban, shrink = iteration + ban, 2 * ban, 0.8 * shrink + 0.2
        else:
            previous, previous_gradient, x, gradient = x, gradient, trial, trial_gradient
            momentum, last_momentum = (1 + np.sqrt(1 + 4 * momentum**2)) / 2, momentum

    assert status is not None
    objective, intercept = qp.objective(x, gradient), qp.multiplier(x, gradient)
    return Solution(x, objective, residual, iteration, status, intercept, gradient, history)


def _backtrack(
    qp: BoxQP, last: _WithGradient, ahead: _WithGradient, lipschitz: float
) -> tuple[np.ndarray, np.ndarray, float]:
    """A step from `ahead`. The gradient is updated from `last`, from which few entries differ."""
    point, gradient = ahead
    for _ in range(60):
        trial = qp.project(point - gradient / lipschitz)
        trial_gradient, step = last[1] + qp.matrix.times(trial - last[0]), trial - point
        curvature, length = dot(step, trial_gradient - gradient), dot(step, step)
        if not curvature > lipschitz * length > 0:
            break
        lipschitz = max(1.1 * lipschitz, curvature / length)
    return trial, trial_gradient, max(lipschitz, 1e-12)
