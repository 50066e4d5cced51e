"""Dual coordinate descent, for Q = LLᵀ and an equality with all coefficients one.

It keeps w = Lᵀx, so moving one variable costs two passes over its row. The equality Σ x = d is
handled by an augmented Lagrangian: with the excess s = Σ x − d, the gradient of x_i is
w·L_i + c_i + b + ρs, and after each shuffled pass b grows by ρs.

On wide sparse rows such as text, Q is well conditioned and a few dozen passes are enough. On most
other data it crawls. So it watches its own rate, and gives up when another method would be faster.
"""

from typing import NamedTuple

import numpy as np

from l01bench.history import History, recording
from l01bench.numerics import rows
from l01bench.numerics.compiling import compiled
from l01bench.numerics.lapack import norm
from l01bench.numerics.rows import Rows
from l01bench.numerics.shuffling import shuffle_front
from l01bench.problems.projection import clip, project
from l01bench.problems.qp import BoxQP
from l01bench.solvers.solution import HandOver, Solution, Stopping

_PENALTY = 0.01
"""ρ, as a share of the rows' mean squared norm. A narrow box keeps s small, and needs more."""
_OVERSHOOT = 1.15
"""Each move goes this far past its own minimum, which saves some passes on text."""
_SETTLED = 0.5
"""A variable whose gradient holds it at a bound by this share of the largest is left out."""
_NEGLIGIBLE = 0.4
"""A move for less than this share of the typical gradient is not worth its pass over the row."""
_STUBBORN = 1.5
"""A gradient this many times the typical one earns another visit in the same pass. Late in a run,
a few variables hold most of the error."""
_FIRST_REVIEW = 4
_SHARE_ON_TRUST = 0.02
"""Of the passes that it can afford, since the first ones say little of the rate."""
_MOST_PASSES = 8192
_MOST_CHECKS = 10
_WORTH_KEEPING = 1e-2


class _Problem(NamedTuple):
    features: Rows
    curvatures: np.ndarray
    linear: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    penalty: float


class _Progress(NamedTuple):
    """What a pass found, which guides the next."""

    active: int
    """How many variables, at the front of the order, are still visited."""
    intercept: float
    excess: float
    residual: float
    """An estimate of R_KKT, from the gradients as they were met."""
    typical: float
    """Of the gradients that could move their variables."""
    largest: float


def coordinate_descent(
    qp: BoxQP, stopping: Stopping, start: np.ndarray | None
) -> Solution | HandOver:
    """If it gives up near the optimum it hands over its point, and farther off the same start."""
    factor = qp.matrix.factor
    assert factor
    norms = factor.diagonal()
    penalty = _PENALTY * max(norms.mean(), 1 / np.mean(qp.upper - qp.lower))
    if not penalty < np.inf:
        return HandOver(start)
    problem = _Problem(factor.features, norms + penalty, qp.linear, qp.lower, qp.upper, penalty)
    x = np.clip(0.0 if start is None else start, qp.lower, qp.upper)
    weights, order = factor.weights(x), np.arange(len(x))
    last = _Progress(len(x), 0.0, x.sum() - qp.level, 0.0, 0.0, np.inf)
    estimates: list[float] = []
    strictness, checks, history = 1.0, 0, stopping.history()

    while True:
        passes = len(estimates) + 1
        last = _Progress(*_pass(problem, x, weights, order, last, passes))
        if stopping.record:
            _record(history, qp, x)
        if last.typical == 0:  # nothing moves but the intercept, which may unsettle any variable
            order, last = np.arange(len(x)), last._replace(active=len(x), largest=np.inf)
        estimates.append(strictness * last.residual)
        gives_up = _is_too_slow(estimates, stopping.tol, last.active, problem.features)
        if not (stopping.status(estimates[-1], passes) or gives_up):
            continue
        if gives_up and not last.residual < _WORTH_KEEPING:
            return HandOver(start)
        point, checks = _onto_plane(qp, x), checks + 1
        gradient = qp.gradient(point)
        residual, strict = qp.residuals(point, gradient)
        if status := stopping.status(strict, passes):
            objective, intercept = qp.objective(point, gradient), qp.multiplier(point, gradient)
            return Solution(
                point, objective, residual, passes, status, intercept, gradient, history,
                method="coordinate-descent",
            )  # fmt: skip
        if gives_up or checks == _MOST_CHECKS:
            return HandOver(point)
        strictness = strict / residual
        order, last = _with_violators(qp, x, gradient + last.intercept, order, last)


@compiled
def _pass(
    problem: _Problem, x: np.ndarray, weights: np.ndarray, order: np.ndarray, last: _Progress,
    number: int,
) -> tuple[int, float, float, float, float, float]:  # fmt: skip
    """Returns the fields of `_Progress`."""
    features, curvatures, linear, lower, upper, penalty = problem
    settled, negligible = _SETTLED * last.largest, _NEGLIGIBLE * last.typical
    overshoot = _OVERSHOOT if number > 1 else 1.0
    excess, kept, moving, squares, largest = last.excess, 0, 0, 0.0, 0.0
    shuffle_front(order[: last.active], last.active, number)
    queue, queued = np.empty(last.active * 3 // 2 + 1, np.int64), last.active
    for k in range(queued):
        queue[k] = order[k]
    for k in range(len(queue)):
        if k == queued:
            break
        i, is_first_visit = queue[k], k < last.active
        rows.fetch_row(features, queue[min(k + 1, queued - 1)])
        gradient = (
            rows.row_dot(features, i, weights) + linear[i] + last.intercept + penalty * excess
        )
        is_held, size = x[i] <= lower[i] if gradient > 0 else x[i] >= upper[i], abs(gradient)
        if is_first_visit and not (is_held and size > settled):
            order[kept], kept = i, kept + 1
        if is_first_visit and not is_held:
            moving, squares, largest = moving + 1, squares + size**2, max(largest, size)
        if is_held or size <= negligible:
            continue
        moved = clip(x[i] - overshoot * gradient / curvatures[i], lower[i], upper[i])
        rows.add_row(features, i, moved - x[i], weights)
        x[i], excess = moved, excess + (moved - x[i])
        if size > _STUBBORN * last.typical > 0 and queued < len(queue):
            queue[queued], queued = i, queued + 1
    largest = max(largest, abs(penalty * excess) / _SETTLED)
    intercept, typical = last.intercept + penalty * excess, np.sqrt(squares / max(1, moving))
    residual = np.sqrt(squares + (penalty * excess) ** 2) / (1 + norm(x))
    return kept, intercept, excess, residual, typical, largest


def _record(history: History, qp: BoxQP, x: np.ndarray) -> None:
    """Of the point that would be returned now, since x itself is off the equality."""
    with recording():
        point = _onto_plane(qp, x)
        gradient = qp.gradient(point)
        residual = qp.residuals(point, gradient)[0]
        history.add(objective=qp.objective(point, gradient), residual=residual)


def _onto_plane(qp: BoxQP, x: np.ndarray) -> np.ndarray:
    """By moving only the free variables if that is enough, so that no support vector is added."""
    free = qp.free(x)
    lower, upper = np.where(free, qp.lower, x), np.where(free, qp.upper, x)
    slack = 1e-14 * np.abs(x).sum()
    if not lower.sum() - slack <= qp.level <= upper.sum() + slack:
        return qp.project(x)
    return project(x, qp.normal, qp.level, lower, upper) if free.any() else x.copy()


def _with_violators(
    qp: BoxQP, x: np.ndarray, reduced: np.ndarray, order: np.ndarray, last: _Progress
) -> tuple[np.ndarray, _Progress]:
    """Visit again the variables that were left out too soon."""
    wanted = np.where(reduced > 0, x > qp.lower, x < qp.upper)
    wanted[order[: last.active]] = True
    order = np.argsort(~wanted, kind="stable")
    return order, last._replace(active=int(wanted.sum()), typical=0.0, largest=np.inf)


def _is_too_slow(estimates: list[float], tol: float, active: int, features: Rows) -> bool:
    """Whether, at the rate of the later half of the passes, another method would end sooner."""
    done = len(estimates)
    if done < _FIRST_REVIEW or done & (done - 1):  # each review waits twice as long
        return False
    affordable = affordable_passes(active, features)
    before, now = min(estimates[: done // 2]), min(estimates[done // 2 :])
    if now < tol or done < _SHARE_ON_TRUST * affordable:
        return done >= _MOST_PASSES
    needed = np.log(now / tol) / np.log(before / now) * done / 2 if now < before else np.inf
    return done >= _MOST_PASSES or needed > affordable


def affordable_passes(active: int, features: Rows) -> float:
    """The passes over this many rows that cost as much as solving them by factoring would.

    In nanoseconds, that takes a few factorings at 0.01 times the size cubed, and some products.
    A product takes 0.3 for each unit of `product_work`.
    """
    (count, width), product = features.shape, 0.3 * rows.product_work(features)
    factoring = 0.05 * min(active / 2, width) ** 3 + 10 * product
    return min(_MOST_PASSES, factoring / (active * (product / count + 30) + 2e4))
