"""Training rows under a kernel, and the form of Q that is fastest to solve with on them."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from l01bench.numerics.memory import values_in
from l01bench.numerics.rows import Matrix, in_layout, suits_sparse, writable
from l01bench.numerics.threads import threads_at_work
from l01bench.problems.kernels import Kernel
from l01bench.problems.qmatrix import Factor, Gram, QMatrix

_LARGEST_GRAM_FOR_LINEAR = 1500


class KernelSpace(NamedTuple):
    kernel: Kernel | None
    """None if X is the Gram matrix itself."""
    X: Matrix
    cache_size: float
    """In MB, for all the threads together."""

    def matrix(self, index: np.ndarray | None = None) -> QMatrix:
        """Q on these rows, or on all. Fewer rows may suit another form."""
        kernel, X = self.kernel, self.X
        if kernel is None:
            return Gram(writable(X if index is None else X[np.ix_(index, index)]))
        X = _without_empty_columns(X if index is None else X[index])
        if is_worth_storing(kernel, X, self.cache_size / threads_at_work()):
            return Gram(kernel.gram(X))
        return unstored(X, kernel)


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
