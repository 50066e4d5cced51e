"""A primal active-set method for a stored box QP whose equality has all coefficients one.

The *basis* is a set of free variables whose gradients share one level, and on which Q is definite.
A violator moves while the basis follows, so that the level stays shared and the sum stays fixed. It
stops where its own gradient reaches the level, and joins the basis, or where some variable reaches
a bound, and that one leaves.

The number of pivots does not grow with Q's condition, and Q may be singular. That suits a large C
with a smooth kernel, where SMO crawls and few variables are free. A pivot costs the square of the
basis's size, since the rest of the gradient is brought up to date only once in a sweep.
"""

from typing import NamedTuple

import numpy as np

from l01bench.numerics.cholesky import (
    append,
    new_column,
    remove,
    solve_transposed,
    solve_upright,
)
from l01bench.numerics.compiling import compiled, leaf
from l01bench.numerics.lapack import add_multiple, dot
from l01bench.problems.qmatrix import Gram

_LEAST_PIVOT = 1e-14
"""Squared, as a share of the diagonal. A variable with less depends on the basis."""
_WORTH_A_PIVOT = 0.3
"""A sweep takes the violators that are within this share of the worst."""
_PIVOT_OVERHEAD = 500
_MOST_IDLE_SWEEPS = 3
_ROUNDING = 16 * 2.0**-52
"""A violation within this share of the gradients is noise, and so is the fall that it promises."""


class _State(NamedTuple):
    entries: np.ndarray
    x: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    offset: float
    """Added to all of Q. No feasible move feels it, and it makes a singular basis definite."""
    factor: np.ndarray
    members: np.ndarray
    in_basis: np.ndarray
    ones: np.ndarray
    """R⁻ᵀ of a vector of ones."""
    column: np.ndarray
    direction: np.ndarray
    moved: np.ndarray
    """Since the gradient was last brought up to date."""


@compiled
def pivot(
    matrix: Gram, box: tuple[np.ndarray, np.ndarray], x: np.ndarray, gradient: np.ndarray,
    target: float, limits: tuple[int, float],
) -> float:  # fmt: skip
    """Move x and its gradient in place, and return the largest violation by a pair.

    `limits` are the largest basis, and the most multiplications.
    """
    count, (capacity, most_work), entries, offset = len(x), limits, matrix.entries, 0.0
    for i in range(count):
        offset += abs(entries[i, i]) / count
    state = _State(
        entries, x, box[0], box[1], offset, np.empty((capacity, capacity)),
        np.empty(capacity, np.int64), np.zeros(count, np.bool_), np.empty(capacity),
        np.empty(capacity), np.empty(capacity), np.zeros(count),
    )  # fmt: skip
    size, work, idle = 0, 0.0, 0
    while True:
        least, most = _extremes(state, gradient)
        if not most - least > target or work > most_work or size == capacity:
            return most - least
        level = least / 2 + most / 2
        if size:
            size, level = _level_basis(state, size, gradient, target)
        enough = _WORTH_A_PIVOT * max(level - least, most - level)
        for j in range(count):
            if state.in_basis[j] or _urge(state, j, gradient[j] - level) < enough:
                continue
            value = gradient[j] + dot(entries[j], state.moved)
            if size < capacity and work < most_work and _urge(state, j, value - level) >= enough:
                size, level, steps = _enter(state, size, j, value, level)
                work += steps * (size**2 + _PIVOT_OVERHEAD)
            work += count
        gains = _catch_up(state, gradient) > 0 and most - least > _ROUNDING * abs(most)
        work, idle = work + count * (size + 10), 0 if gains else idle + 1
        if idle > _MOST_IDLE_SWEEPS:  # rounding error is all that is left
            work = np.inf


@leaf
def _extremes(state: _State, gradient: np.ndarray) -> tuple[float, float]:
    """The least gradient of a variable that can rise, and the most of one that can fall."""
    least, most = np.inf, -np.inf
    for i in range(len(gradient)):
        least = min(least, gradient[i] if state.x[i] < state.upper[i] else np.inf)
        most = max(most, gradient[i] if state.x[i] > state.lower[i] else -np.inf)
    return least, most


@leaf
def _urge(state: _State, j: int, excess: float) -> float:
    if excess < 0:
        return -excess if state.x[j] < state.upper[j] else 0.0
    return excess if state.x[j] > state.lower[j] else 0.0


@leaf
def _catch_up(state: _State, gradient: np.ndarray) -> float:
    """Returns how far the objective has fallen."""
    moved, twice = state.moved, -dot(state.moved, gradient)
    for i in range(len(moved)):
        if moved[i] != 0:
            add_multiple(moved[i], state.entries[i], gradient)
    twice -= dot(moved, gradient)
    for i in range(len(moved)):
        moved[i] = 0.0
    return twice / 2


@leaf
def _level_basis(
    state: _State, size: int, gradient: np.ndarray, target: float
) -> tuple[int, float]:
    """Returns its size and level, after a Newton step if rounding has left it uneven."""
    direction, ones = state.direction[:size], state.ones[:size]
    first, spread = gradient[state.members[0]], 0.0
    for k in range(size):
        direction[k] = first - gradient[state.members[k]]
        spread = max(spread, abs(direction[k]))
    if spread < target / 20:
        return size, first
    solve_transposed(state.factor, size, direction)
    rise = -dot(ones, direction) / dot(ones, ones)
    add_multiple(rise, ones, direction)
    solve_upright(state.factor, size, direction)
    length, blocker = _move_basis(state, size, 1.0, 0.0)
    return (size if blocker < 0 else _leave(state, size, blocker)), first + length * rise


@leaf
def _enter(state: _State, size: int, j: int, value: float, level: float) -> tuple[int, float, int]:
    """Move j, whose gradient is `value`, as far as helps. Returns the size, level and pivots."""
    x, column, ones, steps = state.x, state.column, state.ones, 0
    diagonal, sign = state.entries[j, j] + state.offset, 1.0 if value < level else -1.0
    row, end = state.entries[j], state.upper[j] if sign > 0 else state.lower[j]
    while True:
        steps += 1
        square = diagonal - new_column(state.factor, state.members, size, row, state.offset, column)
        shortfall = dot(ones[:size], column[:size]) - 1
        if size == 0:
            level = value
            break
        rise = shortfall / dot(ones[:size], ones[:size])
        for k in range(size):
            state.direction[k] = sign * (rise * ones[k] - column[k])
        solve_upright(state.factor, size, state.direction)
        curvature = max(square, 0.0) + rise * shortfall
        room = abs(end - x[j])
        wanted = min(room, max(0.0, sign * (level - value)) / (curvature + 1e-300))
        length, blocker = _move_basis(state, size, wanted, sign)
        after = end if length == room else x[j] + sign * length
        state.moved[j], x[j] = state.moved[j] + (after - x[j]), after
        level, value = level + sign * length * rise, value + sign * length * (rise + curvature)
        if blocker >= 0:
            size = _leave(state, size, blocker)
        if length == room:
            return size, level, steps
        if blocker < 0:
            break
    if square > _LEAST_PIVOT * diagonal:
        append(state.factor, size, column, np.sqrt(square))
        state.members[size], state.in_basis[j], ones[size] = j, True, -shortfall / np.sqrt(square)
        size += 1
    return size, level, steps


@leaf
def _move_basis(state: _State, size: int, length: float, other: float) -> tuple[float, int]:
    """Along the direction, to the first bound. Returns the length, and the blocker's place or −1.

    `other` is the rest of the direction's sum, which is made zero to the last digit.
    """
    x, direction, blocker = state.x, state.direction, -1
    for k in range(size):
        other += direction[k]
    for k in range(size):
        direction[k] -= other / size
        i = np.uint64(state.members[k])
        room = state.upper[i] - x[i] if direction[k] > 0 else x[i] - state.lower[i]
        if room < length * abs(direction[k]):
            length, blocker = room / abs(direction[k]), k
    for k in range(size):
        i = np.uint64(state.members[k])
        after = min(max(x[i] + length * direction[k], state.lower[i]), state.upper[i])
        if k == blocker:
            after = state.upper[i] if direction[k] > 0 else state.lower[i]
        state.moved[i], x[i] = state.moved[i] + (after - x[i]), after
    return length, blocker


@leaf
def _leave(state: _State, size: int, place: int) -> int:
    state.in_basis[state.members[place]] = False
    remove(state.factor, state.members, size, place, state.ones)
    return size - 1
