"""Kernel values, computed a cache-sized tile at a time.

A tile's columns are transposed into a *panel*, so that the inner loops run along contiguous
memory for dense and sparse rows alike. Each value is used at once and none is cached: computing
one again costs about as much as fetching it from main memory.

Distances come from ‖x‖² + ‖z‖² − 2 x·z, which cancels when two rows are far from the origin and
close to each other. Its error is bounded for every value, and where the bound is too large the
distance is taken again from direct differences.
"""

from typing import NamedTuple

import numpy as np

from l01bench.numerics.compiling import by_type, compiled
from l01bench.numerics.distances import cancellation_share, distance
from l01bench.numerics.lapack import copy_into
from l01bench.numerics.rows import Rows, SparseRows
from l01bench.numerics.vector_math import exp2_in_place

LINEAR, POLY, RBF, LAPLACIAN = range(4)
_LARGEST_ERROR = 1e-11
"""In the exponent of a kernel value, and so relative to the value."""
_NEGLIGIBLE = -60.0
"""An exponent of 2 below which a kernel value is lost in rounding beside the diagonal's 1."""


class Formula(NamedTuple):
    kind: int
    gamma: float
    coef0: float
    degree: int


class _Panel(NamedTuple):
    values: np.ndarray
    """(slots, tile width). For sparse rows, slot 0 is zeros and stands for every absent feature."""
    slots: np.ndarray
    """The slot of each feature, for sparse rows."""


@compiled
def evaluate(
    left: Rows, left_norms: np.ndarray, right: Rows, right_norms: np.ndarray, formula: Formula,
    first: int, last: int, weights: np.ndarray, out: np.ndarray,
) -> None:  # fmt: skip
    """For rows first to last of `left`: out += K @ weights.T, or out = K if weights is empty."""
    features = right.shape[1]
    widest, height = _tile_shape(right)
    # Equal tiles, each a multiple of the 32 values that a vector loop takes in one pass.
    tiles = max(1, -(-right.shape[0] // widest))
    width = max(32, -(-right.shape[0] // (32 * tiles)) * 32)
    slots = np.zeros(features, np.uint32)
    # An exponent's error is at most `error_rate` times the sum of its two rows' norms.
    share = max(cancellation_share(left, first, last), cancellation_share(right, 0, right.shape[0]))
    error_rate = share * formula.gamma / np.log(2.0)
    for start in range(0, right.shape[0], width):
        end = min(start + width, right.shape[0])
        panel = _make_panel(right, start, end, slots)
        space, norms = np.empty((height, end - start)), right_norms[start:end]
        largest = _largest(norms)
        for top in range(first, last, height):
            tile = space[: min(height, last - top)]
            _fill_tile(left, top, panel, formula.kind == LAPLACIAN, tile)
            if formula.kind == POLY:
                _raise_to_degree(tile, formula)
            elif formula.kind != LINEAR:
                _to_exponents(tile, left_norms[top:], norms, formula.gamma)
                for i in range(len(tile)):
                    own = left_norms[top + i]
                    if not error_rate * (own + largest) <= _LARGEST_ERROR:
                        errors = error_rate * (own + norms)
                        _mend(tile[i], errors, (left, top + i), (right, start), formula)
                exp2_in_place(tile.ravel())
            if len(weights) == 0:
                for i in range(len(tile)):
                    copy_into(tile[i], out[top + i, start:end])
            for k in range(len(weights)):
                _add_sums(tile, weights[k, start:end], out[top:, k])
        _clear_slots(right, start, end, slots)


@compiled
def _add_sums(tile: np.ndarray, weights: np.ndarray, out: np.ndarray) -> None:
    for i in range(len(tile)):
        total = 0.0
        for j in range(len(weights)):
            total += tile[i, j] * weights[j]
        out[i] += total


@compiled
def _largest(values: np.ndarray) -> float:
    largest = 0.0
    for value in values:
        largest = max(largest, value)
    return largest


@compiled
def _to_exponents(
    tile: np.ndarray, left_norms: np.ndarray, right_norms: np.ndarray, gamma: float
) -> None:
    """Turn inner products, or Laplacian overlaps, into the kernel values' logarithms to base 2."""
    rate = gamma / np.log(2.0)
    for i in range(len(tile)):
        own = left_norms[i]
        for j in range(tile.shape[1]):
            tile[i, j] = rate * (2 * tile[i, j] - own - right_norms[j])


@compiled
def _mend(
    exponents: np.ndarray,
    errors: np.ndarray,
    row: tuple[Rows, int],
    first_column: tuple[Rows, int],
    formula: Formula,
) -> None:
    """Compute again the exponents that may be wrong and may matter, NaN from overflow included."""
    (left, i), (right, start) = row, first_column
    rate = formula.gamma / np.log(2.0)
    for j in range(len(exponents)):
        if not (errors[j] <= _LARGEST_ERROR or exponents[j] + errors[j] < _NEGLIGIBLE):
            exponents[j] = -rate * distance(left, i, right, start + j, formula.kind == RBF)


@compiled
def _raise_to_degree(tile: np.ndarray, formula: Formula) -> None:
    base = np.empty(tile.shape[1])
    for i in range(len(tile)):
        for j in range(len(base)):
            base[j], tile[i, j] = formula.gamma * tile[i, j] + formula.coef0, 1.0
        for _ in range(formula.degree):
            for j in range(len(base)):
                tile[i, j] *= base[j]


@compiled
def _dense_shape(rows: np.ndarray) -> tuple[int, int]:
    return (256, 12) if rows.shape[1] <= 48 else (256, 192)


@compiled
def _sparse_shape(rows: SparseRows) -> tuple[int, int]:
    return (256 if rows.shape[1] <= 400 else 96), 8


@compiled
def _dense_panel(rows: np.ndarray, start: int, end: int, slots: np.ndarray) -> _Panel:
    values = np.empty((rows.shape[1], end - start))
    for j in range(end - start):
        for feature in range(rows.shape[1]):
            values[feature, j] = rows[start + j, feature]
    return _Panel(values, slots)


@compiled
def _sparse_panel(rows: SparseRows, start: int, end: int, slots: np.ndarray) -> _Panel:
    used = 1
    for k in range(rows.starts[start], rows.starts[end]):
        if slots[rows.columns[k]] == 0:
            slots[rows.columns[k]] = used
            used += 1
    values = np.zeros((used, end - start))
    for j in range(end - start):
        for k in range(rows.starts[start + j], rows.starts[start + j + 1]):
            values[slots[rows.columns[k]], j] = rows.values[k]
    return _Panel(values, slots)


@compiled
def _dense_clear(rows: np.ndarray, start: int, end: int, slots: np.ndarray) -> None:
    """Dense panels use no slots."""


@compiled
def _sparse_clear(rows: SparseRows, start: int, end: int, slots: np.ndarray) -> None:
    for k in range(rows.starts[start], rows.starts[end]):
        slots[rows.columns[k]] = 0


@compiled
def _dense_tile(
    rows: np.ndarray, top: int, panel: _Panel, laplacian: bool, tile: np.ndarray
) -> None:
    if not laplacian:
        np.dot(rows[top : top + len(tile)], panel.values, tile)
        return
    for i in range(len(tile)):
        tile[i] = 0.0
        for feature in range(rows.shape[1]):
            value = rows[top + i, feature]
            for j in range(tile.shape[1]):
                tile[i, j] -= 0.5 * abs(value - panel.values[feature, j])


@compiled
def _sparse_tile(
    rows: SparseRows, top: int, panel: _Panel, laplacian: bool, tile: np.ndarray
) -> None:
    values, slots, width = panel.values, panel.slots, tile.shape[1]
    for i in range(len(tile)):
        for j in range(width):
            tile[i, j] = 0.0
        k, end = np.int64(rows.starts[top + i]), np.int64(rows.starts[top + i + 1])
        while k + 4 <= end and not laplacian:  # four at once, to store a quarter as often
            a, b = slots[rows.columns[k]], slots[rows.columns[k + 1]]
            c, d = slots[rows.columns[k + 2]], slots[rows.columns[k + 3]]
            p, q, r, s = rows.values[k], rows.values[k + 1], rows.values[k + 2], rows.values[k + 3]
            for j in range(width):
                tile[i, j] += (
                    p * values[a, j] + q * values[b, j] + r * values[c, j] + s * values[d, j]
                )
            k += 4
        for m in range(k, end):
            a, p = slots[rows.columns[m]], rows.values[m]
            if laplacian:  # ‖x − z‖₁ = ‖x‖₁ + ‖z‖₁ − 2 · this overlap
                for j in range(width):
                    tile[i, j] += 0.5 * (abs(p) + abs(values[a, j]) - abs(p - values[a, j]))
            else:
                for j in range(width):
                    tile[i, j] += p * values[a, j]


_tile_shape = by_type(SparseRows, _sparse_shape, _dense_shape)
_make_panel = by_type(SparseRows, _sparse_panel, _dense_panel)
_clear_slots = by_type(SparseRows, _sparse_clear, _dense_clear)
_fill_tile = by_type(SparseRows, _sparse_tile, _dense_tile)
