"""Distances between rows by direct differences, and the error of the quicker way."""

import numpy as np

from l01bench.numerics.compiling import by_type, compiled, compiled_in_order
from l01bench.numerics.rows import Rows, SparseRows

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
    """The entries of both rows must be in order."""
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


distance = by_type(SparseRows, _sparse_distance, _dense_distance)
"""distance(left, i, right, j, squared) is ‖left[i] − right[j]‖₂² if squared, else the 1-norm."""


def cancellation_share(rows: Rows) -> float:
    """A bound on the error of ‖x‖² + ‖z‖² − 2 x·z, as a share of ‖x‖² + ‖z‖².

    A sum of n terms errs by at most n half-units of rounding, and there are three sums.
    """
    terms = np.diff(rows.starts).max(initial=0) if isinstance(rows, SparseRows) else rows.shape[1]
    return float(terms + 2) * _EPSILON


@compiled
def exact_origin(X: np.ndarray) -> np.ndarray:
    """A point to subtract that removes large offsets, and loses no digit of any row.

    By Sterbenz's lemma a difference of two numbers within a factor of 2 is exact, so only the
    columns that are that narrow are moved. A mean would let one outlier wipe out the other rows.
    """
    origin = np.zeros(X.shape[1])
    for j in range(X.shape[1]):
        low = high = X[0, j]
        for i in range(len(X)):
            low, high = min(low, X[i, j]), max(high, X[i, j])
            if not (high / _NARROW <= low if high > 0 else low / _NARROW >= high):
                break
        else:
            origin[j] = low / 2 + high / 2
    return origin
