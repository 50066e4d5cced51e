"""SVC's pairs of classes: fitting them, and arranging their coefficients for prediction."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from l01bench.estimators.kernel_machine import KernelMachine
from l01bench.numerics.memory import values_in
from l01bench.numerics.rows import Matrix
from l01bench.numerics.threads import own_threads, split_range
from l01bench.problems.class_pairs import PairFits, Pairs, keep_point, members_of, pair_number
from l01bench.problems.qmatrix import QMatrix
from l01bench.problems.qp import hinge_dual, sides
from l01bench.solvers.qp.decomposition.small_pairs import solve_small_pairs
from l01bench.solvers.qp.path import Path
from l01bench.solvers.qp.route import choose_route
from l01bench.solvers.solution import Solution, Status

_CACHES_PER_PAIR = 4
"""A pair's Q may be this many times its thread's share, since few of its rows are ever stored."""
_NANOSECONDS_PER_PAIR = 1e8
"""An overestimate, so that threads take the pairs one at a time."""


class Fitted(NamedTuple):
    fits: PairFits
    solutions: list[Solution]
    """For the report. One of them stands for all the pairs that compiled code finished."""


def fit_pairs(model: KernelMachine, X: Matrix, codes: np.ndarray, bounds: np.ndarray) -> Fitted:
    pairs, fits = blank_pairs(model, codes, bounds)
    return Fitted(fits, solve_pairs(model, X, model._matrix(X), pairs, fits))


def blank_pairs(
    model: KernelMachine, codes: np.ndarray, bounds: np.ndarray
) -> tuple[Pairs, PairFits]:
    count = len(model.classes_)
    # scikit-learn's signs favour the second of two classes, but the first of a pair.
    pairs = Pairs.of(codes, count, bounds, 1.0 if count > 2 else -1.0)
    return pairs, PairFits.blank(pairs)


def solve_pairs(
    model: KernelMachine, X: Matrix, matrix: QMatrix, pairs: Pairs, fits: PairFits,
    path: Path | None = None,
) -> list[Solution]:  # fmt: skip
    """Those that `fits` shows as unfinished, from its coefficients. `matrix` is Q on all rows.

    A lone pair may follow a path instead.
    """
    solutions = []
    most = choose_route(model.solver, matrix, len(pairs.firsts)).smo_up_to
    if most and np.inf > model.C and not path and not model.record_history:
        limits = float(model.tol), float(model.time_limit or np.inf), values_in(model.cache_size)
        matrix = solve_small_pairs(matrix, pairs, most, *limits, fits)
    left = (fits.iterations == 0).nonzero()[0].tolist()
    if len(left) < len(fits.iterations):
        solutions.append(model._told(_summary(fits)))

    if not left:
        return solutions
    found: dict[int, Solution] = {}

    def solve(chosen: list[int], first: int, last: int) -> None:
        for pair in chosen[first:last]:
            found[pair] = _solve_pair(model, X, matrix, pairs, pair, fits, path)

    with own_threads() as threads:
        # With few pairs the threads are better spent within each. A large pair needs all the cache.
        is_small = threads * pairs.sizes() ** 2.0 <= _CACHES_PER_PAIR * values_in(model.cache_size)
        small = [pair for pair in left if is_small[pair]]
        if threads > 1 and len(small) >= 2 * threads:
            split_range(partial(solve, small), len(small), len(small) * _NANOSECONDS_PER_PAIR)
        solve([pair for pair in left if pair not in found], 0, len(left))
    solutions += [found[pair] for pair in left]
    return solutions


def _summary(fits: PairFits) -> Solution:
    done = fits.iterations > 0
    objective, residual = fits.objectives[done].sum(), fits.residuals[done].max()
    return Solution(np.empty(0), objective, residual, 1, Status.CONVERGED)


def _solve_pair(
    model: KernelMachine, X: Matrix, whole: QMatrix, pairs: Pairs, pair: int, fits: PairFits,
    path: Path | None,
) -> Solution:  # fmt: skip
    members, labels, slots = members_of(pairs, pair)
    in_order = members.argsort()
    members, labels, slots = members[in_order], labels[in_order], slots[in_order]
    matrix, start = whole, fits.coefficients[slots, members]
    if len(fits.iterations) > 1:
        matrix = whole.submatrix(members) if whole.gram else model._matrix(X, members)
    qp = hinge_dual(matrix, labels, pairs.bounds[members])
    solution = model._solve(qp, start if start.any() else None, path)
    x = solution.point
    keep_point(fits, pair, members, slots, x, sides(x, qp.lower, qp.upper))
    fits.intercepts[pair], fits.iterations[pair] = solution.intercept, solution.iterations
    fits.objectives[pair], fits.residuals[pair] = solution.objective, solution.residual
    return solution


def by_pair(coefficients: np.ndarray, n_support: np.ndarray) -> Matrix:
    """Coefficients in LIBSVM's layout, rearranged to a sparse row for each pair of classes."""
    count = len(n_support)
    if count == 2:
        return coefficients
    own = np.repeat(np.arange(count), n_support)
    vectors, slots = np.nonzero(coefficients.T)
    pairs = pair_number(own[vectors], slots, count)
    columns = coefficients[slots, vectors], pairs, vectors.searchsorted(np.arange(len(own) + 1))
    return sparse.csc_matrix(columns, (count * (count - 1) // 2, len(own)))
