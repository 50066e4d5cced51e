"""The hinge duals of every pair of classes: small ones together by SMO, the rest by `solve_qp`."""

from functools import partial

import numpy as np

from l01bench.numerics.memory import values_in
from l01bench.numerics.threads import own_threads, split_range
from l01bench.problems.class_pairs import OneVsOne, PairFits, keep_point, members_of
from l01bench.problems.qp import hinge_dual, sides
from l01bench.solvers.qp.decomposition.small_pairs import solve_small_pairs
from l01bench.solvers.qp.options import QPOptions
from l01bench.solvers.qp.path import Path
from l01bench.solvers.qp.route import choose_route
from l01bench.solvers.solution import Solution, Status

_CACHES_PER_PAIR = 4
"""A pair's Q may be this many times its thread's share, since few of its rows are ever stored."""
_NANOSECONDS_PER_PAIR = 1e8
"""An overestimate, so that threads take the pairs one at a time."""


def solve_pairs(
    problem: OneVsOne, fits: PairFits, options: QPOptions, path: Path | None = None
) -> list[Solution]:
    """Solve the pairs that `fits` shows as unfinished, from its coefficients, and write them there.

    A lone pair may follow a path instead. The first solution stands for all the pairs that did
    not need `solve_qp`, if there are any.
    """
    pairs, room = problem.pairs, values_in(options.cache_size)
    # Compiled SMO needs finite bounds.
    if np.inf > problem.C and not path and not options.record:
        most = choose_route(options.solver, problem.matrix, len(pairs.firsts)).smo_up_to
        limits = most, options.tol, options.seconds, room
        problem = problem._replace(matrix=solve_small_pairs(problem.matrix, pairs, *limits, fits))
    left = (fits.iterations == 0).nonzero()[0].tolist()
    solutions = [options.reported(_summary(fits))] if len(left) < len(pairs.firsts) else []
    return solutions + _solve_each(problem, left, fits, options, path) if left else solutions


def _solve_each(
    problem: OneVsOne, left: list[int], fits: PairFits, options: QPOptions, path: Path | None
) -> list[Solution]:
    found: dict[int, Solution] = {}

    def solve(chosen: list[int], first: int, last: int) -> None:
        for pair in chosen[first:last]:
            found[pair] = _solve_pair(problem, pair, fits, options, path)

    with own_threads() as threads:
        # With few pairs the threads are better spent within each. A large pair needs all the cache.
        room = _CACHES_PER_PAIR * values_in(options.cache_size)
        is_small = threads * problem.pairs.sizes() ** 2.0 <= room
        small = [pair for pair in left if is_small[pair]]
        if threads > 1 and len(small) >= 2 * threads:
            split_range(partial(solve, small), len(small), len(small) * _NANOSECONDS_PER_PAIR)
        solve([pair for pair in left if pair not in found], 0, len(left))
    return [found[pair] for pair in left]


def _summary(fits: PairFits) -> Solution:
    done = fits.iterations > 0
    objective, residual = fits.objectives[done].sum(), fits.residuals[done].max()
    return Solution(np.empty(0), objective, residual, 1, Status.CONVERGED)


def _solve_pair(
    problem: OneVsOne, pair: int, fits: PairFits, options: QPOptions, path: Path | None
) -> Solution:
    space, matrix, pairs, C = problem
    members, labels, slots = members_of(pairs, pair)
    in_order = members.argsort()
    members, labels, slots = members[in_order], labels[in_order], slots[in_order]
    if len(pairs.firsts) > 1:
        matrix = matrix.submatrix(members) if matrix.gram else space.matrix(members)
    qp, start = hinge_dual(matrix, labels, pairs.bounds[members]), fits.coefficients[slots, members]
    if path:
        solution = options.solve_along(path, qp, C)
    else:
        solution = options.solve(qp, start if start.any() else None)
    x = solution.point
    keep_point(fits, pair, members, slots, x, sides(x, qp.lower, qp.upper))
    fits.intercepts[pair], fits.iterations[pair] = solution.intercept, solution.iterations
    fits.objectives[pair], fits.residuals[pair] = solution.objective, solution.residual
    return solution
