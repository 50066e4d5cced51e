"""Compiled operations on the rows of a matrix that is dense or sparse."""

from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from l01bench.numerics.compiling import by_type, compiled, compiled_in_order, inner, leaf
from l01bench.numerics.lapack import add_multiple, dot
from l01bench.numerics.simd import prefetch

Matrix: TypeAlias = Any
"""A numpy array or a scipy CSR matrix."""
_SAMPLED_ROWS = 100
_FEW_CELLS = 20_000
_DENSE_ABOVE = 0.3


class SparseRows(NamedTuple):
    """CSR with no entry twice. Unsigned, so that numba adds no test for a negative index."""

    values: np.ndarray
    columns: np.ndarray
    starts: np.ndarray
    shape: tuple[int, int]


Rows = np.ndarray | SparseRows


def writable(array: np.ndarray, dtype: type = np.float64) -> np.ndarray:
    """The one array type that compiled code is built for; a copy only if it has to be."""
    return np.require(array, dtype, ["C", "W", "E"])


def as_rows(matrix: Matrix) -> Rows:
    """A sparse row's entries keep their order, since sorting them can cost as much as a fit."""
    if isinstance(matrix, np.ndarray):
        return writable(matrix)
    return _sparse_rows(without_repeats(matrix))


def _sparse_rows(matrix: Matrix) -> SparseRows:
    columns = writable(matrix.indices, np.int32).view(np.uint32)
    return SparseRows(writable(matrix.data), columns, matrix.indptr.astype(np.uint64), matrix.shape)


def without_repeats(matrix: Matrix) -> Matrix:
    """scipy lets a sparse matrix hold an entry as several terms. This adds them up, in a copy."""
    if isinstance(matrix, np.ndarray) or matrix.has_canonical_format:
        return matrix
    if _has_repeats(_sparse_rows(matrix), np.zeros(matrix.shape[1], np.uint32)):
        matrix = matrix.copy()
        matrix.sum_duplicates()
    return matrix


@compiled
def _has_repeats(rows: SparseRows, last_seen: np.ndarray) -> bool:
    repeats = False
    for i in range(rows.shape[0]):
        for k in range(rows.starts[i], rows.starts[i + 1]):
            repeats |= last_seen[rows.columns[k]] == i + 1
            last_seen[rows.columns[k]] = i + 1
    return repeats


def dense(matrix: Matrix) -> np.ndarray:
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


def density(matrix: Matrix) -> float:
    """The share of the entries that is nonzero. An array's is estimated, and a small one's is 1."""
    if not isinstance(matrix, np.ndarray):
        return matrix.nnz / max(1, matrix.shape[0] * matrix.shape[1])
    if matrix.size < _FEW_CELLS:
        return 1.0
    sample = matrix[:: max(1, len(matrix) // _SAMPLED_ROWS)]
    return np.count_nonzero(sample != 0) / sample.size


def suits_sparse(matrix: Matrix) -> bool:
    """Whether products of its rows are faster in the sparse layout."""
    return density(matrix) <= _DENSE_ABOVE


def in_layout(matrix: Matrix, as_sparse: bool) -> Rows:
    if not as_sparse:
        return writable(dense(matrix))
    if isinstance(matrix, np.ndarray):
        values, columns, starts = _compressed(writable(matrix))
        return SparseRows(values, columns, starts, (len(matrix), matrix.shape[1]))
    return as_rows(matrix)


@compiled
def _compressed(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    count, width = matrix.shape
    starts = np.zeros(count + 1, np.uint64)
    for i in range(count):
        found = 0
        for j in range(width):
            found += matrix[i, j] != 0
        starts[i + 1] = starts[i] + np.uint64(found)
    # Every entry is written, and kept only if it is not zero, so that no branch is mispredicted.
    total = np.int64(starts[count])
    values, columns, filled = np.empty(total + 1), np.empty(total + 1, np.uint32), np.uint64(0)
    for i in range(count):
        for j in range(width):
            values[filled], columns[filled] = matrix[i, j], j
            filled += np.uint64(matrix[i, j] != 0)
    return values[:total], columns[:total], starts


@partial(leaf, fastmath={"contract"}, forceinline=True)
def _sparse_dot(rows: SparseRows, i: int, vector: np.ndarray) -> float:
    """In four sums, so that each addition need not wait for the last."""
    values, columns, k, end = rows.values, rows.columns, rows.starts[i], rows.starts[i + 1]
    one, two, three, four = np.uint64(1), np.uint64(2), np.uint64(3), np.uint64(4)
    a = b = c = d = 0.0
    while k + four <= end:
        a += values[k] * vector[columns[k]]
        b += values[k + one] * vector[columns[k + one]]
        c += values[k + two] * vector[columns[k + two]]
        d += values[k + three] * vector[columns[k + three]]
        k += four
    for m in range(k, end):
        a += values[m] * vector[columns[m]]
    return (a + b) + (c + d)


@leaf
def _dense_dot(rows: np.ndarray, i: int, vector: np.ndarray) -> float:
    return dot(rows[i], vector)


@partial(leaf, forceinline=True)
def _sparse_add_row(rows: SparseRows, i: int, weight: float, out: np.ndarray) -> None:
    for k in range(rows.starts[i], rows.starts[i + 1]):
        out[rows.columns[k]] += weight * rows.values[k]


@leaf
def _dense_add_row(rows: np.ndarray, i: int, weight: float, out: np.ndarray) -> None:
    add_multiple(weight, rows[i], out)


@leaf
def _sparse_fetch(rows: SparseRows, i: int) -> None:
    for k in range(np.int64(rows.starts[i]), np.int64(rows.starts[i + 1]), 16):
        prefetch(rows.values, k)
        prefetch(rows.values, k + 8)
        prefetch(rows.columns, k)


@leaf
def _dense_fetch(rows: np.ndarray, i: int) -> None:
    prefetch(rows, i * rows.shape[1])


fetch_row = by_type(SparseRows, _sparse_fetch, _dense_fetch)
"""fetch_row(rows, i) starts to bring a row from memory, for a loop that jumps between rows."""
row_dot = by_type(SparseRows, _sparse_dot, _dense_dot)
"""row_dot(rows, i, vector) is rows[i] @ vector."""
add_row = by_type(SparseRows, _sparse_add_row, _dense_add_row)
"""add_row(rows, i, weight, out) adds weight * rows[i] to out."""


@compiled_in_order
def _sparse_times(rows: SparseRows, vector: np.ndarray) -> np.ndarray:
    out = np.empty(rows.shape[0])
    for i in range(len(out)):
        out[i] = _sparse_dot(rows, i, vector)
    return out


@compiled
def _dense_times(rows: np.ndarray, vector: np.ndarray) -> np.ndarray:
    return rows @ vector


@compiled
def add_weighted(rows: Rows, weights: np.ndarray, out: np.ndarray) -> None:
    """out += rows.T @ weights, skipping zero weights."""
    for i in range(len(weights)):
        if weights[i] != 0:
            add_row(rows, i, weights[i], out)


@inner
def _sparse_take(rows: SparseRows, index: np.ndarray) -> SparseRows:
    values, columns, starts = _entries_of(rows, index)
    return SparseRows(values, columns, starts, (len(index), rows.shape[1]))


@compiled
def _entries_of(rows: SparseRows, index: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    starts = np.zeros(len(index) + 1, np.uint64)
    for k, i in enumerate(index):
        starts[k + 1] = starts[k] + (rows.starts[i + 1] - rows.starts[i])
    values, columns = np.empty(starts[-1], rows.values.dtype), np.empty(starts[-1], np.uint32)
    filled = np.uint64(0)
    for i in index:
        for k in range(rows.starts[i], rows.starts[i + 1]):
            values[filled], columns[filled] = rows.values[k], rows.columns[k]
            filled += np.uint64(1)
    return values, columns, starts


@compiled
def _dense_take(rows: np.ndarray, index: np.ndarray) -> np.ndarray:
    out = np.empty((len(index), rows.shape[1]), rows.dtype)
    for k, i in enumerate(index):
        for j in range(rows.shape[1]):
            out[k, j] = rows[i, j]
    return out


@compiled
def _sparse_norms(rows: SparseRows) -> np.ndarray:
    out = np.zeros(rows.shape[0])
    for i in range(len(out)):
        values = rows.values[rows.starts[i] : rows.starts[i + 1]]
        out[i] = dot(values, values)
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
take = by_type(SparseRows, _sparse_take, _dense_take)
"""take(rows, index) is rows[index]."""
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
def chosen_times(rows: np.ndarray, index: np.ndarray, vector: np.ndarray) -> np.ndarray:
    """rows[index] @ vector, for dense rows."""
    out = np.empty(len(index))
    for k, i in enumerate(index):
        out[k] = dot(rows[i], vector)
    return out
