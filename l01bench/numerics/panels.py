"""Inner products between rows, a tile at a time, in single or double precision.

The rows of a tile's columns are first transposed into a *panel*, so that one vector load brings a
feature of many of them. The products then stay in registers until they are complete.
"""

from typing import NamedTuple

import numpy as np

from l01bench.numerics.compiling import by_type, inner, leaf
from l01bench.numerics.rows import SparseRows
from l01bench.numerics.simd import aligned, lane_count, load, magnitude, padded, splat, store

HEIGHT = 6
"""The rows in a tile. Their sums fill twelve registers, and every CPU has sixteen or more."""
_TILE_ROW_BYTES = 2048
_PANEL_BYTES = 2**18
"""So that a tile stays in the first-level cache, and a panel in the second."""
_FEW_FEATURES = 400


class Panel(NamedTuple):
    """Strips of columns, one after another. A strip holds its columns' values slot by slot."""

    values: np.ndarray
    slots: np.ndarray
    """For sparse rows, the slot of each feature. Slot 0 is zeros, and stands for absent ones."""
    depth: int
    """The number of slots."""
    width: int
    """The number of columns, padded with zeros to whole strips."""


@inner
def _dense_width(rows: np.ndarray) -> int:
    size = min(_TILE_ROW_BYTES, _PANEL_BYTES // max(1, rows.shape[1]))
    return padded(max(1, size // rows.itemsize), rows)


@inner
def _sparse_width(rows: SparseRows) -> int:
    return lane_count(rows.values) * (4 if rows.shape[1] <= _FEW_FEATURES else 2)


@inner
def _dense_slots(rows: np.ndarray) -> np.ndarray:
    return np.empty(0, np.uint32)


@inner
def _sparse_slots(rows: SparseRows) -> np.ndarray:
    return np.zeros(rows.shape[1], np.uint32)


@inner
def _dense_panel(rows: np.ndarray, start: int, end: int, slots: np.ndarray) -> Panel:
    strip, depth, width = lane_count(rows), rows.shape[1], padded(end - start, rows)
    values = aligned(depth * width, rows)
    for offset in range((width - strip) * depth, width * depth, strip):
        store(values, offset, splat(values, 0.0))
    for j in range(end - start):
        place = (j - j % strip) * depth + j % strip
        for feature in range(depth):
            values[np.uint64(place + feature * strip)] = rows[np.uint64(start + j), feature]
    return Panel(values, slots, depth, width)


@inner
def _sparse_panel(rows: SparseRows, start: int, end: int, slots: np.ndarray) -> Panel:
    lanes, depth = lane_count(rows.values), 1
    for k in range(rows.starts[start], rows.starts[end]):
        if slots[rows.columns[k]] == 0:
            slots[rows.columns[k]] = depth
            depth += 1
    strip = 2 * lanes
    width = -(-(end - start) // strip) * strip
    values = aligned(depth * width, rows.values)
    for offset in range(0, len(values), lanes):
        store(values, offset, splat(values, 0.0))
    for j in range(end - start):
        place = (j - j % strip) * depth + j % strip
        for k in range(rows.starts[start + j], rows.starts[start + j + 1]):
            values[np.uint64(place + np.int64(slots[rows.columns[k]]) * strip)] = rows.values[k]
    return Panel(values, slots, depth, width)


@leaf
def _dense_clear(rows: np.ndarray, start: int, end: int, slots: np.ndarray) -> None:
    """Dense panels use no slots."""


@leaf
def _sparse_clear(rows: SparseRows, start: int, end: int, slots: np.ndarray) -> None:
    for k in range(rows.starts[start], rows.starts[end]):
        slots[rows.columns[k]] = 0


@leaf
def _dense_products(
    rows: np.ndarray, top: int, bottom: int, panel: Panel, tile: np.ndarray
) -> None:
    """Six rows at once. With fewer, the last is repeated."""
    values, depth, width, strip = panel.values, panel.depth, panel.width, lane_count(tile)
    last = bottom - 1
    r0, r1, r2 = rows[top], rows[min(top + 1, last)], rows[min(top + 2, last)]
    r3, r4, r5 = rows[min(top + 3, last)], rows[min(top + 4, last)], rows[min(top + 5, last)]
    for j in range(0, width, strip):
        s0 = s1 = s2 = s3 = s4 = s5 = splat(tile, 0.0)
        for k in range(depth):
            column = load(values, j * depth + k * strip)
            s0, s1, s2 = s0 + column * r0[k], s1 + column * r1[k], s2 + column * r2[k]
            s3, s4, s5 = s3 + column * r3[k], s4 + column * r4[k], s5 + column * r5[k]
        store(tile, j, s0)
        store(tile, j + width, s1)
        store(tile, j + 2 * width, s2)
        store(tile, j + 3 * width, s3)
        store(tile, j + 4 * width, s4)
        store(tile, j + 5 * width, s5)


@leaf
def row_products(row: np.ndarray, panel: Panel, out: np.ndarray) -> None:
    """Of one dense row with a panel's columns."""
    values, depth, strip = panel.values, panel.depth, lane_count(out)
    for j in range(0, panel.width, strip):
        total = splat(out, 0.0)
        for k in range(depth):
            total = total + load(values, j * depth + k * strip) * row[k]
        store(out, j, total)


@leaf
def _sparse_products(
    rows: SparseRows, top: int, bottom: int, panel: Panel, tile: np.ndarray
) -> None:
    values, slots, lanes = panel.values, panel.slots, lane_count(tile)
    for j in range(0, panel.width, 2 * lanes):
        for i in range(top, bottom):
            first = second = splat(tile, 0.0)
            for k in range(rows.starts[i], rows.starts[i + 1]):
                place = j * panel.depth + np.int64(slots[rows.columns[k]]) * 2 * lanes
                first = first + load(values, place) * rows.values[k]
                second = second + load(values, place + lanes) * rows.values[k]
            store(tile, (i - top) * panel.width + j, first)
            store(tile, (i - top) * panel.width + j + lanes, second)


@leaf
def _dense_overlaps(
    rows: np.ndarray, top: int, bottom: int, panel: Panel, tile: np.ndarray
) -> None:
    strip = lane_count(tile)
    for j in range(0, panel.width, strip):
        for i in range(top, bottom):
            total = splat(tile, 0.0)
            for k in range(panel.depth):
                column = load(panel.values, j * panel.depth + k * strip)
                total = total + magnitude(column - rows[i, k])
            store(tile, (i - top) * panel.width + j, total * -0.5)


@leaf
def _sparse_overlaps(
    rows: SparseRows, top: int, bottom: int, panel: Panel, tile: np.ndarray
) -> None:
    lanes = lane_count(tile)
    strip = 2 * lanes
    for j in range(0, panel.width, lanes):
        for i in range(top, bottom):
            total = splat(tile, 0.0)
            for k in range(rows.starts[i], rows.starts[i + 1]):
                slot, value = np.int64(panel.slots[rows.columns[k]]), rows.values[k]
                column = load(
                    panel.values, (j - j % strip) * panel.depth + slot * strip + j % strip
                )
                total = total + (magnitude(column) + abs(value) - magnitude(column - value))
            store(tile, (i - top) * panel.width + j, total * 0.5)


panel_width = by_type(SparseRows, _sparse_width, _dense_width)
"""panel_width(rows) is the most of these rows that a panel should hold."""
empty_slots = by_type(SparseRows, _sparse_slots, _dense_slots)
make_panel = by_type(SparseRows, _sparse_panel, _dense_panel)
"""make_panel(rows, start, end, slots) transposes these rows, and fills in the empty `slots`."""
clear_slots = by_type(SparseRows, _sparse_clear, _dense_clear)
"""clear_slots(rows, start, end, slots) empties them again."""
products = by_type(SparseRows, _sparse_products, _dense_products)
"""products(rows, top, bottom, panel, tile) fills a flat tile, `panel.width` values to a row."""
overlaps = by_type(SparseRows, _sparse_overlaps, _dense_overlaps)
"""As `products`, with the v for which ‖x − z‖₁ = a + b − 2 v. For sparse rows a and b are their
1-norms, and for dense rows they are 0."""
