"""The Cholesky factor of a principal block of a matrix, as variables join it and leave it.

The factor R, with RᵀR the block, fills the upper triangle of the first `size` rows and columns of a
larger array. `members` says which variable each column is. A change costs size², not size³.
"""

import numpy as np

from l01bench.numerics.compiling import leaf


@leaf
def solve_transposed(factor: np.ndarray, size: int, vector: np.ndarray) -> None:
    """vector ← R⁻ᵀ vector."""
    for i in range(size):
        row = factor[i]
        vector[i] = value = vector[i] / row[i]
        for j in range(np.uint64(i + 1), np.uint64(size)):
            vector[j] -= value * row[j]


@leaf
def solve_upright(factor: np.ndarray, size: int, vector: np.ndarray) -> None:
    """vector ← R⁻¹ vector."""
    for i in range(size - 1, -1, -1):
        row, total = factor[i], 0.0
        for j in range(np.uint64(i + 1), np.uint64(size)):
            total += row[j] * vector[j]
        vector[i] = (vector[i] - total) / row[i]


@leaf
def new_column(
    factor: np.ndarray, members: np.ndarray, size: int, row: np.ndarray, offset: float,
    out: np.ndarray,
) -> float:  # fmt: skip
    """What a variable with this row of the matrix would add to R. Returns its squared length.

    `offset` is added to every entry of the matrix. The square of the new pivot is the variable's
    diagonal entry less the result.
    """
    for k in range(size):
        out[k] = row[np.uint64(members[k])] + offset
    solve_transposed(factor, size, out)
    squares = 0.0
    for k in range(size):
        squares += out[k] * out[k]
    return squares


@leaf
def append(factor: np.ndarray, size: int, column: np.ndarray, pivot: float) -> None:
    for k in range(size):
        factor[k, size] = column[k]
    factor[size, size] = pivot


@leaf
def remove(
    factor: np.ndarray, members: np.ndarray, size: int, place: int, solved: np.ndarray
) -> None:
    """Rotations restore the triangle. `solved` is empty, or R⁻ᵀ of a vector, and stays so."""
    last = size - 1
    for i in range(place + 1):
        row = factor[i]
        for j in range(np.uint64(place), np.uint64(last)):
            row[j] = row[j + np.uint64(1)]
    for i in range(place, last):
        members[i] = members[i + 1]
        above, below = factor[i], factor[i + 1]  # `below` has yet to move one to the left
        length = np.sqrt(above[i] ** 2 + below[i + 1] ** 2)
        cosine, sine = above[i] / length, below[i + 1] / length
        for j in range(np.uint64(i), np.uint64(last)):
            one, other = above[j], below[j + np.uint64(1)]
            above[j], below[j] = cosine * one + sine * other, cosine * other - sine * one
        if len(solved):
            one, other = solved[i], solved[i + 1]
            solved[i], solved[i + 1] = cosine * one + sine * other, cosine * other - sine * one
