"""Distances between rows by direct differences, and the error of the quicker way."""

import numpy as np

from l01bench.numerics.compiling import by_type, compiled, compiled_in_order
from l01bench.numerics.rows import SparseRows

_EPSILON = float(np.finfo(float).eps)
_NARROW = 1.5


@compiled_in_order
def _dense_distance(left: np.ndarray, i: int, right: np.ndarray, j: int, squared: bool) -> float:
    total = 0.0
    for k in range(left.shape[1]):
        gap = left[i, k] - right[j, k]
        total += gap * gap if squared else abs(gap)
    return total


@compiled_in_order
def _sparse_distance(left: SparseRows, i: int, right: SparseRows, j: int, squared: bool) -> float:
    k, k_end = np.int64(left.starts[i]), np.int64(left.starts[i + 1])
    m, m_end = np.int64(right.starts[j]), np.int64(right.starts[j + 1])
    total = 0.0
    while k < k_end or m < m_end:
        in_left = m == m_end or (k < k_end and left.columns[k] <= right.columns[m])
        in_right = k == k_end or (m < m_end and right.columns[m] <= left.columns[k])
        gap = (left.values[k] if in_left else 0.0) - (right.values[m] if in_right else 0.0)
        total += gap * gap if squared else abs(gap)
        k, m = k + in_left, m + in_right
    return total


@compiled
def _dense_share(rows: np.ndarray, first: int, last: int) -> float:
    return (rows.shape[1] + 2) * _EPSILON


@compiled
def _sparse_share(rows: SparseRows, first: int, last: int) -> float:
    longest = 0.0
    for i in range(first, last):
        longest = max(longest, float(rows.starts[i + 1] - rows.starts[i]))
    return (longest + 2) * _EPSILON


distance = by_type(SparseRows, _sparse_distance, _dense_distance)
"""distance(left, i, right, j, squared) is ‖left[i] − right[j]‖₂² if squared, else the 1-norm."""
cancellation_share = by_type(SparseRows, _sparse_share, _dense_share)
"""cancellation_share(rows, first, last) bounds the error of ‖x‖² + ‖z‖² − 2 x·z, as a share of
‖x‖² + ‖z‖². A sum of n terms errs by at most n half-units of rounding, and there are three sums."""


def exact_origin(X: np.ndarray) -> np.ndarray:
    """A point to subtract that removes large offsets, and loses no digit of any row.

    By Sterbenz's lemma a difference of two numbers within a factor of 2 is exact, so only the
    columns that are that narrow are moved. A mean would let one outlier wipe out the other rows.
    """
    low, high = X.min(axis=0), X.max(axis=0)
    nearer, farther = np.minimum(abs(low), abs(high)), np.maximum(abs(low), abs(high))
    narrow = (np.sign(low) == np.sign(high)) & (farther / _NARROW <= nearer)
    return np.where(narrow, low / 2 + high / 2, 0.0)
