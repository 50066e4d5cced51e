"""The one entry to the box QP: merge equal rows, choose how to hold Q, and run the solver."""

from dataclasses import replace
from functools import partial

import numpy as np

from l01bench.numerics.memory import values_in
from l01bench.numerics.threads import blas_threads, own_threads
from l01bench.problems import units
from l01bench.problems.kernels import by_blocks
from l01bench.problems.qmatrix import QMatrix
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.decomposition.coordinate import affordable_passes, coordinate_descent
from l01bench.solvers.qp.decomposition.working_set import solve_by_working_sets
from l01bench.solvers.qp.merging import solve_merged
from l01bench.solvers.qp.published.fapg import fapg
from l01bench.solvers.qp.published.p2gp import p2gp
from l01bench.solvers.qp.published.sssnal_paper import sssnal_paper
from l01bench.solvers.qp.sssnal.augmented_lagrangian import sssnal
from l01bench.solvers.qp.unbounded import solve_unbounded
from l01bench.solvers.solution import Solution, Status, Stopping

_AS_PUBLISHED = {"sssnal-paper": sssnal_paper, "fapg": fapg, "p2gp": p2gp}
"""These get the problem as it is posed, with none of our additions, and the same column store."""
SOLVERS = ("sssnal", *_AS_PUBLISHED)
_FEWEST_FOR_WORKING_SETS = 100
"""Features, below which a Newton step is too cheap to be worth avoiding."""
_FEWEST_PASSES = 30
"""That coordinate descent must be able to afford, for it to be tried."""


def solve_qp(
    qp: BoxQP,
    stopping: Stopping,
    start: np.ndarray | None = None,
    solver: str = "sssnal",
    cache_size: float = 200,
) -> Solution:
    """Solve a QP whose equality has all coefficients one. `cache_size` is in MB."""
    if np.isinf(qp.upper - qp.lower).any():
        bounded = partial(solve_qp, solver=solver, cache_size=cache_size)
        return solve_unbounded(bounded, qp, stopping)
    room = values_in(cache_size)
    run = partial(_run, room)
    with own_threads():
        if solver in _AS_PUBLISHED:
            qp = qp.in_natural_units(units.AS_PUBLISHED)
            qp = replace(qp, matrix=qp.matrix.with_column_store(room))
            return _AS_PUBLISHED[solver](qp, stopping, start)
        qp = qp.in_natural_units()
        suits = _suits_coordinates(qp.matrix) and not stopping.record
        if suits and (solution := coordinate_descent(qp, stopping, start)):
            if solution.status is not Status.STALLED:
                return solution
            start = solution.point
        distinct = qp.matrix.distinct(qp.linear)
        if distinct is None:
            return run(qp, stopping, start)
        return solve_merged(run, qp, stopping, start, distinct)


def _run(room: float, qp: BoxQP, stopping: Stopping, start: np.ndarray | None) -> Solution:
    """`room` is how many kernel values may be held at once."""
    if (matrix := qp.matrix.factor) is None:
        return solve_by_working_sets(qp, stopping, start, room)
    width = matrix.features.shape[1]
    if width >= _FEWEST_FOR_WORKING_SETS:
        as_kernel = replace(qp, matrix=by_blocks(matrix))
        solution = solve_by_working_sets(as_kernel, stopping, start, room)
        if solution.status is not Status.STALLED:
            return solution
    with blas_threads(isinstance(matrix.features, np.ndarray) and width > 300):
        return sssnal(qp, stopping, start)


def _suits_coordinates(matrix: QMatrix) -> bool:
    if (factor := matrix.factor) is None:
        return False
    return affordable_passes(factor.features.shape[0], factor.features) > _FEWEST_PASSES
