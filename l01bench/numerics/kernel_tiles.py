"""Kernel values, computed a cache-sized tile at a time, and stored or summed at once.

Distances come from ‖x‖² + ‖z‖² − 2 x·z, which cancels when two rows are far from the origin and
close to each other. Its error is bounded for every value, and where the bound is too large the
distance is taken again from direct differences.
"""

from functools import partial
from math import log
from typing import Any, NamedTuple

import numpy as np

from l01bench.numerics import panels
from l01bench.numerics.compiling import compiled, inner, leaf
from l01bench.numerics.distances import distance
from l01bench.numerics.panels import HEIGHT, Panel
from l01bench.numerics.rows import Rows, add_row, row_dot, take
from l01bench.numerics.simd import aligned, exp2, lane_count, load, padded, splat, store

LINEAR, POLY, RBF, LAPLACIAN = range(4)
_LARGEST_ERROR = 1e-11
"""In the exponent of a kernel value, and so relative to the value."""
_NEGLIGIBLE = -60.0
"""An exponent of 2 below which a kernel value is lost in rounding beside the diagonal's 1."""
_MIRRORED_AT_ONCE = 32
_LOG2_E = 1 / log(2)


class Formula(NamedTuple):
    kind: int
    gamma: float
    coef0: float
    degree: int


class Points(NamedTuple):
    """Rows ready for a kernel, with the norms that its distance needs."""

    rows: Rows
    norms: np.ndarray
    cancellation: float
    """The most that a distance errs by, as a share of its two rows' norms. At 0 none is mended."""


class Weights(NamedTuple):
    """For each centre, the sums that its kernel values go into, as a CSR matrix's row."""

    values: np.ndarray
    sums: np.ndarray
    starts: np.ndarray


class Columns(NamedTuple):
    """A range of points, made ready to be a tile's columns."""

    points: Points
    start: int
    end: int
    width: int
    """Their number, padded to whole vectors."""
    exponents: np.ndarray
    """The part of each column's exponent that comes from its own norm."""
    largest_norm: float


@inner
def take_points(points: Points, index: np.ndarray) -> Points:
    return Points(take(points.rows, index), points.norms[index], points.cancellation)


@inner
def make_columns(points: Points, start: int, end: int, width: int, formula: Formula) -> Columns:
    exponents, largest = aligned(width, points.norms), 0.0
    for j in range(width):
        norm = points.norms[start + j] if start + j < end else 0.0
        exponents[j], largest = -formula.gamma * _LOG2_E * norm, max(largest, norm)
    return Columns(points, start, end, width, exponents, largest)


@compiled
def fill_block(
    left: Points, right: Points, formula: Formula, span: tuple[int, int], symmetric: bool,
    out: np.ndarray,
) -> None:  # fmt: skip
    """out[i, j] = K(left i, right j), for each j in the span.

    If `symmetric`, only i up to about j is computed, and is also written to out[j, i].
    """
    step, slots = panels.panel_width(right.rows), panels.empty_slots(right.rows)
    tile = aligned(HEIGHT * step, right.norms)
    for start in range(span[0], span[1], step):
        end = min(start + step, span[1])
        panel = panels.make_panel(right.rows, start, end, slots)
        columns = make_columns(right, start, end, panel.width, formula)
        height = end if symmetric else len(left.norms)
        for top in range(0, height, HEIGHT):
            bottom = min(top + HEIGHT, height)
            _multiply(left, top, bottom, panel, formula, tile)
            for i in range(top, bottom):
                to_values(tile[(i - top) * columns.width :], left, i, columns, formula)
            _copy_tile(tile, columns, top, bottom, out)
        if symmetric:
            _mirror(out, start, end)
        panels.clear_slots(right.rows, start, end, slots)


@compiled
def fill_from_products(
    products: np.ndarray, points: Points, formula: Formula, down: np.ndarray, across: np.ndarray,
    out: np.ndarray,
) -> None:  # fmt: skip
    """out[k, m] = K(point down[k], point across[m]), given the products of all the points."""
    count = len(across)
    columns = make_columns(take_points(points, across), 0, count, padded(count, out), formula)
    row = aligned(columns.width, out)
    for k, i in enumerate(down):
        source, target = products[i], out[k]
        for m in range(count):
            row[m] = source[np.uint64(across[m])]
        for m in range(count, columns.width):
            row[m] = 0.0
        to_values(row, points, i, columns, formula)
        for m in range(count):
            target[m] = row[m]


@compiled
def fill_sums(
    centres: Points, weights: Weights, points: Points, formula: Formula, span: tuple[int, int],
    out: np.ndarray,
) -> None:  # fmt: skip
    """out[j, k] = Σ_i weights[i, k] K(centre i, point j), for each j in the span."""
    step, slots = panels.panel_width(points.rows), panels.empty_slots(points.rows)
    tile = aligned(HEIGHT * step, points.norms)
    is_one_sum = out.shape[1] == 1 and len(weights.values) == len(centres.norms)
    for start in range(span[0], span[1], step):
        end = min(start + step, span[1])
        panel = panels.make_panel(points.rows, start, end, slots)
        columns = make_columns(points, start, end, panel.width, formula)
        width = columns.width
        sums = aligned(out.shape[1] * width, tile)
        for j in range(len(sums)):
            sums[j] = 0.0
        for top in range(0, len(centres.norms), HEIGHT):
            bottom = min(top + HEIGHT, len(centres.norms))
            _multiply(centres, top, bottom, panel, formula, tile)
            norms, accurate = centres.norms[top:bottom], is_one_sum
            for norm in norms:
                accurate &= _is_accurate(centres, norm, columns, formula)
            if accurate:
                _add_at_once(tile, norms, weights.values[top:], columns, formula, sums)
                continue
            for i in range(top, bottom):
                to_values(tile[(i - top) * width :], centres, i, columns, formula)
            _add_tile(tile, width, top, bottom, weights, sums)
        for j in range(end - start):
            for k in range(out.shape[1]):
                out[start + j, k] = sums[k * width + j]
        panels.clear_slots(points.rows, start, end, slots)


@compiled
def sums_in_turn(
    centres: Points, weights: Weights, points: Points, formula: Formula, out: np.ndarray
) -> None:
    """As `fill_sums`, for too few points to fill a vector. Not for the Laplacian kernel."""
    count = len(centres.norms)
    columns = make_columns(centres, 0, count, padded(count, out), formula)
    values, point = np.zeros(columns.width), np.zeros(points.rows.shape[1])
    for j in range(len(out)):
        add_row(points.rows, j, 1.0, point)
        for i in range(count):
            values[i] = row_dot(centres.rows, i, point)
        add_row(points.rows, j, -1.0, point)
        to_values(values, points, j, columns, formula)
        for i in range(count):
            for k in range(weights.starts[i], weights.starts[i + 1]):
                out[j, weights.sums[k]] += weights.values[k] * values[i]


@leaf
def _multiply(
    left: Points, top: int, bottom: int, panel: Panel, formula: Formula, tile: np.ndarray
) -> None:
    if formula.kind == LAPLACIAN:
        panels.overlaps(left.rows, top, bottom, panel, tile)
    else:
        panels.products(left.rows, top, bottom, panel, tile)


@leaf
def _is_accurate(left: Points, norm: float, columns: Columns, formula: Formula) -> bool:
    """Whether the quick way gives a point with this norm accurate values for all the columns."""
    rate = formula.gamma * _LOG2_E * max(left.cancellation, columns.points.cancellation)
    return formula.kind < RBF or rate * (norm + columns.largest_norm) <= _LARGEST_ERROR


@leaf
def to_values(row: np.ndarray, left: Points, i: int, columns: Columns, formula: Formula) -> None:
    """Turn the products, or overlaps, of left point i with the columns into kernel values."""
    if _is_accurate(left, left.norms[i], columns, formula):
        for j in range(0, columns.width, lane_count(row)):
            store(row, j, _values(row, j, load(columns.exponents, j), left.norms[i], formula))
    else:
        _carefully(row, left, i, columns, formula)


@leaf
def _add_at_once(
    tile: np.ndarray, norms: np.ndarray, weights: np.ndarray, columns: Columns, formula: Formula,
    sums: np.ndarray,
) -> None:  # fmt: skip
    """For a single sum. No kernel value leaves the registers, which saves a quarter of the time."""
    width = columns.width
    for j in range(0, width, lane_count(tile)):
        total, exponents = load(sums, j), load(columns.exponents, j)
        for i in range(len(norms)):
            total = total + _values(tile, i * width + j, exponents, norms[i], formula) * weights[i]
        store(sums, j, total)


@partial(leaf, forceinline=True)
def _values(tile: np.ndarray, offset: int, exponents: Any, norm: float, formula: Formula) -> Any:
    """One vector of kernel values, from the products at this offset."""
    products = load(tile, offset)
    if formula.kind >= RBF:
        rate = formula.gamma * _LOG2_E
        return exp2(products * (2 * rate) + (exponents - splat(tile, norm) * rate))
    if formula.kind == POLY:
        base, products = products * formula.gamma + formula.coef0, splat(tile, 1.0)
        for _ in range(formula.degree):
            products = products * base
    return products


@leaf
def _carefully(row: np.ndarray, left: Points, i: int, columns: Columns, formula: Formula) -> None:
    """Compute again the exponents that may be wrong and may matter, NaN from overflow included."""
    rate, right = formula.gamma * _LOG2_E, columns.points
    share = max(left.cancellation, right.cancellation)
    for j in range(columns.end - columns.start):
        other = columns.start + j
        norms = left.norms[i] + right.norms[other]
        exponent, error = rate * (2 * row[j] - norms), rate * share * norms
        if not (error <= _LARGEST_ERROR or exponent + error < _NEGLIGIBLE):
            exponent = -rate * distance(left.rows, i, right.rows, other, formula.kind == RBF)
        row[j] = exponent
    for j in range(0, columns.width, lane_count(row)):
        store(row, j, exp2(load(row, j)))


@leaf
def _copy_tile(tile: np.ndarray, columns: Columns, top: int, bottom: int, out: np.ndarray) -> None:
    for i in range(top, bottom):
        source, target = tile[(i - top) * columns.width :], out[i, columns.start :]
        for j in range(columns.end - columns.start):
            target[j] = source[j]


@leaf
def _add_tile(
    tile: np.ndarray, width: int, top: int, bottom: int, weights: Weights, sums: np.ndarray
) -> None:
    for i in range(top, bottom):
        for k in range(weights.starts[i], weights.starts[i + 1]):
            source, target = (i - top) * width, weights.sums[k] * width
            weight = splat(tile, weights.values[k])
            for j in range(0, width, lane_count(tile)):
                store(sums, target + j, load(sums, target + j) + load(tile, source + j) * weight)


@leaf
def _mirror(out: np.ndarray, start: int, end: int) -> None:
    for top in range(0, start, _MIRRORED_AT_ONCE):
        for j in range(np.uint64(start), np.uint64(end)):
            for i in range(np.uint64(top), np.uint64(min(top + _MIRRORED_AT_ONCE, start))):
                out[j, i] = out[i, j]
