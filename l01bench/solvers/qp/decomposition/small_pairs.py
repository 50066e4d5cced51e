"""The hinge duals of many small pairs of classes, solved by SMO wholly in compiled code.

The pairs are shared between the threads. Where kernel values are dear they come from one Gram
matrix of all the rows, so that a class's own block serves each of its pairs. A pair on which SMO
is slow is left unfinished, for `solve_qp` to go on with.
"""

import numpy as np

from l01bench.numerics.compiling import compiled, inner
from l01bench.numerics.lapack import dot
from l01bench.numerics.simd import from_cache_line
from l01bench.numerics.threads import split_range, threads_at_work
from l01bench.problems.class_pairs import UNFINISHED, PairFits, Pairs, keep_point, members_of
from l01bench.problems.kernels import by_blocks
from l01bench.problems.lazy_columns import DenseKernel, lazy_part, place_of_column
from l01bench.problems.qmatrix import Gram, QMatrix
from l01bench.problems.qp import kkt_multiplier, kkt_residuals, sides
from l01bench.problems.units import ORDINARY, Units, units_for
from l01bench.solvers.qp.decomposition.smo import Q, Variables, add_column, blank_variables, descend

SMO = 0
"""Its number in `PairFits.methods`."""
_CHEAP_KERNEL = 64
"""Multiplications for one value, up to which single columns cost little more than blocks do."""
_PADDING = 32
_MOST_TRIES = 6
_MOST_WORK = 1.5e8
"""For one pair, in entries scanned. It keeps a call short enough for Ctrl-C."""
_NANOSECONDS_PER_ENTRY = 4.0
_NANOSECONDS_PER_PAIR = 2e4


def solve_small_pairs(
    matrix: QMatrix, pairs: Pairs, most: int, tol: float, seconds: float, room: float,
    fits: PairFits,
) -> QMatrix:  # fmt: skip
    """Go on with the unfinished pairs in `fits` that have at most `most` rows.

    Each gets no more work than fits well into `seconds`. `room` is how many values may be held.
    Returns the matrix in the form that it was brought to, for use on the other pairs.
    """
    sizes, rows = pairs.sizes(), len(pairs.order)
    small = np.flatnonzero((sizes <= most) & (fits.methods == UNFINISHED))
    if len(small) == 0:
        return matrix
    unstored = by_blocks(matrix)
    source = matrix.gram or _cheap_columns(unstored)
    if source is None:
        if rows**2 > room:
            return matrix
        source = matrix = unstored.submatrix(np.arange(rows))
        room -= rows**2
    largest = int(sizes[small].max())
    stride = largest + _PADDING
    limits = tol, min(_MOST_WORK, seconds * 1e9 / _NANOSECONDS_PER_ENTRY)

    def solve(first: int, last: int) -> None:
        columns = min(largest, int(room / threads_at_work() / stride))
        space = np.empty(max(2, columns) * stride)
        _solve_each(source, pairs, small[first:last], space, limits, fits)

    work = _NANOSECONDS_PER_ENTRY * largest**2 + _NANOSECONDS_PER_PAIR
    split_range(solve, len(small), len(small) * work)
    return matrix


def _cheap_columns(matrix: QMatrix) -> DenseKernel | None:
    kernel = matrix.dense_kernel
    return DenseKernel(*kernel) if kernel and matrix.work_per_entry <= _CHEAP_KERNEL else None


@compiled
def _solve_each(
    source: Gram | DenseKernel, pairs: Pairs, chosen: np.ndarray, space: np.ndarray,
    limits: tuple[float, float], fits: PairFits,
) -> None:  # fmt: skip
    space, all_ones = from_cache_line(space), np.empty(len(pairs.order))
    for k in range(len(all_ones)):  # np.ones is slow to compile
        all_ones[k] = 1.0
    for pair in chosen:
        members, labels, slots = members_of(pairs, pair)
        matrix, diagonal = lazy_part(source, members, space)
        size = len(members)
        state, ones = blank_variables(size, space), all_ones[:size]
        for k in range(size):
            end = labels[k] * pairs.bounds[members[k]]
            state.lower[k], state.upper[k] = min(end, 0.0), max(end, 0.0)
            state.gradient[k], state.diagonal[k] = -labels[k], diagonal[k]
            state.x[k] = fits.coefficients[slots[k], members[k]]
        for k in range(size):
            if state.x[k] != 0:
                add_column(matrix, k, state.x[k], state)
        converged, tries, residual = _solve_one(matrix, state, ones, limits)
        fits.methods[pair] = SMO if converged else UNFINISHED
        fits.iterations[pair], fits.residuals[pair] = tries, residual
        x, gradient = state.x[:size], state.gradient[:size]
        keep_point(fits, pair, members, slots, x, sides(x, state.lower, state.upper))
        fits.objectives[pair] = (dot(x, gradient) - dot(x, labels)) / 2
        fits.intercepts[pair] = kkt_multiplier(x, gradient, ones, state.lower, state.upper)


@inner
def _solve_one(
    matrix: Q, state: Variables, ones: np.ndarray, limits: tuple[float, float]
) -> tuple[bool, int, float]:
    """Returns whether it converged, how many ever tighter targets it tried, and the residual."""
    x, gradient, (tol, most_work) = state.x[: state.size], state.gradient[: state.size], limits
    target, work, residual, units = tol, 0.0, np.inf, _units(matrix, state)
    for tries in range(1, _MOST_TRIES + 1):
        violation, work = descend(matrix, state, target, (work, most_work))
        residual, strict = kkt_residuals(
            x, gradient, ones, 0.0, state.lower, state.upper, ones, units
        )
        if strict < (tol if violation <= target else tol / 10):
            return True, tries, residual
        if not 0 < violation <= target:
            break
        target = violation * tol / strict / 2
    return False, tries, residual


@inner
def _units(matrix: Q, state: Variables) -> Units:
    """Half the mean squared distance from one row stands in for the curvature."""
    place, curvature, width = place_of_column(matrix, 0), 0.0, 0.0
    for k in range(state.size):
        curvature += (state.diagonal[0] + state.diagonal[k]) / 2 - matrix.entries.flat[place + k]
        width += state.upper[k] - state.lower[k]
    return Units(*units_for(curvature / state.size, 1.0, width / state.size, ORDINARY))
