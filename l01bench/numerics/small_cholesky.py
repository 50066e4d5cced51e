"""A Cholesky factor that gains and loses a row at a time. It is a lower triangle's top left."""

import numpy as np

from l01bench.numerics.compiling import leaf


@leaf
def solve_forward(factor: np.ndarray, size: int, vector: np.ndarray) -> None:
    """vector = L⁻¹ vector."""
    for i in range(size):
        total = vector[i]
        for k in range(i):
            total -= factor[i, k] * vector[k]
        vector[i] = total / factor[i, i]


@leaf
def solve_backward(factor: np.ndarray, size: int, vector: np.ndarray) -> None:
    """vector = L⁻ᵀ vector."""
    for i in range(size - 1, -1, -1):
        value = vector[i] / factor[i, i]
        vector[i] = value
        for k in range(i):
            vector[k] -= factor[i, k] * value


@leaf
def delete_row(factor: np.ndarray, size: int, gone: int) -> None:
    """Make it the factor of the matrix without that row and column, by Givens rotations."""
    for i in range(gone, size - 1):
        for k in range(i + 2):
            factor[i, k] = factor[i + 1, k]
    for k in range(np.uint64(gone), np.uint64(size - 1)):
        after = k + np.uint64(1)
        length = np.sqrt(factor[k, k] ** 2 + factor[k, after] ** 2)
        cosine, sine = factor[k, k] / length, factor[k, after] / length
        for i in range(k, np.uint64(size - 1)):
            left, right = factor[i, k], factor[i, after]
            factor[i, k], factor[i, after] = (
                cosine * left + sine * right,
                cosine * right - sine * left,
            )
