"""Cholesky factors that are updated, and not made anew.

The functions keep the factor of a principal block of a matrix, as variables join it and leave it.
R, with RᵀR the block, fills the upper triangle of the first `size` rows and columns of a larger
array. `members` says which variable each column is. A change costs size², not size³.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.linalg.blas import dgemm, dgemv, dsyrk, dtrsm, dtrsv

from l01bench.numerics.compiling import leaf
from l01bench.numerics.lapack import factor_in_place
from l01bench.numerics.threads import interruptibly, stop_if_cancelled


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


_TAKES_A_SECOND = 4500


class PanelFactor:
    """L, with LLᵀ the matrix. It grows by panels of rows, and holds only its lower triangle.

    Vectors are the rows of an array in Fortran's order, so that BLAS can work on a range of their
    entries in place.
    """

    def __init__(self) -> None:
        self._panels: list[np.ndarray] = []
        self.size = 0

    def extend(self, panel: np.ndarray, ridge: float) -> bool:
        """Add rows of the matrix, given up to their diagonal. Returns whether it is still definite.

        The panel is overwritten. Its diagonal is first raised by the share `ridge`.
        """
        corner = panel[:, self.size :]
        corner.T.flat[:: len(corner) + 1] *= 1 + ridge
        self.forward(panel[:, : self.size])
        if self.size:
            dsyrk(-1.0, panel[:, : self.size], 1.0, corner, lower=True, overwrite_c=True)
        factor: Callable[[], bool] = partial(factor_in_place, corner.T)
        self._panels.append(panel)
        self.size = panel.shape[1]
        return interruptibly(factor) if len(corner) > _TAKES_A_SECOND else factor()

    def forward(self, vectors: np.ndarray, done: int = 0) -> None:
        """Multiply each by L⁻¹, in place. The first `done` entries of each have been already."""
        for panel in self._panels:
            first, last = panel.shape[1] - len(panel), panel.shape[1]
            if first < done or last > vectors.shape[1]:
                continue
            stop_if_cancelled()
            part = vectors[:, first:last]
            if first:
                known = vectors[:, :first]
                dgemm(-1.0, known, panel[:, :first], 1.0, part, trans_b=True, overwrite_c=True)
            dtrsm(1.0, panel[:, first:], part, side=1, lower=True, trans_a=True, overwrite_b=True)

    def backward(self, vector: np.ndarray) -> np.ndarray:
        """L⁻ᵀ times it."""
        vector = vector.copy()
        for panel in reversed(self._panels):
            first, last = panel.shape[1] - len(panel), panel.shape[1]
            vector[first:last] = dtrsv(panel[:, first:], vector[first:last], lower=True, trans=1)
            if first:
                vector[:first] -= dgemv(1.0, panel[:, :first], vector[first:last], trans=1)
        return vector
