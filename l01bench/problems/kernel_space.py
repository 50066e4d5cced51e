"""Training rows under a kernel, and the form of Q that is fastest to solve with on them."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from l01bench.numerics.memory import values_in
from l01bench.numerics.rows import Matrix, in_layout, suits_sparse, writable
from l01bench.numerics.threads import threads_at_work
from l01bench.problems.kernels import Kernel
from l01bench.problems.landmarks import Landmarks
from l01bench.problems.qmatrix import Factor, Gram, QMatrix
from l01bench.problems.sigmoid import SIGMOID, SigmoidMatrix
from l01bench.system.machine import available_bytes

_LARGEST_GRAM_FOR_LINEAR = 1500
_CACHE_FOR_LANDMARKS = 600
"""In MB, if `cache_size` is less and four times as much is free."""


class KernelSpace(NamedTuple):
    kernel: Kernel | None
    """None if X is the Gram matrix itself."""
    X: Matrix
    cache_size: float
    """In MB, for all the threads together."""
    landmarks: Landmarks | None = None
    """If the space is only their span."""

    def matrix(self, classes: int = 2) -> QMatrix:
        """Q on all the rows, of which each QP takes those of two classes."""
        kernel, X, cache_size = self.kernel, self.X, self.cache_size / threads_at_work()
        if kernel is None:
            return Gram(writable(X))
        if self.landmarks:
            return self.landmarks.matrix(X, room_for_landmarks(self.cache_size), classes)
        X = _without_empty_columns(X)
        if kernel.name == SIGMOID:
            return SigmoidMatrix(kernel, X)
        if is_worth_storing(kernel, X, cache_size):
            return Gram(kernel.gram(X))
        return unstored(X, kernel)

    def part(self, whole: QMatrix, index: np.ndarray) -> QMatrix:
        """Q on these rows, given Q on all. Fewer rows may suit another form."""
        if whole.gram:
            return whole.submatrix(index)
        if self.landmarks and (low_rank := whole.factor or whole.on_landmarks):
            return low_rank.restricted(index)
        return self._replace(X=self.X[index]).matrix()


def room_for_landmarks(cache_size: float) -> float:
    """How many of the rows' values with the landmarks a thread may hold."""
    allowed = min(_CACHE_FOR_LANDMARKS, available_bytes() / 2**22)
    return values_in(max(cache_size, allowed)) / threads_at_work()


def is_worth_storing(kernel: Kernel, X: Matrix, cache_size: float, reused: bool = False) -> bool:
    """One solve needs only part of a kernel's Q. The linear one is stored if that is smaller."""
    count, width = X.shape
    is_wanted = count <= min(width, _LARGEST_GRAM_FOR_LINEAR) if kernel.name == "linear" else reused
    return is_wanted and 2 * count**2 <= values_in(cache_size)


def unstored(X: Matrix, kernel: Kernel) -> QMatrix:
    return Factor(in_layout(X, suits_sparse(X))) if kernel.name == "linear" else kernel.matrix(X)


def _without_empty_columns(X: Matrix) -> Matrix:
    """Hashed features have millions of columns, and the solvers hold dense vectors of that size."""
    if not sparse.issparse(X) or X.shape[1] <= max(X.nnz, 1):
        return X
    used, columns = np.unique(X.indices, return_inverse=True)
    return sparse.csr_matrix((X.data, columns, X.indptr), (X.shape[0], max(1, len(used))))
