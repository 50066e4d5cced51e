"""The hinge duals of every pair of classes: small ones together by SMO, the rest by `solve_qp`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from l01bench.history import History, recording
from l01bench.numerics.memory import values_in
from l01bench.numerics.threads import own_threads, split_range
from l01bench.problems.class_pairs import UNFINISHED, OneVsOne, PairFits, keep_point, members_of
from l01bench.problems.qp import BoxQP, hinge_dual, sides
from l01bench.solvers.qp.decomposition.small_pairs import solve_small_pairs
from l01bench.solvers.qp.options import QPOptions
from l01bench.solvers.qp.path import Path
from l01bench.solvers.qp.route import METHODS, choose_route
from l01bench.solvers.solution import Solution, Status, named_together
from l01bench.solvers.watching import stage

PairSolver = Callable[[BoxQP, np.ndarray, np.ndarray], tuple[BoxQP, Solution]]
"""Is given a pair's hinge dual, its rows and a start. Returns the QP that it solved, and how."""
_CACHES_PER_PAIR = 4
"""A pair's Q may be this many times its thread's share, since few of its rows are ever stored."""
_NANOSECONDS_PER_PAIR = 1e8
"""An overestimate, so that threads take the pairs one at a time."""


def solve_pairs(
    problem: OneVsOne, fits: PairFits, options: QPOptions, path: Path | None = None
) -> list[Solution]:
    """Solve the pairs that `fits` shows as unfinished, from its coefficients, and write them there.

    A lone pair may follow a path instead. The first solution stands for all the pairs that did
    not need `solve_qp`, if there are any, and has the first pair's history.
    """
    history = options.stopping().history() if options.record else None
    if np.inf > problem.C and not path:  # compiled SMO needs finite bounds
        if history is not None:
            _record_cold_start(history, problem, fits)
        problem = _by_smo(problem, fits, options)
    if history is not None:  # SMO does not stop to be watched, so its curve is a start and an end
        history.add(objective=fits.objectives[0], residual=fits.residuals[0])

    def solve(qp: BoxQP, _: np.ndarray, start: np.ndarray) -> tuple[BoxQP, Solution]:
        if path:
            return qp, options.solve_along(path, qp, problem.C)
        return qp, options.solve(qp, start if start.any() else None)

    left = (fits.methods == UNFINISHED).nonzero()[0].tolist()
    if len(left) == len(fits.methods):
        return solve_each(problem, left, fits, options.cache_size, solve)
    summary = options.reported(_summary(fits, history or {}))
    if not left:
        return [summary]
    rest = solve_each(problem, left, fits, options.cache_size, solve)
    return [replace(summary, history=rest[0].history) if left[0] == 0 else summary, *rest]


def _by_smo(problem: OneVsOne, fits: PairFits, options: QPOptions) -> OneVsOne:
    """Returns the problem with its Q stored, if SMO stored it."""
    space, matrix, pairs, C = problem
    if not (most := choose_route(options.solver, matrix, len(pairs.firsts)).smo_up_to):
        return problem
    limits = most, options.tol, options.seconds, values_in(options.cache_size)
    return OneVsOne(space, solve_small_pairs(matrix, pairs, *limits, fits), pairs, C)


def _record_cold_start(history: History, problem: OneVsOne, fits: PairFits) -> None:
    with recording():
        members, labels, slots = members_of(problem.pairs, 0)
        x = fits.coefficients[slots, members]
        if not x.any():  # then Q plays no part
            qp = hinge_dual(problem.matrix, labels, problem.pairs.bounds[members])
            history.add(objective=0.0, residual=qp.residuals(x, qp.linear)[0])


def solve_each(
    problem: OneVsOne, left: list[int], fits: PairFits, cache_size: float, solver: PairSolver
) -> list[Solution]:
    """Solve these pairs, side by side if they are many and small, and write them to `fits`."""
    found: dict[int, Solution] = {}

    def solve(chosen: list[int], first: int, last: int) -> None:
        for pair in chosen[first:last]:
            with stage(len(found) / len(left), (len(found) + 1) / len(left)):
                found[pair] = _solve_pair(problem, pair, fits, solver)

    with own_threads() as threads:
        # With few pairs the threads are better spent within each. A large pair needs all the cache.
        room = _CACHES_PER_PAIR * values_in(cache_size)
        is_small = threads * problem.pairs.sizes() ** 2.0 <= room
        small = [pair for pair in left if is_small[pair]]
        if threads > 1 and len(small) >= 2 * threads:
            split_range(partial(solve, small), len(small), len(small) * _NANOSECONDS_PER_PAIR)
        solve([pair for pair in left if pair not in found], 0, len(left))
    return [found[pair] for pair in left]


def _summary(fits: PairFits, history: dict[str, list[float]]) -> Solution:
    done = fits.methods != UNFINISHED
    objective, residual = fits.objectives[done].sum(), fits.residuals[done].max()
    method = named_together(METHODS[k] for k in set(fits.methods.tolist()) - {UNFINISHED})
    return Solution(
        np.empty(0), objective, residual, 1, Status.CONVERGED, history=history, method=method
    )


def _solve_pair(problem: OneVsOne, pair: int, fits: PairFits, solver: PairSolver) -> Solution:
    space, matrix, pairs, _ = problem
    members, labels, slots = members_of(pairs, pair)
    in_order = members.argsort()
    members, labels, slots = members[in_order], labels[in_order], slots[in_order]
    if len(pairs.firsts) > 1:
        matrix = space.part(matrix, members)
    qp, start = hinge_dual(matrix, labels, pairs.bounds[members]), fits.coefficients[slots, members]
    qp, solution = solver(qp, members, start)
    x = solution.point
    keep_point(fits, pair, members, slots, x, sides(x, qp.lower, qp.upper))
    fits.intercepts[pair], fits.iterations[pair] = solution.intercept, solution.iterations
    fits.objectives[pair], fits.residuals[pair] = solution.objective, solution.residual
    fits.methods[pair] = METHODS.index(solution.method)
    return solution
