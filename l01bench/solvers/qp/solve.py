"""The one entry to the box QP. It follows the route that `route.choose_route` gives."""

from dataclasses import replace
from functools import partial

import numpy as np

from l01bench.numerics.memory import values_in
from l01bench.numerics.threads import blas_threads, own_threads
from l01bench.problems import units
from l01bench.problems.kernels import by_blocks
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.decomposition.coordinate import coordinate_descent
from l01bench.solvers.qp.decomposition.working_set import solve_by_working_sets
from l01bench.solvers.qp.landmarks.near_rows import solve_on_landmarks
from l01bench.solvers.qp.merging import solve_merged
from l01bench.solvers.qp.route import NAMED, Route, choose_route
from l01bench.solvers.qp.sssnal.augmented_lagrangian import sssnal
from l01bench.solvers.qp.unbounded import solve_unbounded
from l01bench.solvers.solution import Solution, Stopping

_FEWEST_FOR_BLAS_THREADS = 300
"""Dense features."""


def solve_qp(
    qp: BoxQP, stopping: Stopping, start: np.ndarray | None = None, solver: str = "auto",
    cache_size: float = 200, gradient: np.ndarray | None = None,
) -> Solution:  # fmt: skip
    """Solve a QP whose equality has all coefficients one. `cache_size` is in MB.

    A `gradient` is that of a feasible `start`, and saves a product. Both may be overwritten.
    Our methods work out the QP's units, unless it comes with its own.
    """
    if np.isinf(qp.upper - qp.lower).any():
        bounded = partial(solve_qp, solver=solver, cache_size=cache_size)
        return solve_unbounded(bounded, qp, stopping)
    route, room = choose_route(solver, qp.matrix), values_in(cache_size)
    with own_threads():
        if route.named:
            qp = qp.in_natural_units(units.AS_PUBLISHED)
            qp = replace(qp, matrix=qp.matrix.with_column_store(room))
            return replace(NAMED[route.named](qp, stopping, start), method=route.named)
        qp = qp.in_natural_units() if qp.units is units.AS_GIVEN else qp
        if route.coordinate_descent:
            outcome = coordinate_descent(qp, stopping, start)
            if isinstance(outcome, Solution):
                return outcome
            start, gradient = outcome.start, None
        if distinct := qp.matrix.distinct(qp.linear):
            finish = partial(_finish, route, room)
            return solve_merged(finish, qp, stopping, start, distinct, gradient)
        return _finish(route, room, qp, stopping, start, gradient)


def _finish(
    route: Route, room: float, qp: BoxQP, stopping: Stopping, start: np.ndarray | None,
    gradient: np.ndarray | None = None,
) -> Solution:  # fmt: skip
    """The methods that gain from merging equal rows. `room` is how many values may be held."""
    if route.smoothed_newton:
        return solve_on_landmarks(partial(_finish_part, room), qp, stopping, start, room)
    factor = qp.matrix.factor
    if route.working_sets:
        posed = replace(qp, matrix=by_blocks(factor)) if factor else qp
        outcome = solve_by_working_sets(posed, stopping, start, room, gradient)
        if isinstance(outcome, Solution):
            return outcome
        start = outcome.start
    assert factor, "working sets hand over only a Q with features"
    is_dense = isinstance(factor.features, np.ndarray)
    with blas_threads(is_dense and factor.features.shape[1] > _FEWEST_FOR_BLAS_THREADS):
        return sssnal(qp, stopping, start)


def _finish_part(room: float, qp: BoxQP, stopping: Stopping, start: np.ndarray) -> Solution:
    return _finish(choose_route("auto", qp.matrix), room, qp, stopping, start)


def solve_again(qp: BoxQP, stopping: Stopping, last: Solution, cache_size: float = 200) -> Solution:
    """From the solution of the same QP in another box."""
    if qp.matrix.on_landmarks:  # its function is the start, and moving x would spoil that
        return solve_qp(qp, stopping, last.point, cache_size=cache_size)
    start, gradient = qp.feasible(last.point), None
    if not qp.matrix.factor:
        gradient = last.multipliers + qp.matrix.times(start - last.point)
    return solve_qp(qp, stopping, start, cache_size=cache_size, gradient=gradient)
