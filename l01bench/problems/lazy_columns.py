"""A small Q whose columns are worked out when compiled code first asks for them.

SMO touches only the columns of the variables that move, which may be a tenth of them all.
"""

from typing import NamedTuple

import numpy as np

from l01bench.numerics.compiling import by_type, inner, leaf
from l01bench.numerics.kernel_tiles import (
    POLY,
    RBF,
    Columns,
    Formula,
    Points,
    make_columns,
    take_points,
    to_values,
)
from l01bench.numerics.panels import Panel, make_panel, row_products
from l01bench.numerics.simd import padded
from l01bench.problems.qmatrix import Gram


class DenseKernel(NamedTuple):
    """The Gram matrix of dense rows, for any kernel but the Laplacian."""

    points: Points
    formula: Formula


class _Shelf(NamedTuple):
    """Which columns are held. When it is full, a new column replaces the oldest."""

    slots: np.ndarray
    """For each column, or −1. One more entry counts the columns worked out so far."""
    owners: np.ndarray
    stride: int


class Computed(NamedTuple):
    entries: np.ndarray
    shelf: _Shelf
    panel: Panel
    columns: Columns
    formula: Formula


class Gathered(NamedTuple):
    entries: np.ndarray
    shelf: _Shelf
    whole: np.ndarray
    members: np.ndarray
    split: int
    """Where the second of two unbroken runs of members begins, or −1 if there are more."""


@inner
def _empty_shelf(size: int, entries: np.ndarray) -> _Shelf:
    slots, stride = np.empty(size + 1, np.int64), padded(size, entries)
    for k in range(size + 1):
        slots[k] = -1
    slots[size] = 0
    return _Shelf(slots, np.empty(min(size, len(entries) // stride), np.int64), stride)


@inner
def _computed_part(
    kernel: DenseKernel, members: np.ndarray, entries: np.ndarray
) -> tuple[Computed, np.ndarray]:
    points, formula, size = take_points(kernel.points, members), kernel.formula, len(members)
    diagonal = np.empty(size)
    for k, norm in enumerate(points.norms):
        if formula.kind == POLY:
            norm = (formula.gamma * norm + formula.coef0) ** formula.degree
        diagonal[k] = 1.0 if formula.kind == RBF else norm
    panel = make_panel(points.rows, 0, size, np.empty(0, np.uint32))
    columns = make_columns(points, 0, size, panel.width, formula)
    return Computed(entries, _empty_shelf(size, entries), panel, columns, formula), diagonal


@inner
def _gathered_part(
    gram: Gram, members: np.ndarray, entries: np.ndarray
) -> tuple[Gathered, np.ndarray]:
    diagonal, split = np.empty(len(members)), 0
    for k, i in enumerate(members):
        diagonal[k] = gram.entries[i, i]
        if k > 0 and i != members[k - 1] + 1:
            split = k if split == 0 else -1
    shelf = _empty_shelf(len(members), entries)
    return Gathered(entries, shelf, gram.entries, members, split), diagonal


@leaf
def _compute(matrix: Computed, i: int, out: np.ndarray) -> None:
    points = matrix.columns.points
    row_products(points.rows[i], matrix.panel, out)
    to_values(out, points, i, matrix.columns, matrix.formula)


@leaf
def _copy_run(source: np.ndarray, out: np.ndarray) -> None:
    for k in range(len(out)):
        out[k] = source[k]


@leaf
def _gather(matrix: Gathered, i: int, out: np.ndarray) -> None:
    members, split = matrix.members, matrix.split
    row = matrix.whole[members[i]]
    if split < 0:
        for k, member in enumerate(members):
            out[k] = row[np.uint64(member)]
    else:
        _copy_run(row[members[0] :], out[:split])
        _copy_run(row[members[split] :], out[split : len(members)])
    for k in range(len(matrix.members), matrix.shelf.stride):
        out[k] = 0.0


_fill = by_type(Computed, _compute, _gather)


@leaf
def _lazy_place(matrix: Computed | Gathered, i: int) -> int:
    slots, owners, stride = matrix.shelf
    if slots[i] < 0:
        slot = slots[-1] % len(owners)
        if slots[-1] >= len(owners):
            slots[owners[slot]] = -1
        slots[i], owners[slot] = slot, i
        slots[-1] += 1
        _fill(matrix, i, matrix.entries[slot * stride :])
    return slots[i] * stride


@leaf
def _stored_place(matrix: Gram, i: int) -> int:
    return i * matrix.entries.shape[1]


lazy_part = by_type(Gram, _gathered_part, _computed_part)
"""lazy_part(Q, members, entries) is the principal submatrix on these members, and its diagonal.
It keeps its columns in `entries`, which must have room for two, padded to whole vectors."""
place_of_column = by_type(Gram, _stored_place, _lazy_place)
"""place_of_column(Q, i) is where column i begins in Q.entries, until the next call."""
