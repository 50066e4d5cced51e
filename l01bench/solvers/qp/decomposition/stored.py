"""The box QP on a stored Q, to a given violation by pairs. The equality's coefficients are ones.

SMO goes first, and stands in for the paper's gradient start (Algorithm 4). Once it has cost as much
as an exact method would, one takes over: pivoting if few variables are free, and else a step on the
face. If those do not finish, SSsNAL does.
"""

from time import perf_counter

import numpy as np

from l01bench.numerics.threads import blas_threads
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.decomposition.face import WORTH_THREADS, Growth, Part, step_on_face
from l01bench.solvers.qp.decomposition.pivoting import pivot
from l01bench.solvers.qp.decomposition.smo import newton_work, smo
from l01bench.solvers.qp.sssnal.augmented_lagrangian import sssnal
from l01bench.solvers.solution import Stopping

_MOST_FACE_STEPS = 8
_MOST_NEWTON_STEPS = 100
_FEWEST_FOR_FACE, _MOST_FOR_PIVOTS = 400, 1200
"""Free variables. Between these, a step on the face is tried before pivoting."""
_FEWEST_FOR_GROWTH = 2500
"""With so many, growing one factor is cheaper than a second step."""
_PIVOT_WORK, _PIVOT_WORK_PER_SECOND = 6e9, 4e9
"""The first keeps one call short enough for Ctrl-C."""
_CHEAPER_HERE = 1.3e6
"""What `newton_work` allows for leaving compiled code, which has been left already."""


def by_smo(part: Part, target: float, stopping: Stopping, work: float = 0.0) -> tuple[float, float]:
    """To `target`, or until Newton would be cheaper. Returns the violation, and SMO's work."""
    box = part.lower, part.upper
    while True:
        violation, work = smo(part.matrix, box, part.x, part.gradient, target, work)
        if stopping.out_of_time() or not violation > target:
            return violation, work
        if work > newton_work(len(part.x), int(np.count_nonzero(part.free()))):
            return violation, work


def solve_stored(part: Part, target: float, stopping: Stopping, patience: int = 3) -> None:
    """`patience` is how many steps on the face may fail. SMO gets twice as long after each."""
    failures, violation = 0, _violation(part)
    for attempt in range(_MOST_FACE_STEPS + 1):
        turns = 2**failures
        while turns:
            before, violation = violation, by_smo(part, target, stopping, _CHEAPER_HERE)[0]
            if not violation > target or stopping.out_of_time():
                return
            # A turn is free if a third of its gain would end the work, and a factoring is dear.
            is_nearly_done = violation < target * (before / violation) ** (1 / 3)
            turns -= not (is_nearly_done and len(part.x) > _MOST_FOR_PIVOTS)
        if attempt == _MOST_FACE_STEPS:
            break
        free = int(np.count_nonzero(part.free()))
        growth = Growth(target, len(part.x) ** 2, stopping) if free > _FEWEST_FOR_GROWTH else None
        if free >= _FEWEST_FOR_FACE and step_on_face(part, growth):
            continue
        most = _MOST_FOR_PIVOTS if failures else 2 * _FEWEST_FOR_FACE
        if free <= most and not _by_pivots(part, target, stopping) > target:
            return
        failures += 1
        if failures == patience:
            break
    with blas_threads(int(part.free().sum()) > WORTH_THREADS):
        _by_sssnal(part, violation, target, stopping)


def _violation(part: Part) -> float:
    _, x, gradient, lower, upper = part
    return gradient[x > lower].max(initial=-np.inf) - gradient[x < upper].min(initial=np.inf)


def _by_pivots(part: Part, target: float, stopping: Stopping) -> float:
    work = min(_PIVOT_WORK, (stopping.deadline - perf_counter()) * _PIVOT_WORK_PER_SECOND)
    limits = min(len(part.x), 2 * _MOST_FOR_PIVOTS), work
    return pivot(part.matrix, (part.lower, part.upper), part.x, part.gradient, target, limits)


def _by_sssnal(part: Part, violation: float, target: float, stopping: Stopping) -> None:
    matrix, x, gradient, lower, upper = part
    qp = BoxQP(matrix, gradient - matrix.times(x), np.ones(len(x)), x.sum(), lower, upper)
    qp = qp.in_natural_units()
    tol = qp.residuals(x, gradient)[1] * target / violation
    limits = Stopping(tol, _MOST_NEWTON_STEPS, stopping.deadline)
    solution = sssnal(qp, limits, x.copy(), np.abs(x).max() / violation / 30)
    if solution.converged or solution.objective <= qp.objective(x, gradient):
        x[:], gradient[:] = solution.point, solution.multipliers
