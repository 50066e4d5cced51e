"""Compiled operations on the rows of a matrix that is dense or sparse."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy import sparse

from l01bench.numerics.compiling import by_type, compiled, compiled_in_order
from l01bench.numerics.lapack import add_multiple, add_products, dot

Matrix: TypeAlias = Any
"""A numpy array or a scipy CSR matrix."""
_GATHERED_ROWS = 512
_WORTH_BLAS = 2000
"""Multiplications below which calling BLAS costs more than a plain loop does."""


class SparseRows(NamedTuple):
    """CSR with sorted indices. Unsigned, so that numba adds no test for a negative index."""

    values: np.ndarray
    columns: np.ndarray
    starts: np.ndarray
    shape: tuple[int, int]


Rows = np.ndarray | SparseRows


def writable(array: np.ndarray, dtype: type = np.float64) -> np.ndarray:
    """The one array type that compiled code is built for; a copy only if it has to be."""
    return np.require(array, dtype, ["C", "W", "E"])


def as_rows(matrix: Matrix) -> Rows:
    if isinstance(matrix, np.ndarray):
        return writable(matrix)
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    columns = writable(matrix.indices, np.int32).view(np.uint32)
    return SparseRows(writable(matrix.data), columns, matrix.indptr.astype(np.uint64), matrix.shape)


def dense(matrix: Matrix) -> np.ndarray:
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


def fastest_layout(matrix: Matrix, dense_above: float) -> Matrix:
    """Dense when more than this share of the entries is nonzero, else sparse."""
    cells = matrix.shape[0] * matrix.shape[1]
    if isinstance(matrix, np.ndarray):
        sample = matrix[:: max(1, len(matrix) // 200)]
        if cells < 20_000 or np.count_nonzero(sample) > dense_above * sample.size / 2:
            return matrix
        return sparse.csr_matrix(matrix)
    return matrix.toarray() if matrix.nnz > dense_above * cells else matrix


@compiled_in_order
def _sparse_times_from(rows: SparseRows, first: int, vector: np.ndarray, out: np.ndarray) -> None:
    values, columns, starts = rows.values, rows.columns, rows.starts
    for i in range(first, len(out)):
        total = 0.0
        for k in range(starts[i], starts[i + 1]):
            total += values[k] * vector[columns[k]]
        out[i] = total


@compiled_in_order
def _sparse_times(rows: SparseRows, vector: np.ndarray) -> np.ndarray:
    out = np.empty(rows.shape[0])
    _sparse_times_from(rows, 0, vector, out)
    return out


@compiled
def _dense_times(rows: np.ndarray, vector: np.ndarray) -> np.ndarray:
    return rows @ vector


@compiled
def _sparse_add(rows: SparseRows, weights: np.ndarray, out: np.ndarray) -> None:
    for i in range(len(weights)):
        weight = weights[i]
        if weight != 0:
            for k in range(rows.starts[i], rows.starts[i + 1]):
                out[rows.columns[k]] += weight * rows.values[k]


@compiled
def _dense_add(rows: np.ndarray, weights: np.ndarray, out: np.ndarray) -> None:
    for i in range(len(weights)):
        weight = weights[i]
        if weight != 0:
            for j in range(len(out)):
                out[j] += weight * rows[i, j]


@compiled
def _sparse_take(rows: SparseRows, index: np.ndarray) -> SparseRows:
    starts = np.zeros(len(index) + 1, np.uint64)
    for k, i in enumerate(index):
        starts[k + 1] = starts[k] + (rows.starts[i + 1] - rows.starts[i])
    values, columns = np.empty(starts[-1]), np.empty(starts[-1], np.uint32)
    filled = 0
    for i in index:
        for k in range(rows.starts[i], rows.starts[i + 1]):
            values[filled], columns[filled] = rows.values[k], rows.columns[k]
            filled += 1
    return SparseRows(values, columns, starts, (len(index), rows.shape[1]))


@compiled
def _dense_take(rows: np.ndarray, index: np.ndarray) -> np.ndarray:
    out = np.empty((len(index), rows.shape[1]))
    for k, i in enumerate(index):
        for j in range(rows.shape[1]):
            out[k, j] = rows[i, j]
    return out


@compiled
def _sparse_scatter(rows: SparseRows, index: np.ndarray, weight: float, out: np.ndarray) -> None:
    for i in index:
        end = rows.starts[i + 1]
        for k in range(rows.starts[i], end):
            column, value = rows.columns[k], weight * rows.values[k]
            for m in range(k, end):
                out[column, rows.columns[m]] += value * rows.values[m]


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
        add_products(_dense_take(rows, index[first : first + _GATHERED_ROWS]), weight, False, out)


@compiled_in_order
def _sparse_gram(rows: SparseRows) -> np.ndarray:
    count = rows.shape[0]
    out, spread = np.zeros((count, count)), np.zeros(rows.shape[1])
    for i in range(count):
        for k in range(rows.starts[i], rows.starts[i + 1]):
            spread[rows.columns[k]] = rows.values[k]
        _sparse_times_from(rows, i, spread, out[i])
        for k in range(rows.starts[i], rows.starts[i + 1]):
            spread[rows.columns[k]] = 0.0
    return out


@compiled
def _dense_gram(rows: np.ndarray) -> np.ndarray:
    out = np.zeros((len(rows), len(rows)))
    add_products(rows, 1.0, True, out)
    return out


@compiled
def _sparse_norms(rows: SparseRows) -> np.ndarray:
    out = np.zeros(rows.shape[0])
    for i in range(len(out)):
        for k in range(rows.starts[i], rows.starts[i + 1]):
            out[i] += rows.values[k] ** 2
    return out


@compiled
def _dense_norms(rows: np.ndarray) -> np.ndarray:
    out = np.empty(len(rows))
    for i in range(len(out)):
        out[i] = dot(rows[i], rows[i])
    return out


@compiled
def _sparse_work(rows: SparseRows) -> float:
    return 4.0 * len(rows.values)


@compiled
def _dense_work(rows: np.ndarray) -> float:
    return 1.0 * rows.size


times = by_type(SparseRows, _sparse_times, _dense_times)
"""times(rows, vector) is rows @ vector."""
add_weighted = by_type(SparseRows, _sparse_add, _dense_add)
"""add_weighted(rows, weights, out) adds rows.T @ weights to out, skipping zero weights."""
take = by_type(SparseRows, _sparse_take, _dense_take)
"""take(rows, index) is rows[index]."""
add_scatter = by_type(SparseRows, _sparse_scatter, _dense_scatter)
"""add_scatter(rows, index, weight, out) adds weight * R.T @ R to out's upper triangle."""
gram = by_type(SparseRows, _sparse_gram, _dense_gram)
"""gram(rows) is the upper triangle of rows @ rows.T."""
squared_norms = by_type(SparseRows, _sparse_norms, _dense_norms)
product_work = by_type(SparseRows, _sparse_work, _dense_work)
"""product_work(rows) is the cost of rows @ vector, counted in dense entries."""


@compiled
def transposed_times(rows: Rows, weights: np.ndarray) -> np.ndarray:
    out = np.zeros(rows.shape[1])
    add_weighted(rows, weights, out)
    return out


@compiled
def add_chosen(rows: np.ndarray, index: np.ndarray, weights: np.ndarray, out: np.ndarray) -> None:
    """out += rows[index].T @ weights, for dense rows."""
    for k, i in enumerate(index):
        add_multiple(weights[k], rows[i], out)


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
