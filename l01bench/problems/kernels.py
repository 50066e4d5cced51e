"""Kernels, and the Gram matrix as an operator that is never stored.

linear     x·z                      rbf        exp(−γ ‖x − z‖₂²)
poly       (γ x·z + coef0)^degree   laplacian  exp(−γ ‖x − z‖₁)
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from l01bench.forking import kept_property
from l01bench.numerics import rows
from l01bench.numerics.distances import cancellation_share, exact_origin
from l01bench.numerics.kernel_tiles import (
    Formula,
    Points,
    Weights,
    fill_block,
    fill_sums,
    sums_in_turn,
    take_points,
)
from l01bench.numerics.rows import Matrix, Rows, SparseRows
from l01bench.numerics.threads import split_range
from l01bench.problems.column_store import ColumnStore
from l01bench.problems.qmatrix import Distinct, Factor, Gram, QMatrix, equal_rows

KERNELS = ("linear", "poly", "rbf", "laplacian")
_FEW_ROWS = 4
_COLUMNS_AT_ONCE = 64
"""Threads get multiples of this, which fill whole vectors."""
_WORTH_MIRRORING = 24
"""Multiplications for one value, above which copying it across the diagonal saves time."""
_LARGEST_SINGLE_EXPONENT = 1e4
_SINGLE_RANGE = 1e12
"""Values within this factor of 1 can be multiplied and summed in single precision."""


@dataclass(frozen=True)
class Kernel:
    name: str
    gamma: float = 1.0
    coef0: float = 0.0
    degree: int = 3

    @property
    def formula(self) -> Formula:
        kind = KERNELS.index(self.name)
        return Formula(kind, float(self.gamma), float(self.coef0), int(self.degree))

    def matrix(self, X: Matrix) -> "KernelMatrix":
        return KernelMatrix(self, self.prepare(X)[0])

    def gram(self, X: Matrix) -> np.ndarray:
        return self.matrix(X).stored().entries

    def expansion(self, centres: Matrix, weights: np.ndarray, X: Matrix) -> np.ndarray:
        """Σ_j weights[k, j] K(x, centre j), with a row for each x and a column for each k."""
        return Expansion(self, centres, weights)(X)

    def block(self, left: Points, right: Points, out: np.ndarray | None = None) -> np.ndarray:
        if out is None:
            out = np.empty((len(left.norms), len(right.norms)))
        formula, symmetric = self.formula, left is right and _work(left) > _WORTH_MIRRORING
        split_range(
            lambda *span: fill_block(left, right, formula, span, symmetric, out),
            len(right.norms),
            _nanoseconds(left, right),
            _COLUMNS_AT_ONCE,
        )
        return out

    def sums(self, centres: Points, weights: Weights, points: Points, count: int) -> np.ndarray:
        """A row for each point, with `count` weighted sums of its kernel values."""
        out, formula = np.empty((len(points.norms), count)), self.formula
        split_range(
            lambda *span: fill_sums(centres, weights, points, formula, span, out),
            len(out),
            _nanoseconds(centres, points) + len(out) * len(weights.values) / 8,
            _COLUMNS_AT_ONCE,
        )
        return out

    def prepare(self, X: Matrix) -> tuple[Points, np.ndarray | None]:
        """The rows in their fastest layout, and the origin that they were moved to, if any."""
        prepared, origin = self.in_layout(X, rows.suits_sparse(X)), None
        # Without large offsets, few distances need the slow direct differences.
        if self.name == "rbf" and isinstance(prepared, np.ndarray) and len(prepared):
            origin = exact_origin(prepared)
            origin = origin if origin.any() else None
        return self.points(prepared, origin), origin

    def in_layout(self, X: Matrix, as_sparse: bool) -> Rows:
        needs_order = as_sparse and sparse.issparse(X) and self.name in ("rbf", "laplacian")
        if needs_order and not X.has_sorted_indices:
            X = X.sorted_indices()
        return rows.in_layout(X, as_sparse)

    def points(self, X: Rows, origin: np.ndarray | None) -> Points:
        if origin is not None:
            X = X - origin
        if self.name != "laplacian":
            norms = rows.squared_norms(X)
        elif isinstance(X, SparseRows):
            norms = rows.squared_norms(X._replace(values=np.sqrt(np.abs(X.values))))
        else:
            norms = np.zeros(len(X))
        return Points(X, norms, cancellation_share(X))


def _work(points: Points) -> float:
    """About the multiplications in one kernel value."""
    if isinstance(points.rows, SparseRows):
        return 3 * len(points.rows.values) / max(1, len(points.norms))
    return points.rows.shape[1]


def _nanoseconds(left: Points, right: Points) -> float:
    return len(left.norms) * len(right.norms) * (15 + _work(left)) * left.norms.itemsize / 200


class Expansion:
    """The functions Σ_j weights[k, j] K(·, centre j). The first call prepares the centres."""

    def __init__(self, kernel: Kernel, centres: Matrix, weights: Matrix) -> None:
        self._kernel, self._centres, self._weights = kernel, centres, weights

    @kept_property
    def _prepared(self) -> tuple[Points, np.ndarray | None, Weights]:
        if sparse.issparse(self._weights):
            columns = sparse.csc_matrix(self._weights)
            values, sums, starts = columns.data, columns.indices, columns.indptr
        else:  # scipy's conversion costs more than a small prediction
            centres, sums = np.nonzero(self._weights.T)
            values = self._weights[sums, centres]
            starts = centres.searchsorted(np.arange(self._weights.shape[1] + 1))
        indices = (rows.writable(each, np.int64) for each in (sums, starts))
        return *self._kernel.prepare(self._centres), Weights(rows.writable(values), *indices)

    def __call__(self, X: Matrix) -> np.ndarray:
        """A row for each row of X, and a column for each function."""
        centres, origin, weights = self._prepared
        points = self._kernel.points(
            self._kernel.in_layout(X, isinstance(centres.rows, SparseRows)), origin
        )
        if len(points.norms) > _FEW_ROWS or self._kernel.name == "laplacian":
            return self._kernel.sums(centres, weights, points, self._weights.shape[0])
        out = np.zeros((len(points.norms), self._weights.shape[0]))
        sums_in_turn(centres, weights, points, self._kernel.formula, out)
        return out


@dataclass(frozen=True, eq=False)
class KernelMatrix(QMatrix):
    """The Gram matrix of these points, in memory proportional to the points alone."""

    kernel: Kernel
    points: Points

    def times(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        if factor := self.factor:
            return factor.times(x, down)
        index = np.flatnonzero(x != 0)
        if len(index) == 0:
            return np.zeros(len(x if down is None else down))
        points = self.points if down is None else take_points(self.points, down)
        return self.kernel.sums(take_points(self.points, index), one_sum(x[index]), points, 1)[:, 0]

    def block(
        self, down: np.ndarray, across: np.ndarray, out: np.ndarray | None = None
    ) -> np.ndarray:
        left, right = take_points(self.points, down), take_points(self.points, across)
        return self.kernel.block(left, right, out)

    def columns(self, index: np.ndarray, out: np.ndarray) -> np.ndarray:
        """Whole ones, as the rows of `out`."""
        return self.kernel.block(take_points(self.points, index), self.points, out)

    def submatrix(self, index: np.ndarray) -> Gram:
        return self.restricted(index).stored()

    def restricted(self, index: np.ndarray) -> "KernelMatrix":
        return KernelMatrix(self.kernel, take_points(self.points, index))

    def stored(self) -> Gram:
        return Gram(self.kernel.block(self.points, self.points))

    @property
    def factor(self) -> Factor | None:
        return Factor(self.points.rows) if self.kernel.name == "linear" else None

    @property
    def dense_kernel(self) -> tuple[Points, Formula] | None:
        is_dense = isinstance(self.points.rows, np.ndarray) and self.kernel.name != "laplacian"
        return (self.points, self.kernel.formula) if is_dense else None

    @property
    def work_per_entry(self) -> float:
        return _work(self.points)

    def distinct(self, tags: np.ndarray) -> Distinct | None:
        found = equal_rows(self.points.rows, tags)
        return found and Distinct(self.restricted(found[0]), *found)

    def with_column_store(self, room: float) -> ColumnStore:
        return ColumnStore(self, len(self.points.norms), self.columns, room)

    def in_single_precision(self, tolerable: float) -> "KernelMatrix | None":
        kernel, norms = self.kernel, self.points.norms
        largest, typical = float(norms.max()), kernel.gamma * float(norms.mean())
        if kernel.name == "laplacian" or not 1 / _SINGLE_RANGE < largest < _SINGLE_RANGE:
            return None
        if kernel.name == "rbf":
            safe, size = kernel.gamma * largest < _LARGEST_SINGLE_EXPONENT, 1 + typical
        elif kernel.name == "linear":
            safe, size = True, float(norms.mean())
        else:
            base = kernel.gamma * largest + abs(kernel.coef0)
            safe = base < _SINGLE_RANGE ** (1 / max(1, kernel.degree))
            size = (typical + abs(kernel.coef0)) ** kernel.degree if safe else np.inf
        if not (safe and size * np.finfo(np.float32).eps < tolerable):
            return None
        return KernelMatrix(kernel, in_singles(self.points))


def in_singles(points: Points) -> Points:
    X = points.rows
    if isinstance(X, SparseRows):
        single: Rows = X._replace(values=X.values.astype(np.float32))
    else:
        single = X.astype(np.float32)
    return Points(single, points.norms.astype(np.float32), 0.0)


def one_sum(weights: np.ndarray) -> Weights:
    return Weights(weights, np.zeros(len(weights), np.int64), np.arange(len(weights) + 1))


def by_blocks(matrix: QMatrix) -> QMatrix:
    """The same Q, in the form whose blocks are fastest: features go through the linear kernel."""
    if (factor := matrix.factor) is None:
        return matrix
    kernel = Kernel("linear")
    return KernelMatrix(kernel, kernel.points(factor.features, None))
