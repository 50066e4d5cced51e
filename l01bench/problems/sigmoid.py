"""The sigmoid kernel, tanh(γ x·z + coef0).

It is not positive semidefinite, so none of our solvers is given it. These products serve to
measure LIBSVM's solution, and to predict with it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from l01bench.numerics.rows import Matrix, dense
from l01bench.problems.kernels import Expansion, Kernel
from l01bench.problems.qmatrix import QMatrix

SIGMOID = "sigmoid"
_VALUES_AT_ONCE = 2**20


def expansion_of(
    kernel: Kernel, centres: Matrix, weights: Matrix
) -> Callable[[Matrix], np.ndarray]:
    """An `Expansion`, or its like for the sigmoid, which the compiled tiles lack."""
    if kernel.name == SIGMOID:
        return partial(_sums, kernel, centres, weights)
    return Expansion(kernel, centres, weights)


def _sums(kernel: Kernel, centres: Matrix, weights: Matrix, X: Matrix) -> np.ndarray:
    """As `Kernel.expansion`."""
    step = max(1, _VALUES_AT_ONCE // max(1, centres.shape[0]))
    parts = (X[top : top + step] for top in range(0, X.shape[0], step))
    return np.concatenate([(weights @ _values(kernel, centres, part)).T for part in parts])


def _values(kernel: Kernel, left: Matrix, right: Matrix) -> np.ndarray:
    return np.tanh(kernel.gamma * dense(left @ right.T) + kernel.coef0)


@dataclass(frozen=True, eq=False)
class SigmoidMatrix(QMatrix):
    kernel: Kernel
    X: Matrix

    def times(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        used, rows = np.flatnonzero(x), self.X if down is None else self.X[down]
        return _sums(self.kernel, self.X[used], x[None, used], rows)[:, 0]

    def block(self, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        return _values(self.kernel, self.X[down], self.X[across])
