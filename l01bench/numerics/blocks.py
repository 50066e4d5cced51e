"""The small symmetric matrices that Newton systems are made of: products of rows, and blocks."""

import numpy as np

from l01bench.numerics.compiling import by_type, compiled, compiled_in_order, leaf
from l01bench.numerics.lapack import add_products
from l01bench.numerics.rows import Rows, SparseRows, row_dot, take

_GATHERED_ROWS = 512
_WORTH_BLAS = 2000
"""Multiplications below which calling BLAS costs more than a plain loop does."""


@compiled
def _sparse_scatter(rows: SparseRows, index: np.ndarray, weight: float, out: np.ndarray) -> None:
    in_order = True
    for i in index:
        end, previous = rows.starts[i + 1], np.uint32(0)
        for k in range(rows.starts[i], end):
            column, value = rows.columns[k], weight * rows.values[k]
            in_order, previous = in_order & (column >= previous), column
            for m in range(k, end):
                out[column, rows.columns[m]] += value * rows.values[m]
    if not in_order:  # some terms fell below the diagonal
        for a in range(len(out)):
            for b in range(a):
                out[b, a], out[a, b] = out[b, a] + out[a, b], 0.0


@compiled
def _dense_scatter(rows: np.ndarray, index: np.ndarray, weight: float, out: np.ndarray) -> None:
    width = np.uint64(rows.shape[1])
    if len(index) * rows.shape[1] ** 2 < 2 * _WORTH_BLAS:
        for i in index:
            for k in range(width):
                value = weight * rows[i, k]
                for m in range(k, width):
                    out[k, m] += value * rows[i, m]
        return
    for first in range(0, len(index), _GATHERED_ROWS):
        add_products(take(rows, index[first : first + _GATHERED_ROWS]), weight, False, out)


@compiled_in_order
def _sparse_gram(rows: SparseRows) -> np.ndarray:
    count = rows.shape[0]
    out, spread = np.zeros((count, count)), np.zeros(rows.shape[1])
    for i in range(count):
        for k in range(rows.starts[i], rows.starts[i + 1]):
            spread[rows.columns[k]] = rows.values[k]
        for j in range(i, count):
            out[i, j] = row_dot(rows, j, spread)
        for k in range(rows.starts[i], rows.starts[i + 1]):
            spread[rows.columns[k]] = 0.0
    return out


@compiled
def _dense_gram(rows: np.ndarray) -> np.ndarray:
    out = np.zeros((len(rows), len(rows)))
    add_products(rows, 1.0, True, out)
    return out


add_scatter = by_type(SparseRows, _sparse_scatter, _dense_scatter)
"""add_scatter(rows, index, weight, out) adds weight * R.T @ R to out's upper triangle."""
gram = by_type(SparseRows, _sparse_gram, _dense_gram)
"""gram(rows) is the upper triangle of rows @ rows.T."""


@compiled
def submatrix(matrix: np.ndarray, down: np.ndarray, across: np.ndarray) -> np.ndarray:
    out = np.empty((len(down), len(across)))
    for k, i in enumerate(down):
        for m in range(len(across)):
            out[k, m] = matrix[i, np.uint64(across[m])]
    return out


@compiled
def principal_block(matrix: np.ndarray, index: np.ndarray) -> np.ndarray:
    return submatrix(matrix, index, index)


@leaf
def upper_block(matrix: np.ndarray, index: np.ndarray, out: np.ndarray) -> None:
    """The principal block's upper triangle, into the top left of `out`."""
    for k, i in enumerate(index):
        source, target = matrix[i], out[k]
        for m in range(np.uint64(k), np.uint64(len(index))):
            target[m] = source[np.uint64(index[m])]


@compiled
def update_scatter(rows: Rows, chosen: np.ndarray, held: np.ndarray, scatter: np.ndarray) -> None:
    """Turn the scatter matrix of the rows `held` into that of the rows `chosen` (two masks)."""
    index = np.empty(len(chosen), np.int64)  # entering rows from the front, leaving from the back
    entering, leaving, size = 0, len(chosen), 0
    for i in range(len(chosen)):
        size += chosen[i]
        if chosen[i] and not held[i]:
            index[entering] = i
            entering += 1
        elif held[i] and not chosen[i]:
            leaving -= 1
            index[leaving] = i
        held[i] = chosen[i]
    # Rebuilding when it is nearly as cheap also clears the rounding of earlier updates.
    if 2 * (entering + len(chosen) - leaving) > size:
        scatter[:] = 0.0
        add_scatter(rows, np.flatnonzero(chosen), 1.0, scatter)
    else:
        add_scatter(rows, index[:entering], 1.0, scatter)
        add_scatter(rows, index[leaving:], -1.0, scatter)
