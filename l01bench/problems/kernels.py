"""Kernels, and the Gram matrix as an operator that is never stored.

linear     x·z                      rbf        exp(−γ ‖x − z‖₂²)
poly       (γ x·z + coef0)^degree   laplacian  exp(−γ ‖x − z‖₁)
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from l01bench.numerics import rows
from l01bench.numerics.distances import exact_origin
from l01bench.numerics.kernel_tiles import Formula, evaluate
from l01bench.numerics.rows import Matrix, Rows
from l01bench.numerics.threads import split_range
from l01bench.problems.qmatrix import Gram

KERNELS = ("linear", "poly", "rbf", "laplacian")
_DENSE_ABOVE = 0.3
_NO_WEIGHTS = np.empty((0, 0))


class Points(NamedTuple):
    """Rows ready for a kernel, with the norms that its distance needs."""

    rows: Rows
    norms: np.ndarray

    def take(self, index: np.ndarray) -> "Points":
        return Points(rows.take(self.rows, index), self.norms[index])


@dataclass(frozen=True)
class Kernel:
    name: str
    gamma: float = 1.0
    coef0: float = 0.0
    degree: int = 3

    def matrix(self, X: Matrix) -> "KernelMatrix":
        return KernelMatrix(self, self._prepare(X)[0])

    def gram(self, X: Matrix) -> np.ndarray:
        (points,) = self._prepare(X)
        return self.block(points, points)

    def expansion(self, centres: Matrix, weights: np.ndarray, X: Matrix) -> np.ndarray:
        """Σ_j weights[k, j] K(x, centre j), with a row for each x and a column for each k."""
        if centres.shape[0] == 0:
            return np.zeros((X.shape[0], len(weights)))
        right, left = self._prepare(centres, X)
        return self.apply(left, right, weights)

    def block(self, left: Points, right: Points, out: np.ndarray | None = None) -> np.ndarray:
        if out is None:
            out = np.empty((len(left.norms), len(right.norms)))
        if out.size:
            self._evaluate(left, right, _NO_WEIGHTS, out)
        return out

    def apply(self, left: Points, right: Points, weights: np.ndarray) -> np.ndarray:
        out = np.zeros((len(left.norms), len(weights)))
        self._evaluate(left, right, rows.writable(weights), out)
        return out

    def _evaluate(self, left: Points, right: Points, weights: np.ndarray, out: np.ndarray) -> None:
        kind = KERNELS.index(self.name)
        formula = Formula(kind, float(self.gamma), float(self.coef0), int(self.degree))
        work = len(right.norms) * (len(left.norms) + rows.product_work(left.rows) / 30)
        split_range(
            lambda first, last: evaluate(*left, *right, formula, first, last, weights, out),
            len(left.norms),
            work,
        )

    def _prepare(self, leader: Matrix, *others: Matrix) -> list[Points]:
        """All in the layout that suits the first."""
        leader = rows.fastest_layout(leader, _DENSE_ABOVE)
        if sparse.issparse(leader):
            matrices = [leader, *map(sparse.csr_matrix, others)]
        else:
            matrices = [leader, *map(rows.dense, others)]
            # Without large offsets, few distances need the slow direct differences.
            if self.name == "rbf" and (origin := exact_origin(leader)).any():
                matrices = [matrix - origin for matrix in matrices]
        return [self._points(matrix) for matrix in matrices]

    def _points(self, X: Matrix) -> Points:
        prepared = rows.as_rows(X)
        if self.name != "laplacian":
            return Points(prepared, rows.squared_norms(prepared))
        if sparse.issparse(X):
            return Points(prepared, np.asarray(abs(X).sum(axis=1)).ravel())
        return Points(prepared, np.zeros(len(X)))


@dataclass(frozen=True, eq=False)
class KernelMatrix:
    """The Gram matrix of these points, in memory proportional to the points alone."""

    kernel: Kernel
    points: Points

    def times(self, x: np.ndarray) -> np.ndarray:
        index = np.flatnonzero(x)
        return self.kernel.apply(self.points, self.points.take(index), x[None, index])[:, 0]

    def restricted(self, index: np.ndarray) -> Gram:
        chosen = self.points.take(index)
        return Gram(self.kernel.block(chosen, chosen))

    def subset(self, index: np.ndarray) -> "KernelMatrix":
        return KernelMatrix(self.kernel, self.points.take(index))

    def stored(self) -> Gram:
        return Gram(self.kernel.block(self.points, self.points))

    def work_per_entry(self) -> float:
        """About the multiplications in one kernel value."""
        return rows.product_work(self.points.rows) / len(self.points.norms)
