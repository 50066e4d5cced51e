"""The space spanned by a few kernel centres, the landmarks. It is Nyström's approximation.

    f(x) = Σ_j β_j K(x, z_j),    ‖f‖² = βᵀGβ,    Q = B G⁻¹ Bᵀ

G is the landmarks' Gram matrix, and the *basis* B holds each row's kernel values with them. With
G = LLᵀ a row's explicit features are L⁻¹ times its basis. Those cost m² for a row where its basis
costs m, so they are formed only for the rows that a solver asks for.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import ceil

import numpy as np
from scipy.linalg import solve_triangular
from scipy.linalg.blas import dtrmm
from scipy.linalg.lapack import dtrtri

from l01bench.errors import InputError
from l01bench.forking import kept_property
from l01bench.numerics import rows
from l01bench.numerics.duplicates import group_duplicates
from l01bench.numerics.kernel_tiles import Points, take_points
from l01bench.numerics.lapack import factor_with_pivots
from l01bench.numerics.rows import Matrix, Rows, SparseRows
from l01bench.numerics.threads import blas_threads, own_threads, split_range
from l01bench.problems.kernels import Kernel, KernelMatrix, in_singles, one_sum
from l01bench.problems.qmatrix import Distinct, Factor, Gram, QMatrix, equal_rows

_LEAST_PIVOT = 1e-11
"""Squared, as a share of G's diagonal. A landmark with less lies in the span of the others."""
_ROWS_AT_ONCE = 2048
_WORTH_THREADS = 1e8
"""Multiplications, in a call of BLAS."""
_WORTH_STORING = 100
"""Multiplications for one kernel value, above which reading it back is faster."""
_TALL = 4
"""With more rows than this for each landmark, most rows' features are never needed."""
_LARGEST_SINGLE_ERROR = 1e-5


class Landmarks:
    """Those of the given centres that are independent under the kernel."""

    def __init__(self, kernel: Kernel, centres: Matrix, places: np.ndarray | None = None) -> None:
        points, self.origin = kernel.prepare(centres)
        with own_threads():
            gram = kernel.block(points, points)
            if not (largest := gram.diagonal().max()) < np.inf:
                raise InputError("the kernel's values overflow; scale the features, or lower gamma")
            factor, pivots = gram.copy(), np.empty(len(gram), np.int32)
            rank = factor_with_pivots(factor, pivots)
        rank = np.count_nonzero(factor.diagonal()[:rank] ** 2 > _LEAST_PIVOT * largest)
        if rank == 0:  # the span is zero alone, which one landmark with no weight stands for
            rank, pivots[0], gram[0, 0], factor[0, 0] = 1, 1, 1.0, 1.0
        kept = pivots[:rank].astype(np.int64) - 1
        self.kernel, self.centres, self.points = kernel, centres[kept], take_points(points, kept)
        self.places = kept[:0] if places is None else places[kept]
        """Among the training rows, if that is where the centres came from."""
        self.work = KernelMatrix(kernel, points).work_per_entry
        """The multiplications in one kernel value."""
        self.gram = Gram(gram).submatrix(kept).entries
        self._factor = np.triu(factor[:rank, :rank]).T

    def __len__(self) -> int:
        return len(self.gram)

    def matrix(self, X: Matrix, room: float = 0.0, classes: int = 2) -> QMatrix:
        """Q on these rows, of which each QP takes those of two classes.

        `room` is how many values it may hold for them.
        """
        matrix, fits = self.unstored(X), X.shape[0] * len(self) < room
        if 2 * X.shape[0] / classes <= _TALL * len(self) and (fits or classes == 2):
            return Factor(matrix.features())
        if fits and self.work > _WORTH_STORING:
            return replace(matrix, stored=matrix.basis())
        return matrix

    def unstored(self, X: Matrix) -> "LandmarkMatrix":
        laid_out = self.kernel.in_layout(X, isinstance(self.points.rows, SparseRows))
        firsts, groups = group_duplicates(laid_out, np.zeros(X.shape[0]))
        return LandmarkMatrix(self, laid_out, firsts[groups])

    def coefficients(self, X: Matrix, multipliers: Matrix) -> np.ndarray:
        """β for each row of `multipliers`, which are dual variables of the rows X."""
        if X.shape[0] == 0:
            return np.zeros((multipliers.shape[0], len(self)))
        return self.from_moments(self.kernel.expansion(X, multipliers, self.centres)).T

    def from_moments(self, moments: np.ndarray) -> np.ndarray:
        """β, given Bᵀx."""
        return self.from_weights(self.weights(moments))

    def weights(self, moments: np.ndarray) -> np.ndarray:
        """The same function's weights on the features."""
        return solve_triangular(self._factor, moments, lower=True, check_finite=False)

    def from_weights(self, weights: np.ndarray) -> np.ndarray:
        return solve_triangular(self._factor, weights, lower=True, trans=1, check_finite=False)

    def to_features(self, basis: np.ndarray) -> np.ndarray:
        """It overwrites the basis."""
        with blas_threads(basis.size * len(self) > _WORTH_THREADS):
            return dtrmm(1.0, self._inverse, basis.T, lower=True, overwrite_b=True).T

    @kept_property
    def _inverse(self) -> np.ndarray:
        """A product with it takes half the time of a solve."""
        return dtrtri(self._factor, lower=True)[0]


@dataclass(frozen=True, eq=False)
class LandmarkMatrix(QMatrix):
    """Q in memory proportional to the rows alone, unless their basis is `stored`."""

    landmarks: Landmarks
    rows: Rows
    owners: np.ndarray
    """Each variable's row. Of equal rows it is the first."""
    stored: np.ndarray | None = None
    is_single: bool = False
    """Whether `values` and `moments` are worked out in single precision."""

    def values(self, coefficients: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        """Bβ, or only its entries `down`."""
        owners = self.owners if down is None else self.owners[down]
        out, coefficients = np.empty(len(owners)), rows.writable(coefficients)
        centres, weights, kernel = self._centres, one_sum(coefficients), self.landmarks.kernel

        def fill(_: int, part: slice) -> None:
            if self.stored is None:
                out[part] = kernel.sums(centres, weights, self._points(owners[part]), 1)[:, 0]
            else:
                out[part] = rows.chosen_times(self.stored, owners[part], coefficients)

        self._in_parts(fill, len(owners))
        return out

    def moments(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        """Bᵀx, where x is of the variables `down`."""
        used = np.flatnonzero(x)
        owners, x = self.owners[used if down is None else down[used]], x[used]
        sums = np.zeros((ceil(len(x) / _ROWS_AT_ONCE), len(self.landmarks)))
        centres, kernel = self._centres, self.landmarks.kernel

        def fill(k: int, part: slice) -> None:
            if self.stored is None:
                points = self._points(owners[part])
                sums[k] = kernel.sums(points, one_sum(x[part]), centres, 1)[:, 0]
            else:
                rows.add_chosen(self.stored, owners[part], x[part], sums[k])

        self._in_parts(fill, len(x))
        return sums.sum(axis=0)

    def basis(self, down: np.ndarray | None = None) -> np.ndarray:
        owners = self.owners if down is None else self.owners[down]
        if self.stored is not None:
            return rows.take(self.stored, owners)
        out, span = np.empty((len(owners), len(self.landmarks))), self.landmarks

        def fill(_: int, part: slice) -> None:
            span.kernel.block(self._exact_points(owners[part]), span.points, out[part])

        self._in_parts(fill, len(owners))
        return out

    def features(self, down: np.ndarray | None = None) -> np.ndarray:
        return self.landmarks.to_features(self.basis(down))

    def under_whole_kernel(self, index: np.ndarray) -> KernelMatrix:
        """The Q that these variables would have without landmarks."""
        return KernelMatrix(self.landmarks.kernel, self._exact_points(self.owners[index]))

    def restricted(self, index: np.ndarray) -> "LandmarkMatrix":
        return replace(self, owners=self.owners[index])

    def times(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        return self.values(self.landmarks.from_moments(self.moments(x)), down)

    def block(self, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        left = self.features(down)
        return left @ (left if across is down else self.features(across)).T

    @property
    def on_landmarks(self) -> "LandmarkMatrix":
        return self

    def distinct(self, tags: np.ndarray) -> Distinct | None:
        found = equal_rows(self.owners[:, None].astype(float), tags)
        return found and Distinct(self.restricted(found[0]), *found)

    def in_singles(self) -> "LandmarkMatrix":
        """Itself, if single precision would gain nothing or does not suit the kernel."""
        gram = KernelMatrix(self.landmarks.kernel, self.landmarks.points)
        tolerable = _LARGEST_SINGLE_ERROR * self.landmarks.gram.diagonal().mean()
        suits = self.stored is None and gram.in_single_precision(tolerable)
        return replace(self, is_single=True) if suits else self

    @property
    def _centres(self) -> Points:
        return in_singles(self.landmarks.points) if self.is_single else self.landmarks.points

    def _points(self, owners: np.ndarray) -> Points:
        points = self._exact_points(owners)
        return in_singles(points) if self.is_single else points

    def _exact_points(self, owners: np.ndarray) -> Points:
        return self.landmarks.kernel.points(rows.take(self.rows, owners), self.landmarks.origin)

    def _in_parts(self, task: Callable[[int, slice], None], count: int) -> None:
        """The parts do not depend on the threads, and so neither does the rounding."""

        def run(first: int, last: int) -> None:
            for k in range(first, last):
                task(k, slice(k * _ROWS_AT_ONCE, (k + 1) * _ROWS_AT_ONCE))

        work = self.landmarks.work if self.stored is None else 0.0
        nanoseconds = count * len(self.landmarks) * (15 + work) / 25
        split_range(run, ceil(count / _ROWS_AT_ONCE), nanoseconds)
