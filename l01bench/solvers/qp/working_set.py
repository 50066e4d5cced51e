"""SSsNAL for a kernel matrix that is too large, or too dear, to store.

Each round stores Q on a working set: the free variables and those most inclined to move. It solves
that small problem, then updates the whole gradient by the columns that changed. Every round lowers
the objective, and memory is the working set's square. The equality's coefficients must be ones.

Within a round SMO goes first, and stands in for the paper's gradient start (Algorithm 4). When it
has cost as much as a few Newton steps would, SSsNAL finishes.
"""

from itertools import count

import numpy as np

from l01bench.numerics.threads import blas_threads
from l01bench.problems.qmatrix import Gram
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.smo import smo
from l01bench.solvers.qp.sssnal import sssnal, status_at_rounding_floor
from l01bench.solvers.solution import History, Solution, Stopping

_NEWCOMERS = 768
"""The fewest variables that join the free ones in a working set."""
_PATIENCE = 8


def solve_by_working_sets(
    qp: BoxQP, stopping: Stopping, start: np.ndarray | None, capacity: int
) -> Solution:
    """`capacity` is the most variables that a working set may hold."""
    assert (qp.normal == 1).all()
    x = qp.project(np.zeros(len(qp.linear)) if start is None else start)
    gradient, random = qp.gradient(x), np.random.default_rng(0)
    history, idle, best, objective = History(), 0, np.inf, np.inf

    for rounds in count():
        residual, strict = qp.residuals(x, gradient)
        previous, objective = objective, qp.objective(x, gradient)
        if stopping.record:
            history.add(objective=objective, residual=residual)
        improved = strict < 0.9 * best or objective < previous - 1e-12 * abs(objective)
        idle, best = 0 if improved else idle + 1, min(best, strict)
        status = stopping.status(strict, rounds)
        if status or idle > _PATIENCE or not np.isfinite(strict):
            break

        chosen, violation, complete = _choose(qp, x, gradient, capacity, random)
        # The violation at which the free variables alone would meet the tolerance.
        denominator = (1 + np.linalg.norm(x)) * residual / strict
        free = np.sum(qp.free(x) * (1 if qp.copies is None else qp.copies))
        final = min(1.5 * stopping.tol * denominator / np.sqrt(1 + free), violation / 4)
        # While violators wait outside, a precise solution would only be undone.
        target = max(final, violation * (0.01 if complete else 0.3))
        if len(chosen) == len(x):
            target = final = final / (10 if rounds == 0 else 1)

        change = np.zeros(len(x))
        limits = Stopping(final if complete else target, 100, stopping.deadline)
        moved = _solve_part(qp, chosen, x[chosen], gradient[chosen], target, limits)
        change[chosen], x[chosen] = moved - x[chosen], moved
        gradient += qp.matrix.times(change)

    status = status or status_at_rounding_floor(residual, strict, stopping)
    intercept = qp.multiplier(x, gradient)
    return Solution(x, objective, residual, rounds, status, intercept, gradient, history)


def _choose(
    qp: BoxQP, x: np.ndarray, gradient: np.ndarray, capacity: int, random: np.random.Generator
) -> tuple[np.ndarray, float, bool]:
    """The working set, the largest violation by a pair, and whether the set has every violator."""
    reduced = gradient + qp.multiplier(x, gradient)
    rise, fall = np.where(x < qp.upper, -reduced, -np.inf), np.where(x > qp.lower, reduced, -np.inf)
    violation = rise.max() + fall.max()
    if len(x) <= min(_NEWCOMERS, capacity):
        return np.arange(len(x)), violation, True

    chosen = qp.free(x)
    free = int(np.count_nonzero(chosen))
    complete = free <= 0.85 * capacity
    if complete:
        rise[chosen] = fall[chosen] = -np.inf
        each_way = min(capacity - free, max(_NEWCOMERS, free // 2)) // 2
    else:  # the free variables do not all fit, so they compete like the rest
        chosen[:], each_way = False, capacity // 2
    each_way = min(max(each_way, 1), len(x) - 1)
    for scores in (rise, fall):
        violators = np.flatnonzero(scores > 0)
        if len(violators) > each_way:
            # The worst violators crowd together and mostly repeat one another; a random sample
            # covers the data, and takes a third as many rounds.
            scores[random.choice(violators, each_way * 3 // 4, replace=False)] = np.inf
            complete = False
        best = np.argpartition(-scores, each_way)[:each_way]
        chosen[best[scores[best] > -np.inf]] = True
    return np.flatnonzero(chosen), violation, complete


def _solve_part(
    qp: BoxQP, chosen: np.ndarray, x: np.ndarray, gradient: np.ndarray, target: float,
    newton_limits: Stopping,
) -> np.ndarray:  # fmt: skip
    """The chosen variables with the others held: to `target` by SMO, or to the limits' by Newton.

    Both are pair violations. Newton's may be tighter, since its last digits come almost free.
    """
    matrix = qp.matrix.restricted(chosen)
    assert isinstance(matrix, Gram)
    lower, upper, size, steps = qp.lower[chosen], qp.upper[chosen], len(x), 0
    while True:
        violation, more = smo(matrix.entries, lower, upper, x, gradient, target, 2 * size)
        if not violation > target:
            return x
        steps, free = steps + more, int(np.count_nonzero((x > lower) & (x < upper)))
        # Both sides count the time that SMO takes for one entry.
        if steps * (size + 100) > 8 * (free**3 / 100 + size * free + 1e5):
            break

    part = BoxQP(matrix, gradient - matrix.times(x), np.ones(size), x.sum(), lower, upper)
    tol = part.residuals(x, gradient)[1] * newton_limits.tol / violation
    sigma = np.abs(x).max() / violation / 30
    with blas_threads(free > 1000):
        solution = sssnal(
            part, Stopping(tol, newton_limits.max_iter, newton_limits.deadline), x, sigma
        )
    lowered = solution.converged or solution.objective <= part.objective(x, gradient)
    return solution.point if lowered else x
