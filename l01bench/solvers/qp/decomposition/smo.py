"""Sequential minimal optimisation, for an equality with all coefficients one.

Each step moves the pair of variables chosen by the second-order rule of Fan, Chen and Lin. It is
the cheapest way to find which variables end at a bound, and slow to finish when Q is ill
conditioned, which is where SSsNAL takes over.

Once few variables still move, their block of Q is copied out and solved alone (*shrinking*), so
that a step scans a short vector that stays in the cache.
"""

from typing import NamedTuple

import numpy as np

from l01bench.numerics.compiling import compiled, inner, leaf
from l01bench.numerics.simd import (
    aligned,
    lane_count,
    larger,
    largest,
    load,
    load_within,
    magnitude,
    padded,
    rough_reciprocal,
    splat,
    store,
    tag_of,
    tagged,
)
from l01bench.problems.lazy_columns import Computed, Gathered, place_of_column
from l01bench.problems.qmatrix import Gram

Q = Gram | Computed | Gathered
_MOST_WORK = 1e9
"""Entries scanned in one call from Python, which keeps it short enough for Ctrl-C."""
_STEP_OVERHEAD = 150
"""The fixed cost of a step, in entries scanned."""
_LARGEST_IN_CACHE = 2500
"""Beyond this size a step reads its columns from memory, which a factoring hardly feels."""
_FEWEST_TO_SHRINK = 64
_WORK_PER_COPY = 12
"""The cost of copying an entry into a part. No part is made before SMO has spent as much."""
_GAIN_IN_PART = 0.02
"""How far the violation in a part is lowered before all the variables are looked at again."""


class Variables(NamedTuple):
    """SMO's state. The arrays are padded to whole vectors, with variables that cannot move."""

    size: int
    x: np.ndarray
    gradient: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    diagonal: np.ndarray
    no_rise: np.ndarray
    """Infinite where a variable cannot move that way, so that the scans need no branch."""
    no_fall: np.ndarray


@inner
def blank_variables(size: int, like: np.ndarray) -> Variables:
    """Their values, bounds and diagonal are zeros, for the caller to fill in."""
    n = padded(size, like)
    space = aligned(7 * n, like)
    for k in range(7 * n):
        space[k] = 0.0
    x, gradient, lower, upper = (
        space[:n],
        space[n : 2 * n],
        space[2 * n : 3 * n],
        space[3 * n : 4 * n],
    )
    return Variables(
        size, x, gradient, lower, upper, space[4 * n : 5 * n], space[5 * n : 6 * n], space[6 * n :]
    )


@compiled
def smo(
    matrix: Gram, box: tuple[np.ndarray, np.ndarray], x: np.ndarray, gradient: np.ndarray,
    target: float, work: float,
) -> tuple[float, float]:  # fmt: skip
    """`descend` for a stored Q, on x and its gradient in place."""
    state = blank_variables(len(x), x)
    for k in range(len(x)):
        state.x[k], state.gradient[k], state.diagonal[k] = x[k], gradient[k], matrix.entries[k, k]
        state.lower[k], state.upper[k] = box[0][k], box[1][k]
    violation, work = descend(matrix, state, target, (work, work + _MOST_WORK))
    for k in range(len(x)):
        x[k], gradient[k] = state.x[k], state.gradient[k]
    return violation, work


@leaf
def newton_work(size: int, free: int) -> float:
    """What an exact step would cost, in entries scanned by SMO: a factoring, products and calls.

    SMO is also allowed two steps for each variable, since Newton needs a fair start.
    """
    slowness = 1.0 if size < _LARGEST_IN_CACHE else 6.0
    return (
        (free**3 / 100 + 10 * size * free) / slowness + 1.5e6 + 2 * size * (size + _STEP_OVERHEAD)
    )


@inner
def descend(
    matrix: Q, state: Variables, target: float, budget: tuple[float, float]
) -> tuple[float, float]:
    """Move until no pair violates optimality by more than `target`, or Newton would be cheaper.

    `budget` is the work done so far and its limit, in entries scanned. Returns the largest
    violation, and the work done by then.
    """
    size, (work, limit) = state.size, budget
    burst = 4 * size if size < _FEWEST_TO_SHRINK else 16 + size // 48
    unsettled = np.empty(size, np.int64)
    while True:
        violation, steps = _steps(matrix, state, target, burst)
        work += steps * (size + _STEP_OVERHEAD)
        if not violation > target:
            return violation, work
        count, free = _find_unsettled(state, unsettled)
        left = min(limit, newton_work(size, free)) - work
        if left < 0:
            return violation, work
        few = size >= _FEWEST_TO_SHRINK and count <= min(0.7 * size, 1.5 * free + 16)
        if few and work > _WORK_PER_COPY * count**2:
            aim = max(target / 2, violation * _GAIN_IN_PART)
            work += _descend_in_part(matrix, state, unsettled[:count], aim, left)


@inner
def _descend_in_part(
    matrix: Q, state: Variables, part: np.ndarray, target: float, most_work: float
) -> float:
    count = len(part)
    few, stride = blank_variables(count, state.x), padded(count, state.x)
    block = aligned(count * stride, state.x).reshape(count, stride)
    _copy_part(matrix, state, part, few, block)
    steps = _steps(Gram(block), few, target, int(most_work / (count + _STEP_OVERHEAD)) + 1)[1]
    _take_back(matrix, state, part, few)
    return steps * (count + _STEP_OVERHEAD)


@leaf
def _copy_part(
    matrix: Q, state: Variables, part: np.ndarray, few: Variables, block: np.ndarray
) -> None:
    for k, i in enumerate(part):
        few.x[k], few.gradient[k], few.diagonal[k] = (
            state.x[i],
            state.gradient[i],
            state.diagonal[i],
        )
        few.lower[k], few.upper[k] = state.lower[i], state.upper[i]
        place = place_of_column(matrix, i)
        for m, j in enumerate(part):
            block[k, m] = matrix.entries.flat[np.uint64(place + j)]
        for m in range(len(part), block.shape[1]):
            block[k, m] = 0.0


@leaf
def _take_back(matrix: Q, state: Variables, part: np.ndarray, few: Variables) -> None:
    for k, i in enumerate(part):
        change, state.x[i] = few.x[k] - state.x[i], few.x[k]
        if change != 0:
            add_column(matrix, i, change, state)


@leaf
def add_column(matrix: Q, i: int, weight: float, state: Variables) -> None:
    """To the gradient."""
    gradient, place = state.gradient, place_of_column(matrix, i)
    for j in range(0, state.size, lane_count(gradient)):
        store(gradient, j, load(gradient, j) + load_within(matrix.entries, place + j) * weight)


@leaf
def _find_unsettled(state: Variables, out: np.ndarray) -> tuple[int, int]:
    """List the variables that are free or inclined to move. Returns their count, and the free's."""
    gradient, total, free = state.gradient, 0.0, 0
    for k in range(state.size):
        inside = state.no_rise[k] + state.no_fall[k] == 0
        total, free = total + (gradient[k] if inside else 0.0), free + inside
    if free == 0:
        return state.size, 0
    level, count = total / free, 0
    for k in range(state.size):
        out[count] = k
        count += (gradient[k] + state.no_rise[k] <= level) | (
            gradient[k] - state.no_fall[k] >= level
        )
    return count, free


@leaf
def _bar(state: Variables, k: int) -> None:
    state.no_rise[k] = 0.0 if state.x[k] < state.upper[k] else np.inf
    state.no_fall[k] = 0.0 if state.x[k] > state.lower[k] else np.inf


@leaf
def _steps(matrix: Q, state: Variables, target: float, most: int) -> tuple[float, int]:
    """Returns the largest violation, and the number of steps."""
    size, x, gradient, lower, upper, diagonal, no_rise, no_fall = state
    entries, lanes, least = matrix.entries, lane_count(x), splat(x, -np.inf)
    level, floor = np.inf, 1e-200
    for k in range(len(x)):
        _bar(state, k)
        level, floor = min(level, gradient[k] + no_rise[k]), max(floor, 1e-12 * diagonal[k])

    first, second, move, steps = 0, 0, 0.0, 0
    while True:
        # Scores are measured from `level`, the last step's meeting point, so they stay precise.
        best, from_level = least, splat(x, level)
        for k in range(0, size, lanes):
            value = load(gradient, k)
            if steps > 0:
                value = (
                    value
                    + (load_within(entries, first + k) - load_within(entries, second + k)) * move
                )
                store(gradient, k, value)
            best = larger(tagged(from_level - value - load(no_rise, k), k), best)
        i = tag_of(largest(best))
        lowest, own = gradient[i] + no_rise[i], diagonal[i]

        first, best, gains = place_of_column(matrix, i), least, least
        for k in range(0, size, lanes):
            gain = load(gradient, k) - lowest - load(no_fall, k)
            curvature = magnitude(load_within(entries, first + k) * -2.0 + load(diagonal, k) + own)
            score = gain * rough_reciprocal(curvature + floor) * magnitude(gain)
            best, gains = larger(tagged(score, k), best), larger(gain, gains)
        j, violation = tag_of(largest(best)), largest(gains)
        if not violation > target or steps == most:
            return violation, steps

        second, first = place_of_column(matrix, j), place_of_column(matrix, i)
        shared = entries.flat[first + j]
        room_i, room_j = upper[i] - x[i], x[j] - lower[j]
        curvature_j = abs(own + diagonal[j] - 2 * shared) + floor
        move = min((gradient[j] - lowest) / curvature_j, room_i, room_j)
        x[i] = upper[i] if move == room_i else x[i] + move
        x[j] = lower[j] if move == room_j else x[j] - move
        _bar(state, i)
        _bar(state, j)
        level, steps = lowest + move * (own - shared), steps + 1
