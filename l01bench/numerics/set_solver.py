"""Solving (K + shift · I) x = t on a set of variables that changes from one solve to the next.

When few variables have changed, the last factor is updated. When the set holds most of them, the
system is solved through the inverse G of the whole matrix, which needs a factor only of G on the
variables that are left out. Either way no factor is larger than half the matrix.
"""

from typing import NamedTuple

import numpy as np

from l01bench.numerics import blocks
from l01bench.numerics.cholesky import (
    append,
    new_column,
    remove,
    solve_transposed,
    solve_upright,
)
from l01bench.numerics.compiling import inner, leaf
from l01bench.numerics.lapack import (
    add_multiple,
    cholesky,
    copy_into,
    dot,
    factor_corner,
    invert_in_place,
)

_SIZE_PER_CHANGE, _MOST_CHANGES = 8, 60
"""With more changes than these allow, factoring afresh is faster."""
_LEAST_PIVOT = 1e-10
"""Squared, as a share of the diagonal. A smaller one is left to `cholesky`, which can raise it."""
_WORST_CONDITION = 1e6
"""For the inverse to be used, which loses more digits than a factor does."""
_FACTORS_BEFORE_INVERSE = 3


class SetFactor(NamedTuple):
    factor: np.ndarray
    members: np.ndarray
    held: np.ndarray
    """A mask of the members."""
    size: np.ndarray
    """One entry."""


class SetSolver(NamedTuple):
    inside: SetFactor
    outside: SetFactor
    inverse: np.ndarray
    numbers: np.ndarray
    """The shift, and how often a large set was factored with it, or −1 once there is an inverse."""


def empty_solver(count: int) -> SetSolver:
    """Its matrices take memory only when they are used."""
    inside, outside = (
        SetFactor(
            np.empty((size, size)), np.empty(size, np.int64), np.zeros(count, bool),
            np.zeros(1, np.int64),
        )
        for size in (count, count // 2)
    )  # fmt: skip
    return SetSolver(inside, outside, np.empty((count, count)), np.zeros(2))


@inner
def solve_on_set(
    state: SetSolver, matrix: np.ndarray, chosen: np.ndarray, shift: float, targets: np.ndarray,
    x: np.ndarray, product: np.ndarray,
) -> None:  # fmt: skip
    """Set x, which is zero off the mask `chosen` as `targets` must be, and product = K x."""
    count, is_large = len(chosen), 2 * np.count_nonzero(chosen) > len(chosen)
    if shift != state.numbers[0]:
        state.numbers[0], state.numbers[1] = shift, 0
        state.inside.size[0] = state.outside.size[0] = 0
    if is_large and state.numbers[1] >= _FACTORS_BEFORE_INVERSE:
        state.numbers[1] = -1 if _invert(matrix, shift, state.inverse) else 0
    for i in range(count):
        x[i], product[i] = 0.0, targets[i]

    if is_large and state.numbers[1] < 0:
        # Forces on the other variables hold them at zero, and are what K x is there.
        _add_symmetric_product(state.inverse, targets, x)
        _follow(state.outside, state.inverse, ~chosen, 0.0)
        for k, force in enumerate(_solved(state.outside, x)):
            product[state.outside.members[k]] = -force
            add_multiple(-force, state.inverse[state.outside.members[k]], x)
        for i in range(count):
            x[i] = x[i] if chosen[i] else 0.0
    else:
        if _follow(state.inside, matrix, chosen, shift) and is_large:
            state.numbers[1] += 1
        for k, value in enumerate(_solved(state.inside, targets)):
            x[state.inside.members[k]] = value
        for i in range(count):
            if not chosen[i]:
                product[i] = dot(matrix[i], x)
    add_multiple(-shift, x, product)


@leaf
def _add_symmetric_product(matrix: np.ndarray, vector: np.ndarray, out: np.ndarray) -> None:
    """Reading the matrix is what takes the time, so only its upper triangle is read."""
    for i in range(len(vector)):
        row, weight, total = matrix[i], vector[i], 0.0
        for j in range(np.uint64(i + 1), np.uint64(len(vector))):
            total += row[j] * vector[j]
            out[j] += weight * row[j]
        out[i] += total + row[i] * weight


@inner
def _invert(matrix: np.ndarray, shift: float, out: np.ndarray) -> bool:
    trace = 0.0
    for i in range(len(matrix)):
        copy_into(matrix[i], out[i])
        out[i, i], trace = matrix[i, i] + shift, trace + matrix[i, i]
    if trace > _WORST_CONDITION * shift or not factor_corner(out, len(out)):
        return False
    invert_in_place(out)
    for i in range(len(out)):
        for j in range(i):
            out[i, j] = out[j, i]
    return True


@inner
def _solved(state: SetFactor, right: np.ndarray) -> np.ndarray:
    """In the order of the members. `right` has an entry for every variable."""
    size = state.size[0]
    solved = np.empty(size)
    for k in range(size):
        solved[k] = right[state.members[k]]
    solve_transposed(state.factor, size, solved)
    solve_upright(state.factor, size, solved)
    return solved


@inner
def _follow(state: SetFactor, matrix: np.ndarray, chosen: np.ndarray, shift: float) -> bool:
    """Make it the factor on `chosen`. Returns whether that took a fresh factoring."""
    changes = 0
    for i in range(len(chosen)):
        changes += chosen[i] != state.held[i]
    are_few = state.size[0] > 0 and changes <= min(state.size[0] / _SIZE_PER_CHANGE, _MOST_CHANGES)
    is_fresh = not (are_few and (changes == 0 or _update(state, matrix, chosen, shift)))
    if is_fresh and not _factor(state, matrix, chosen, shift):
        block = blocks.principal_block(matrix, state.members[: state.size[0]])
        for k, row in enumerate(cholesky(block, shift)):
            copy_into(row[k:], state.factor[k, k:])
    for i in range(len(chosen)):
        state.held[i] = chosen[i]
    return is_fresh


@inner
def _factor(state: SetFactor, matrix: np.ndarray, chosen: np.ndarray, shift: float) -> bool:
    members, size = state.members, 0
    for i in range(len(chosen)):
        if chosen[i]:
            members[size], size = i, size + 1
    state.size[0] = size
    blocks.upper_block(matrix, members[:size], state.factor)
    for k in range(size):
        state.factor[k, k] += shift
    return size == 0 or factor_corner(state.factor, size)


@inner
def _update(state: SetFactor, matrix: np.ndarray, chosen: np.ndarray, shift: float) -> bool:
    factor, members, size = state.factor, state.members, state.size[0]
    column = np.zeros(len(members))
    for place in range(size - 1, -1, -1):
        if not chosen[members[place]]:
            remove(factor, members, size, place, column[:0])
            size -= 1
    for i in range(len(chosen)):
        if chosen[i] and not state.held[i]:
            diagonal = matrix[i, i] + shift
            square = diagonal - new_column(factor, members, size, matrix[i], 0.0, column)
            if not square > _LEAST_PIVOT * diagonal:
                return False
            append(factor, size, column, np.sqrt(square))
            members[size], size = i, size + 1
    state.size[0] = size
    return True
