"""The box QP with a kernel, in bounded memory. The equality's coefficients must be ones.

The work goes in phases, each of which starts and ends with an exact gradient:

1. Quick, rough rounds go on until few variables have not settled at a bound.
2. Q is stored on those few, and they are solved exactly.
3. The rest of the gradient is brought up to date in double precision.

So whatever the rounds got wrong is seen, and the next phase mends it. One or two phases are usual.
"""

from math import isqrt

import numpy as np

from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.decomposition.rounds import ALWAYS_STORED, Rounds
from l01bench.solvers.qp.decomposition.selection import survey
from l01bench.solvers.qp.decomposition.stored import solve_stored
from l01bench.solvers.qp.sssnal.augmented_lagrangian import status_at_rounding_floor
from l01bench.solvers.solution import HandOver, Solution, Status, Stopping

_STORED_PER_MULTIPLICATION = 15
"""The dearer a kernel value, the larger the matrix that is better stored than partly recomputed."""
_PATIENCE = 8


def solve_by_working_sets(
    qp: BoxQP, stopping: Stopping, start: np.ndarray | None, room: float,
    gradient: np.ndarray | None = None,
) -> Solution | HandOver:  # fmt: skip
    """`room` is how many kernel values may be held at once. A `gradient` is the start's, which
    must then be feasible. Both are overwritten.

    If Q has features, it hands over a problem that suits SSsNAL better, or on which it stalls.
    """
    assert (qp.normal == 1).all()
    x = np.zeros(len(qp.linear)) if start is None else start
    if gradient is None:
        x = qp.project(x)
        gradient = qp.gradient(x) if x.any() else qp.linear.copy()
    rounds = Rounds(qp, x, stopping, max(8, isqrt(int(room))))
    history, idle, best, objective = stopping.history(), 0, np.inf, np.inf

    while True:
        residual, strict = qp.residuals(x, gradient)
        previous, objective = objective, qp.objective(x, gradient)
        if stopping.record:
            history.add(objective=objective, residual=residual)
        improved = strict < 0.9 * best or objective < previous - 1e-12 * abs(objective)
        idle, best = 0 if improved else idle + 1, min(best, strict)
        # A start that barely meets the tolerance is polished, which costs little.
        status = stopping.status(strict if rounds.count else 10 * strict, rounds.count)
        if not status and rounds.gives_up():
            return HandOver(start)
        if status or idle > _PATIENCE or not np.isfinite(strict):
            break
        if not objective < previous:  # single precision has led it astray
            rounds.quick = rounds.exact
        _phase(rounds, gradient, stopping.tol)

    status = status or status_at_rounding_floor(residual, strict, stopping)
    if status is Status.STALLED and rounds.factor:
        return HandOver(start)
    intercept = qp.multiplier(x, gradient)
    return Solution(
        x, objective, residual, rounds.count, status, intercept, gradient, history,
        method="working-sets",
    )  # fmt: skip


def _phase(rounds: Rounds, gradient: np.ndarray, tol: float) -> None:
    """Moves x and its gradient in place. `tol` is the residual to aim at."""
    qp, matrix, x, anchor = rounds.qp, rounds.exact, rounds.x, rounds.x.copy()
    everything = np.arange(len(x))
    violation = survey(qp, x, gradient, everything).violation
    active = everything if _stores_all(rounds) else rounds.narrow(gradient, tol)
    if active is None:
        gradient += matrix.times(x - anchor)
        if rounds.wants_face:
            rounds.finish_on_face(gradient, tol)
        return

    rounds.count += 1
    gradient[active] += matrix.times(x - anchor, active)
    target = min(violation / 4, rounds.final_violation(tol))
    if len(x) <= ALWAYS_STORED:  # one more digit costs less than another phase would
        target /= 10
    part = rounds.part(matrix.gram or matrix.submatrix(active), active, gradient)
    solve_stored(part, target, rounds.stopping)
    x[active], gradient[active] = part.x, part.gradient
    if len(rest := np.delete(everything, active)):
        gradient[rest] += matrix.times(x - anchor, rest)


def _stores_all(rounds: Rounds) -> bool:
    if rounds.exact.gram:
        return True
    # With the linear kernel, the products that storing would save cost next to nothing.
    work = 0 if rounds.factor else rounds.exact.work_per_entry
    most = min(rounds.capacity, ALWAYS_STORED + _STORED_PER_MULTIPLICATION * work)
    return rounds.count == 0 and len(rounds.x) <= most
